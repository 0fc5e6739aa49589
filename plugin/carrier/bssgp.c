#include "carrier/bssgp.h"

#define DL_UNITDATA 0
#define UL_UNITDATA 1
#define FLOW_CONTROL_BVC 0x26
#define STATUS 0x41

/* TS 48.018 11.3 */
enum {
    IEI_LEAK_RATE = 0x03,
    IEI_BVCI = 0x04,
    IEI_CAUSE = 0x07,
    IEI_CELL = 0x08,
    IEI_IMSI = 0x0D,
    IEI_LLC = 0x0E,
    IEI_PDU_IN_ERROR = 0x15,
    IEI_RADIO_CAUSE = 0x19,
    IEI_TLLI = 0x1F,
    IEI_TMSI = 0x20,
    IEI_NAS_CONTAINER = 0x66,
    IEI_REDIRECT_ATTEMPT = 0x87,
    IEI_REDIRECTION = 0x88
};

/* TS 48.018 11.3.29 */
#define RESELECTION_ORDERED 2
#define RESELECTION_PREPARED 3

/* TS 48.018 11.3.112 */
#define REROUTE_FOR_COORDINATION 0x10
#define REROUTE_TO_DEDICATED_NETWORK 0x12

typedef struct {
    unsigned iei;
    int value, length;
} element_t;

/* Reads the header of the element at `offset`, and moves that past the element. */
static bool next_element(tvbuff_t *tvb, int *offset, element_t *element)
{
    if (!tvb_bytes_exist(tvb, *offset, 3))
        return false;
    bool short_form = tvb_get_uint8(tvb, *offset + 1) & 0x80; /* TS 48.016 10.1.2 */
    element->iei = tvb_get_uint8(tvb, *offset);
    element->length = short_form ? tvb_get_uint8(tvb, *offset + 1) & 0x7F : tvb_get_ntohs(tvb, *offset + 1);
    element->value = *offset + (short_form ? 2 : 3);
    *offset = element->value + element->length;
    return true;
}

static void read_element(tvbuff_t *tvb, element_t element, carrier_t *carrier)
{
    if (!tvb_bytes_exist(tvb, element.value, element.length))
        return;
    if (element.iei == IEI_CELL && element.length >= RAI_LENGTH + 2) {
        carrier->cell = rai_read(tvb, element.value);
        carrier->cell_id = tvb_get_ntohs(tvb, element.value + RAI_LENGTH);
    } else if (element.iei == IEI_REDIRECT_ATTEMPT) {
        carrier->redirection = REDIRECTION_ATTEMPT;
    } else if (element.iei == IEI_REDIRECTION && element.length >= 1) {
        unsigned cause = tvb_get_uint8(tvb, element.value);
        bool ordered = cause == REROUTE_FOR_COORDINATION || cause == REROUTE_TO_DEDICATED_NETWORK;
        carrier->redirection = ordered ? REDIRECTION_ORDERED : REDIRECTION_REFUSED;
    } else if (element.iei == IEI_IMSI) {
        carrier->imsi = imsi_read(tvb, element.value, element.length);
    } else if (element.iei == IEI_RADIO_CAUSE && element.length >= 1) {
        carrier->cause = tvb_get_uint8(tvb, element.value);
    } else if ((element.iei == IEI_TLLI || element.iei == IEI_TMSI) && element.length >= 4) {
        /* In UNITDATA the current TLLI has come before. */
        *(carrier->tlli ? &carrier->old_tlli : &carrier->tlli) = tvb_get_ntohl(tvb, element.value);
    }
}

tvbuff_t *bssgp_read(tvbuff_t *tvb, carrier_t *carrier)
{
    if (!tvb || !tvb_bytes_exist(tvb, 0, 1) || tvb_get_uint8(tvb, 0) > UL_UNITDATA)
        return NULL;
    carrier->naming = NAMED_BY_TLLI;
    carrier->direction = tvb_get_uint8(tvb, 0) == DL_UNITDATA ? DOWNLINK : UPLINK;
    if (!tvb_bytes_exist(tvb, 0, BSSGP_FIXED_PART))
        return NULL;
    carrier->tlli = tvb_get_ntohl(tvb, 1);

    element_t element;
    for (int offset = BSSGP_FIXED_PART; next_element(tvb, &offset, &element);) {
        if (element.iei == IEI_LLC)
            return tvb_new_subset_length(tvb, element.value,
                                         MIN(element.length, tvb_reported_length_remaining(tvb, element.value)));
        read_element(tvb, element, carrier);
    }
    return NULL;
}

