#include "facts/capture.h"

#include <wiretap/wtap.h>

static capture_t capture;

const capture_t *capture_so_far(void)
{
    return &capture;
}

capture_t capture_sum(capture_t one, const capture_t *other)
{
    for (count_t kind = 0; kind < COUNT_KINDS; kind++)
        one.counts[kind] += other->counts[kind];
    one.frame_relay |= other->frame_relay;
    one.user_dlt = MAX(one.user_dlt, other->user_dlt);
    return one;
}

void capture_start(void)
{
    capture = (capture_t){0};
}

void capture_count(count_t kind)
{
    capture.counts[kind]++;
}

void capture_take_frame(const packet_info *pinfo)
{
    if (pinfo->rec->rec_type != REC_TYPE_PACKET)
        return;
    int encapsulation = pinfo->rec->rec_header.packet_header.pkt_encap;
    if (encapsulation == WTAP_ENCAP_FRELAY || encapsulation == WTAP_ENCAP_FRELAY_WITH_PHDR)
        capture.frame_relay = true;
    else if (encapsulation >= WTAP_ENCAP_USER0 && encapsulation <= WTAP_ENCAP_USER15)
        capture.user_dlt = FIRST_USER_DLT + (unsigned)(encapsulation - WTAP_ENCAP_USER0);
}
