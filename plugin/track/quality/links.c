#include "track/quality/links.h"

#include "base/lasting.h"
#include "carrier/llc.h"
#include "order/moment.h"

/* A longer jump of the TSN is a new association. */
#define LONGEST_JUMP 1000000

/* The TSN that is due next, and when the one before it came. */
typedef struct {
    uint64_t key;
    uint32_t next;
    nanos_t since;
} tsn_t;

static wmem_map_t *tsns;

void link_tracking_start(void)
{
    links_start();
    tsns = map_by_number(lasting_scope());
}

/* With no addresses, as on a TDM link, the point codes must do. */
static uint32_t end_of(endpoint_t end)
{
    return end.host == NO_ADDRESS ? end.node : end.socket;
}

static uint64_t key_of(const carrier_t *carrier)
{
    uint32_t from = end_of(carrier->from);
    uint32_t to = end_of(carrier->to);
    return (uint64_t)MIN(from, to) << 32 | MAX(from, to);
}

unsigned way_of(const carrier_t *carrier)
{
    if (end_of(carrier->from) == end_of(carrier->to))
        return carrier->direction == DOWNLINK;
    return end_of(carrier->from) > end_of(carrier->to);
}

link_t *link_beneath(const carrier_t *carrier)
{
    return link_find(key_of(carrier));
}

link_t *link_of(const carrier_t *carrier)
{
    return carrier->naming == NAMED_BY_SOURCE ? NULL : link_beneath(carrier);
}

static link_t *find_or_make(const carrier_t *carrier)
{
    link_t *link = link_find(key_of(carrier));
    return link ? link : link_new(key_of(carrier), carrier_link_name(carrier).text);
}

static tsn_t *tsn_of(uint32_t association, uint32_t path, uint32_t first)
{
    uint64_t key = (uint64_t)association << 32 | path;
    tsn_t *tsn = wmem_map_lookup(tsns, &key);
    if (!tsn) {
        tsn = wmem_memdup(lasting_scope(), &(tsn_t){key, first, clock_now()}, sizeof *tsn);
        wmem_map_insert(tsns, &tsn->key, tsn);
    }
    return tsn;
}

/* Returns how many were skipped, or ABSENT for a packet that was seen before. */
static int64_t advance(tsn_t *tsn, const sctp_packet_t *packet)
{
    int64_t skipped = (int32_t)(packet->first_tsn - tsn->next);
    if (skipped < 0 && skipped > -LONGEST_JUMP)
        return ABSENT;
    tsn->next = packet->last_tsn + 1;
    tsn->since = clock_now();
    return ABS(skipped) < LONGEST_JUMP ? skipped : 0;
}

/* With multi-homing the TSNs that one path lacks took another. */
static void take_tsns(link_t *link, const carrier_t *carrier, const sctp_packet_t *packet)
{
    const uint32_t ends[] = {carrier->from.host, carrier->to.host};
    tsn_t *path = tsn_of(packet->association, digest_add(DIGEST_START, ends, sizeof ends), packet->first_tsn);
    tsn_t *any_path = tsn_of(packet->association, 0, packet->first_tsn);
    nanos_t since = path->since;
    int64_t lost = advance(path, packet);
    int64_t lost_on_all = advance(any_path, packet);
    if (lost != ABSENT)
        link_take_sequence(link, way_of(carrier), (unsigned)(lost_on_all == ABSENT ? lost : MIN(lost, lost_on_all)),
                           since);
}

void links_take_sighting(const frame_t *frame, const sighting_t *sighting)
{
    const carrier_t *carrier = &sighting->carrier;
    bool is_transport = sighting->kind == SIGHTING_NS || sighting->kind == SIGHTING_SCTP;
    if (sighting->kind == SIGHTING_NODE_NEWS || sighting->kind == SIGHTING_RADIO_BLOCK ||
        (!is_transport && sighting->kind != SIGHTING_SNAPPED && carrier->naming == NAMED_BY_SOURCE))
        return;
    link_t *link = find_or_make(carrier);
    if (is_transport)
        link_take_frame(link);
    if (sighting->kind == SIGHTING_SCTP && sighting->sctp.has_data)
        take_tsns(link, carrier, &sighting->sctp);
    if (!is_transport && sighting->kind != SIGHTING_BSS_SIGNAL)
        link_take_message(link, way_of(carrier),
                          sighting->kind == SIGHTING_MESSAGE || sighting->kind == SIGHTING_CIPHERED);
    if (carrier->llc_purpose == LLC_FOR_USER_DATA && carrier->direction == UPLINK)
        link_take_user_data(link);
    if (is_on_air(carrier))
        link_take_radio_frame(link);
    if (carrier->cipher_bit)
        link_take_cipher_bit(link);
    if (sighting->kind == SIGHTING_SNAPPED || (sighting->kind == SIGHTING_MESSAGE && is_snapped(frame)))
        link_take_snap(link, way_of(carrier), frame->captured, sighting->kind == SIGHTING_SNAPPED && !carrier->tlli);
}

void links_take_reply(const carrier_t *carrier, bool prompt_is_captured)
{
    if (carrier->in_llc)
        link_take_prompt(link_of(carrier), !way_of(carrier), prompt_is_captured);
}
