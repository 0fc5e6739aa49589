/* A libFuzzer harness for the cheap look alone: link layers, IP, fragments, GTP-U and Gb.
 *
 * An input is a run of frames, each with two octets before it: a setting, and the length. The setting's bits: 0-2 the
 * link type, 3 a snap length, 4 skip_gb, 5 a pause, 6 that Wireshark keeps Gb's fragments.
 */
#include "base/lasting.h"
#include "base/settings.h"
#include "carrier/packet.h"
#include "carrier/skim/skim.h"
#include "start.h"

#include <wiretap/wtap.h>

#define RECORD_HEADER 2
#define SNAPPED_OCTETS 40

static epan_dissect_t *dissection;

static int encapsulation_of(unsigned setting)
{
    unsigned count = 1;
    while (packet_encapsulations[count] != WTAP_ENCAP_UNKNOWN)
        count++;
    return packet_encapsulations[(setting & 7) % count];
}

/* As if Wireshark had read NS in every datagram that it was given. */
static void take_for_gb(tvbuff_t *tvb, int encapsulation)
{
    ip_packet_t packet;
    if (!packet_read_ip(tvb, packet_find_ip(tvb, encapsulation), &packet) ||
        !tvb_bytes_exist(tvb, packet.payload, UDP_HEADER))
        return;
    const carrier_t carrier = carrier_between(&packet.from, tvb_get_ntohs(tvb, packet.payload), &packet.to,
                                              tvb_get_ntohs(tvb, packet.payload + 2));
    skim_learn_gb(&carrier);
}

/* Nothing here catches an exception, so one is a crash. */
static void skim(unsigned setting, const uint8_t *octets, unsigned length)
{
    static time_t now;
    uint8_t *copy = g_memdup2(octets, length); /* so that ASan sees the frame's end */
    frame_data frame = {.cap_len = length, .pkt_len = length + (setting & 8 ? SNAPPED_OCTETS : 0)};
    wtap_rec record = {.rec_type = REC_TYPE_PACKET};
    record.rec_header.packet_header =
        (wtap_packet_header){.caplen = length, .len = frame.pkt_len, .pkt_encap = encapsulation_of(setting)};
    now += setting >> 5 & 1;
    settings.skip_gb = (setting & 16) != 0;
    dissection->tvb = tvb_new_real_data(copy, length, (int)frame.pkt_len);
    dissection->pi.fd = &frame;
    dissection->pi.rec = &record;
    dissection->pi.abs_ts.secs = now;
    add_new_data_source(&dissection->pi, dissection->tvb, "Frame");
    if (!skim_frame(dissection->tvb, &(sightings_t){.pinfo = &dissection->pi}, NULL, setting & 64))
        take_for_gb(dissection->tvb, encapsulation_of(setting));
    epan_dissect_reset(dissection);
    g_free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    file_scope_restart();
    skim_start();
    while (size > RECORD_HEADER && data[1] > 0) {
        unsigned length = (unsigned)MIN(data[1], size - RECORD_HEADER);
        skim(data[0], data + RECORD_HEADER, length);
        data += RECORD_HEADER + length;
        size -= RECORD_HEADER + length;
    }
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is libFuzzer's
int LLVMFuzzerInitialize(int *count G_GNUC_UNUSED, char ***arguments)
{
    start_epan((*arguments)[0]);
    dissection = epan_dissect_new(start_session(), false, false);
    return 0;
}
