#include "facts/capture.h"

#include <wiretap/wtap.h>

static capture_t capture;

const capture_t *capture_so_far(void)
{
    return &capture;
}

static void take_times(capture_t *seen, nanos_t first, nanos_t last)
{
    seen->first = seen->last > 0 ? MIN(seen->first, first) : first;
    seen->last = MAX(seen->last, last);
}

capture_t capture_sum(capture_t one, const capture_t *other)
{
    if (other->counts[COUNT_FRAMES] > 0)
        take_times(&one, other->first, other->last);
    one.first_abandoned = one.counts[COUNT_ABANDONED] ? one.first_abandoned : other->first_abandoned;
    for (count_t kind = 0; kind < COUNT_KINDS; kind++)
        one.counts[kind] += other->counts[kind];
    one.carriers |= other->carriers;
    one.user_dlt = MAX(one.user_dlt, other->user_dlt);
    if (!one.sctp_dissector[0]) {
        g_strlcpy(one.sctp_dissector, other->sctp_dissector, sizeof one.sctp_dissector);
        one.sctp_port = other->sctp_port;
    }
    return one;
}

void capture_start(void)
{
    capture = (capture_t){0};
}

void capture_count_anew(void)
{
    for (count_t kind = 0; kind < COUNT_KINDS; kind++)
        if (kind != COUNT_FRAMES && kind != COUNT_ABANDONED)
            capture.counts[kind] = 0;
}

void capture_count(count_t kind)
{
    capture.counts[kind]++;
}

/* The bit of each protocol that has a hint. */
static wmem_map_t *carrier_bits(void)
{
    static wmem_map_t *bits;
    if (bits)
        return bits;
    bits = wmem_map_new(wmem_epan_scope(), g_direct_hash, g_direct_equal);
    for (unsigned i = 0; carrier_hints[i].hint; i++)
        for (size_t k = 0; k < G_N_ELEMENTS(carrier_hints->protocols) && carrier_hints[i].protocols[k]; k++)
            wmem_map_insert(bits, GINT_TO_POINTER(proto_get_id_by_filter_name(carrier_hints[i].protocols[k])),
                            GUINT_TO_POINTER(1U << i));
    return bits;
}

static bool has_gmm(void)
{
    return capture.counts[COUNT_UPDATES] || capture.counts[COUNT_OTHER_GMM];
}

void capture_take_protocol(int protocol)
{
    if (!has_gmm())
        capture.carriers |= GPOINTER_TO_UINT(wmem_map_lookup(carrier_bits(), GINT_TO_POINTER(protocol)));
}

void capture_take_protocols(const packet_info *pinfo)
{
    for (wmem_list_frame_t *layer = wmem_list_head(pinfo->layers); layer && !has_gmm();
         layer = wmem_list_frame_next(layer))
        capture_take_protocol(GPOINTER_TO_INT(wmem_list_frame_data(layer)));
}

void capture_take_unread_sctp(const char *dissector, unsigned port)
{
    if (capture.counts[COUNT_UNREAD_SCTP]++ > 0)
        return;
    g_strlcpy(capture.sctp_dissector, dissector, sizeof capture.sctp_dissector);
    capture.sctp_port = port;
}

void capture_set_key_use(uint64_t closed, uint64_t opened)
{
    capture.counts[COUNT_CLOSED_TO_KEYS] = closed;
    capture.counts[COUNT_OPENED_BY_KEYS] = opened;
}

void capture_take_abandoned_frame(uint32_t frame)
{
    if (capture.counts[COUNT_ABANDONED]++ == 0)
        capture.first_abandoned = frame;
}

void capture_take_frame(nanos_t stamp, int encapsulation)
{
    if (stamp != ABSENT)
        take_times(&capture, stamp, stamp);
    capture.counts[COUNT_FRAMES]++;
    if (encapsulation >= WTAP_ENCAP_USER0 && encapsulation <= WTAP_ENCAP_USER15)
        capture.user_dlt = FIRST_USER_DLT + (unsigned)(encapsulation - WTAP_ENCAP_USER0);
}
