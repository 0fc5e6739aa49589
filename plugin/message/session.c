#include "message/session.h"

#include "message/message.h"

#define EXTENDED_TRANSACTION 7
#define NEGOTIATED_QOS_IEI 0x30

typedef struct {
    uint8_t type;
    session_step_t step;
    direction_t direction;
    int value_at; /* octets from the message type to the NSAPI, or to the first octet of the QoS */
} session_kind_t;

static const session_kind_t kinds[] = {
    {0x41, SESSION_REQUESTED, UPLINK, 1},        /* Activate PDP context request */
    {0x4D, SESSION_REQUESTED, UPLINK, 1},        /* Activate secondary PDP context request */
    {0x42, SESSION_NEGOTIATED, DOWNLINK, 3},     /* Activate PDP context accept */
    {0x4E, SESSION_NEGOTIATED, DOWNLINK, 3},     /* Activate secondary PDP context accept */
    {0x48, SESSION_NEGOTIATED, DOWNLINK, 4},     /* Modify PDP context request, from the network */
    {0x4B, SESSION_NEGOTIATED, DOWNLINK, 3},     /* Modify PDP context accept, from the network */
    {0x46, SESSION_ENDED, DIRECTION_UNKNOWN, 0}, /* Deactivate PDP context request */
};

bool session_read(tvbuff_t *tvb, direction_t direction, session_values_t *values)
{
    if (!tvb_bytes_exist(tvb, 0, 3) || (tvb_get_uint8(tvb, 0) & 0xF) != PROTOCOL_SM)
        return false;
    unsigned transaction = tvb_get_uint8(tvb, 0) >> 4 & 7;
    int type_at = transaction == EXTENDED_TRANSACTION ? 2 : 1;
    if (transaction == EXTENDED_TRANSACTION)
        transaction = tvb_get_uint8(tvb, 1) & 0x7F;
    uint8_t type = tvb_get_uint8(tvb, type_at);

    FOR_EACH (session_kind_t, kind, kinds) {
        if (kind->type != type || !tvb_bytes_exist(tvb, type_at + kind->value_at, 1))
            continue;
        if (type == 0x4B && tvb_get_uint8(tvb, type_at + 1) != NEGOTIATED_QOS_IEI) /* optional there */
            return false;
        unsigned value = tvb_get_uint8(tvb, type_at + kind->value_at);
        *values = (session_values_t){
            .step = kind->step,
            .direction = kind->direction == DIRECTION_UNKNOWN ? direction : kind->direction,
            .transaction = transaction,
            .nsapi = value & 0xF,
            .reliability_class = (int)value & 7,
        };
        return true;
    }
    return false;
}
