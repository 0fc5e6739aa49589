#include "track/census.h"

#include <wiretap/wtap.h>

census_t census;

void census_take_frame(const packet_info *pinfo)
{
    if (pinfo->rec->rec_type != REC_TYPE_PACKET)
        return;
    int encapsulation = pinfo->rec->rec_header.packet_header.pkt_encap;
    if (encapsulation == WTAP_ENCAP_FRELAY || encapsulation == WTAP_ENCAP_FRELAY_WITH_PHDR)
        census.frame_relay = true;
    else if (encapsulation >= WTAP_ENCAP_USER0 && encapsulation <= WTAP_ENCAP_USER15)
        census.user_dlt = FIRST_USER_DLT + (unsigned)(encapsulation - WTAP_ENCAP_USER0);
}
