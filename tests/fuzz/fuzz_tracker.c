/* A libFuzzer harness for the parsers, the tracker, the tree and the reports, inside a real epan.
 *
 * An input is a run of frames, each with four octets before it: carrier, setting, seconds to wait, length.
 * The harness adds the Gb layers itself, so that mutations need not find a valid FCS. Every other session has the
 * shortcuts past Wireshark's dissectors.
 */
#include "base/settings.h"
#include "carrier/llc.h"
#include "cipher/keys.h"
#include "pipeline/session.h"
#include "report/selection.h"
#include "start.h"

#include <epan/stat_tap_ui.h>
#include <wiretap/wtap.h>

#define MAX_FRAMES 64
#define RECORD_HEADER 4
/* Starting epan's own dissectors afresh is slow, so many inputs share a session. The plugin starts afresh for each. */
#define INPUTS_PER_SESSION 200

enum {
    GB_UPLINK,
    GB_DOWNLINK,
    FIRST_PLAIN_CARRIER,
    ETHERNET = 5
};

static const char *const dissectors[] = {"bssgp", "bssgp", "gmm_rau", "gsm_a_dtap", "llcgprs", [ETHERNET] = ""};

typedef struct {
    GByteArray *octets;
    frame_data data;
    wtap_rec record;
} input_t;

static void append(GByteArray *frame, const void *octets, size_t length)
{
    g_byte_array_append(frame, octets, (unsigned)length);
}

/* The setting's bits: 0-1 the TLLI, 2 foreign, 3-4 the RAC, 5 the E bit, 6 a wrong FCS. */
static void wrap_in_gb(GByteArray *frame, const uint8_t *header, unsigned sequence, const uint8_t *message,
                       size_t length)
{
    unsigned setting = header[1];
    bool uplink = header[0] % G_N_ELEMENTS(dissectors) == GB_UPLINK;
    size_t llc_length = LLC_UI_HEADER + length + LLC_FCS_LENGTH;
    const uint8_t fixed[] = {uplink, setting & 4 ? 0x80 : 0xC0, 0, 1, setting & 3, 0, 0, 0};
    const uint8_t cell[] = {0x08, 0x88, 0x00, 0xF1, 0x10, 0, 1, setting >> 3 & 3, 0, 7};
    const uint8_t llc[] = {0x0E,
                           (uint8_t)(llc_length >> 8),
                           (uint8_t)llc_length,
                           uplink ? 0x01 : 0x41,
                           0xC0,
                           (uint8_t)(sequence << 2 | (setting >> 4 & 2) | 1)};
    append(frame, fixed, sizeof fixed);
    append(frame, cell, uplink ? sizeof cell : 0);
    append(frame, llc, sizeof llc);
    append(frame, message, length);
    uint32_t fcs =
        llc_fcs(frame->data + frame->len - length - LLC_UI_HEADER, length + LLC_UI_HEADER) ^ (setting & 0x40);
    append(frame, &(uint32_t){GUINT32_TO_LE(fcs)}, LLC_FCS_LENGTH);
}

static void make_frame(input_t *frame, unsigned number, nanos_t time, const uint8_t *header, size_t length)
{
    unsigned carrier = header[0] % G_N_ELEMENTS(dissectors);
    uint8_t tags[24] = {0, 12, 0, 16}; /* an exported PDU: the dissector's name, then the end of the tags */
    g_strlcpy((char *)tags + 4, dissectors[carrier], 16);
    frame->octets = g_byte_array_new();
    append(frame->octets, tags, carrier == ETHERNET ? 0 : sizeof tags);
    if (carrier < FIRST_PLAIN_CARRIER)
        wrap_in_gb(frame->octets, header, number % 4, header + RECORD_HEADER, length);
    else
        append(frame->octets, header + RECORD_HEADER, length);

    unsigned snapped = header[1] & 0x80 ? MIN(header[2] % 16, length) : 0;
    frame->record = (wtap_rec){
        .rec_type = REC_TYPE_PACKET, .presence_flags = WTAP_HAS_TS, .ts = {time / SECOND, (int)(time % SECOND)}};
    frame->record.rec_header.packet_header =
        (wtap_packet_header){.caplen = frame->octets->len - snapped,
                             .len = frame->octets->len,
                             .pkt_encap = carrier == ETHERNET ? WTAP_ENCAP_ETHERNET : WTAP_ENCAP_WIRESHARK_UPPER_PDU};
    frame_data_init(&frame->data, number, &frame->record, 0, 0);
}

