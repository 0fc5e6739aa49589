#include "carrier/llc.h"

#define UNPROTECTED_OCTETS 4 /* N202 (8.9.6) */
#define USER_DATA_SAPIS (1U << 3 | 1U << 5 | 1U << 9 | 1U << 11)
#define XID_HEADER 2
#define XID_IOV_UI 1
#define XID_RESET 12

static bool is_ui(uint8_t control)
{
    return (control & 0xE0) == 0xC0;
}

/* The IP bit of a UI frame (6.3.5.2a). */
static bool has_mac(tvbuff_t *tvb)
{
    return tvb_get_uint8(tvb, 1) & 0x10 && tvb_reported_length(tvb) >= LLC_UI_HEADER + LLC_MAC_LENGTH + LLC_FCS_LENGTH;
}

bool llc_read(tvbuff_t *tvb, llc_frame_t *frame)
{
    if (!tvb || !tvb_bytes_exist(tvb, 0, 3) || tvb_reported_length(tvb) < XID_HEADER + LLC_FCS_LENGTH ||
        tvb_get_uint8(tvb, 0) & 0x80)
        return false;
    unsigned control = tvb_get_ntohs(tvb, 1);
    *frame = (llc_frame_t){
        .tvb = tvb,
        .sapi = tvb_get_uint8(tvb, 0) & 0xF,
        .direction = tvb_get_uint8(tvb, 0) & 0x40 ? DOWNLINK : UPLINK,
        .snapped = tvb_captured_length(tvb) < tvb_reported_length(tvb),
    };
    if (is_ui((uint8_t)(control >> 8)) && tvb_reported_length(tvb) >= LLC_UI_HEADER + LLC_FCS_LENGTH) {
        frame->kind = LLC_UI;
        frame->sequence = control >> 2 & (LLC_SEQUENCE_MODULUS - 1);
        frame->cipher_bit = control & 2;
        frame->has_mac = has_mac(tvb);
    } else if ((control >> 8 & 0xEF) == 0xEB) {
        frame->kind = LLC_XID;
    }
    bool is_i_frame = !(control & 0x8000);
    if (frame->kind == LLC_UI && tvb_reported_length(tvb) == LLC_UI_HEADER + LLC_FCS_LENGTH)
        frame->purpose = LLC_FOR_NOTHING;
    else if ((control >> 8 & 0xEF) == 0xE0)
        frame->purpose = LLC_FOR_CELL_UPDATE;
    else if (USER_DATA_SAPIS >> frame->sapi & 1 && (frame->kind == LLC_UI || is_i_frame))
        frame->purpose = LLC_FOR_USER_DATA;
    return true;
}

/* 5.5, least significant bit first. */
uint32_t llc_fcs(const uint8_t *octets, size_t length)
{
    static uint32_t table[256];
    if (table[255] == 0) {
        for (uint32_t octet = 0; octet < 256; octet++) {
            table[octet] = octet;
            for (int bit = 0; bit < 8; bit++)
                table[octet] = table[octet] >> 1 ^ (table[octet] & 1 ? 0xAD85DD : 0);
        }
    }
    uint32_t crc = 0xFFFFFF;
    for (size_t i = 0; i < length; i++)
        crc = crc >> 8 ^ table[(crc ^ octets[i]) & 0xFF];
    return crc ^ 0xFFFFFF;
}

bool llc_fcs_holds(const uint8_t *octets, size_t length)
{
    size_t covered = length - LLC_FCS_LENGTH;
    const uint8_t *fcs = octets + covered;
    if (is_ui(octets[1]) && !(octets[2] & 1))
        covered = MIN(covered, LLC_UI_HEADER + UNPROTECTED_OCTETS);
    return llc_fcs(octets, covered) == (uint32_t)(fcs[0] | fcs[1] << 8 | fcs[2] << 16);
}

bool llc_frame_fcs_holds(const llc_frame_t *frame)
{
    unsigned length = tvb_captured_length(frame->tvb);
    return !frame->snapped && llc_fcs_holds(tvb_get_ptr(frame->tvb, 0, (int)length), length);
}

tvbuff_t *llc_information(tvbuff_t *tvb)
{
    int trailer = LLC_FCS_LENGTH + (has_mac(tvb) ? LLC_MAC_LENGTH : 0);
    return tvb_new_subset_length(tvb, LLC_UI_HEADER, (int)tvb_reported_length(tvb) - LLC_UI_HEADER - trailer);
}

/* 6.4.1.6. The FCS follows the parameters, so a parameter's second octet is always there. */
llc_xid_t llc_read_xid(const llc_frame_t *frame)
{
    llc_xid_t xid = {0};
    int end = (int)tvb_captured_length(frame->tvb) - LLC_FCS_LENGTH;
    for (int offset = XID_HEADER; offset < end;) {
        unsigned header = tvb_get_ntohs(frame->tvb, offset);
        bool long_form = header & 0x8000;
        unsigned type = header >> 10 & 0x1F;
        int length = (int)(long_form ? header >> 2 & 0xFF : header >> 8 & 3);
        offset += long_form ? 2 : 1;
        xid.reset |= type == XID_RESET;
        if (type == XID_IOV_UI && length == 4 && offset + length <= end) {
            xid.has_iov = true;
            xid.iov_ui = tvb_get_ntohl(frame->tvb, offset);
        }
        offset += length;
    }
    return xid;
}
