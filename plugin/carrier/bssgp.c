#include "carrier/bssgp.h"

#define DL_UNITDATA 0
#define UL_UNITDATA 1
#define FIXED_PART 8 /* type, TLLI and QoS profile */

/* TS 48.018 11.3 */
enum {
    IEI_CELL = 0x08,
    IEI_IMSI = 0x0D,
    IEI_LLC = 0x0E,
    IEI_OLD_TLLI = 0x1F
};

static void read_element(tvbuff_t *tvb, unsigned iei, int offset, int length, carrier_t *carrier)
{
    if (iei == IEI_CELL && length >= 8) {
        carrier->cell = rai_read(tvb, offset);
        carrier->cell_id = tvb_get_ntohs(tvb, offset + 6);
    } else if (iei == IEI_IMSI) {
        carrier->imsi = imsi_read(tvb, offset, length);
    } else if (iei == IEI_OLD_TLLI && length >= 4) {
        carrier->old_tlli = tvb_get_ntohl(tvb, offset);
    }
}

tvbuff_t *bssgp_read(tvbuff_t *tvb, carrier_t *carrier)
{
    if (!tvb || !tvb_bytes_exist(tvb, 0, 1) || tvb_get_uint8(tvb, 0) > UL_UNITDATA)
        return NULL;
    carrier->naming = NAMED_BY_TLLI;
    carrier->direction = tvb_get_uint8(tvb, 0) == DL_UNITDATA ? DOWNLINK : UPLINK;
    if (!tvb_bytes_exist(tvb, 0, FIXED_PART))
        return NULL;
    carrier->tlli = tvb_get_ntohl(tvb, 1);

    for (int offset = FIXED_PART; tvb_bytes_exist(tvb, offset, 3);) {
        unsigned iei = tvb_get_uint8(tvb, offset);
        bool short_form = tvb_get_uint8(tvb, offset + 1) & 0x80; /* TS 48.016 10.1.2 */
        int length = short_form ? tvb_get_uint8(tvb, offset + 1) & 0x7F : tvb_get_ntohs(tvb, offset + 1);
        offset += short_form ? 2 : 3;
        if (iei == IEI_LLC)
            return tvb_new_subset_length(tvb, offset, MIN(length, tvb_reported_length_remaining(tvb, offset)));
        if (tvb_bytes_exist(tvb, offset, length))
            read_element(tvb, iei, offset, length, carrier);
        offset += length;
    }
    return NULL;
}