static void dissect(epan_t *session, input_t *frame, bool visible)
{
    const wtap_packet_header *header = &frame->record.rec_header.packet_header;
    epan_dissect_t *dissection = epan_dissect_new(session, true, visible);
    if (!frame->data.visited)
        prime_epan_dissect_with_postdissector_wanted_hfids(dissection);
    epan_dissect_run_with_taps(dissection, WTAP_FILE_TYPE_SUBTYPE_UNKNOWN, &frame->record,
                               tvb_new_real_data(frame->octets->data, header->caplen, (int)header->len), &frame->data,
                               NULL);
    if (visible)
        inspect_tree(dissection->tree);
    epan_dissect_free(dissection);
}

/* Seconds, tenths of a second either way, or a step of the clock. */
static nanos_t wait_for(int code)
{
    return code < 200 ? code * SECOND : code < 250 ? (code - 225) * SECOND / 10 : (code - 252) * (1100 * SECOND);
}

static epan_t *session_for_input(void)
{
    static epan_t *session;
    static unsigned inputs;
    if (inputs++ % INPUTS_PER_SESSION == 0) {
        epan_free(session);
        settings.skip_user_data = settings.skip_gb = settings.skip_lower_layers = !settings.skip_user_data;
        session = start_session();
    }
    session_begin_capture();
    return session;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const int releases[] = {RELEASE_LENIENT, RELEASE_99, RELEASE_15};
    static input_t frames[MAX_FRAMES];
    epan_t *session = session_for_input();
    unsigned count = 0;
    nanos_t time = 100000 * SECOND;
    nanos_t skew = size % 5 == 0 ? ((nanos_t)(size % 23) - 11) * SECOND : 0;
    settings.release = releases[size % G_N_ELEMENTS(releases)];
    settings.stream = size % 2 == 1;
    while (size >= RECORD_HEADER && count < MAX_FRAMES) {
        size_t length = MIN(data[3], size - RECORD_HEADER);
        time += wait_for(data[2]);
        make_frame(&frames[count], count + 1, time + (data[0] % 2) * skew, data, length);
        dissect(session, &frames[count++], false);
        data += RECORD_HEADER + length;
        size -= RECORD_HEADER + length;
    }
    for (unsigned i = 0; i < count; i++) {
        dissect(session, &frames[i], true);
        frame_data_destroy(&frames[i].data);
        g_byte_array_free(frames[i].octets, true);
    }
    selections_flush_all();
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is libFuzzer's
int LLVMFuzzerInitialize(int *count G_GNUC_UNUSED, char ***arguments)
{
    static const char *const reports[] = {"gmm_rau,json",     "gmm_rau,csv",      "gmm_rau,findings", "gmm_rau,stories",
                                          "gmm_rau,evidence", "gmm_rau,verdicts", "gmm_rau,landmarks"};
    char key[] = "uat:gmm_rau_keys:\"001010000000001\",\"0123456789abcdef\"";
    char *error = NULL;
    start_epan((*arguments)[0]);
    if (prefs_set_pref(key, &error) != PREFS_SET_OK)
        abort();
    for (size_t i = 0; i < G_N_ELEMENTS(reports); i++)
        process_stat_cmd_arg(reports[i]);
    start_requested_stats();
    return 0;
}