static bss_signal_t read_status(tvbuff_t *tvb, carrier_t *carrier)
{
    element_t element;
    for (int offset = 1; next_element(tvb, &offset, &element);) {
        if (element.iei == IEI_CAUSE && tvb_bytes_exist(tvb, element.value, 1))
            carrier->cause = tvb_get_uint8(tvb, element.value);
        if (element.iei == IEI_PDU_IN_ERROR && element.length >= BSSGP_FIXED_PART &&
            tvb_bytes_exist(tvb, element.value, BSSGP_FIXED_PART) && tvb_get_uint8(tvb, element.value) <= UL_UNITDATA) {
            carrier->direction = tvb_get_uint8(tvb, element.value) == DL_UNITDATA ? UPLINK : DOWNLINK;
            carrier->naming = NAMED_BY_TLLI;
            carrier->tlli = tvb_get_ntohl(tvb, element.value + 1);
        }
    }
    return carrier->tlli ? BSS_REFUSAL : BSS_NO_SIGNAL;
}

bss_signal_t bssgp_read_signal(tvbuff_t *tvb, carrier_t *carrier)
{
    /* By PDU type (TS 48.018 11.3.26). */
    static const uint8_t signals[UINT8_MAX + 1] = {
        [0x06] = BSS_PAGING,           [0x07] = BSS_CIRCUIT_PAGING,    [0x0A] = BSS_CONTACT_LOST,
        [0x0B] = BSS_SUSPEND,          [0x0C] = BSS_SUSPENSION,        [0x0D] = BSS_SUSPENSION,
        [0x0E] = BSS_SUSPENSION,       [0x0F] = BSS_SUSPENSION,        [0x10] = BSS_SUSPENSION,
        [0x2A] = BSS_CELL_CHANGE,      [0x2C] = BSS_DISCARDED,         [STATUS] = BSS_REFUSAL,
        [0x5C] = BSS_HANDOVER_REQUEST, [0x91] = BSS_HANDOVER_COMPLETE,
    };
    bss_signal_t signal = tvb && tvb_bytes_exist(tvb, 0, 1) ? signals[tvb_get_uint8(tvb, 0)] : BSS_NO_SIGNAL;
    if (signal == BSS_NO_SIGNAL)
        return signal;
    if (signal == BSS_REFUSAL)
        return read_status(tvb, carrier);
    carrier->naming = NAMED_BY_TLLI;
    element_t element;
    for (int offset = 1; next_element(tvb, &offset, &element);)
        read_element(tvb, element, carrier);
    bool reselects = carrier->cause == RESELECTION_ORDERED || carrier->cause == RESELECTION_PREPARED;
    return reselects ? BSS_CELL_CHANGE : signal;
}

void bssgp_read_management(tvbuff_t *tvb, int32_t *bvci, int32_t *cause)
{
    element_t element;
    for (int offset = 1; next_element(tvb, &offset, &element);) {
        if (element.iei == IEI_BVCI && element.length >= 2 && tvb_bytes_exist(tvb, element.value, 2))
            *bvci = tvb_get_ntohs(tvb, element.value);
        if (element.iei == IEI_CAUSE && element.length >= 1 && tvb_bytes_exist(tvb, element.value, 1))
            *cause = tvb_get_uint8(tvb, element.value);
    }
}

bool bssgp_stops_flow(tvbuff_t *tvb)
{
    element_t element;
    if (!tvb || !tvb_bytes_exist(tvb, 0, 1) || tvb_get_uint8(tvb, 0) != FLOW_CONTROL_BVC)
        return false;
    for (int offset = 1; next_element(tvb, &offset, &element);)
        if (element.iei == IEI_LEAK_RATE && element.length == 2 && tvb_bytes_exist(tvb, element.value, 2))
            return tvb_get_ntohs(tvb, element.value) == 0;
    return false;
}

/* The container has an octet of flags, then IOV-UI (10.5.1.14). */
llc_xid_t bssgp_read_handover(tvbuff_t *tvb)
{
    element_t element;
    for (int offset = 1; next_element(tvb, &offset, &element);)
        if (element.iei == IEI_NAS_CONTAINER && element.length >= 5 && tvb_bytes_exist(tvb, element.value, 5))
            return (llc_xid_t){.reset = true, .has_iov = true, .iov_ui = tvb_get_ntohl(tvb, element.value + 1)};
    return (llc_xid_t){0};
}
