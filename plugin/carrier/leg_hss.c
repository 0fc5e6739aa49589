/* The HLR's leg without SS7: S6d and S13' (TS 29.272), and Osmocom's GSUP. */
#include "carrier/leg_readers.h"

#define DIAMETER_FIRST_ERROR 3000
#define UPDATE_IS_ON_S6A 2
#define GSUP_CIRCUIT_DOMAIN 2

/* The two low bits of a GSUP message type. */
enum {
    GSUP_REQUEST,
    GSUP_ERROR,
    GSUP_RESULT,
    GSUP_OTHER
};

static const step_code_t diameter_steps[] = {{316, STEP_UPDATE_LOCATION},
                                             {317, STEP_CANCEL_LOCATION},
                                             {318, STEP_FETCH_VECTORS},
                                             {319, STEP_INSERT_DATA},
                                             {321, STEP_PURGE},
                                             {324, STEP_CHECK_IMEI},
                                             {0}};

bool leg_has_diameter_command(int64_t command)
{
    const step_code_t *code = diameter_steps;
    while (code->type && code->type != command)
        code++;
    return code->type != 0;
}

static bool is_from_mme(const layer_t *layer)
{
    return MAX(layer_number(layer, WATCH_DIAMETER_UPDATE_FLAGS), 0) & UPDATE_IS_ON_S6A ||
           (layer_find(layer, WATCH_DIAMETER_FOR_LTE) && !layer_find(layer, WATCH_DIAMETER_FOR_GPRS));
}

leg_message_t *leg_read_diameter(const leg_source_t *source)
{
    const layer_t *layer = source->layer;
    leg_message_t *message =
        leg_begin_by_type(source, VIA_DIAMETER, diameter_steps, layer_number(layer, WATCH_DIAMETER_COMMAND));
    if (!message || is_from_mme(layer))
        return NULL;
    const int64_t identifiers[] = {layer_number(layer, WATCH_DIAMETER_HOP), layer_number(layer, WATCH_DIAMETER_END)};
    int64_t number = digest_add(DIGEST_START, identifiers, sizeof identifiers);
    message->dialogue = (dialogue_t){number, number};
    message->imsi = imsi_parse(hit_string(layer_find(layer, WATCH_DIAMETER_USER)));
    if (MAX(layer_number(layer, WATCH_DIAMETER_FLAGS), 0) & DIAMETER_REQUEST)
        return message;
    message->step = STEP_ANSWER;
    leg_read_hlr_answer(layer, message);
    if (layer_number(layer, WATCH_DIAMETER_RESULT) >= DIAMETER_FIRST_ERROR)
        message->refusal = refusal_make(REFUSAL_DIAMETER, layer_number(layer, WATCH_DIAMETER_RESULT));
    if (layer_number(layer, WATCH_DIAMETER_3GPP_RESULT) >= DIAMETER_FIRST_ERROR)
        message->refusal = refusal_make(REFUSAL_DIAMETER_3GPP, layer_number(layer, WATCH_DIAMETER_3GPP_RESULT));
    return message;
}

leg_message_t *leg_read_gsup(const leg_source_t *source)
{
    static const step_code_t steps[] = {{0x04, STEP_UPDATE_LOCATION},
                                        {0x08, STEP_FETCH_VECTORS},
                                        {0x10, STEP_INSERT_DATA},
                                        {0x1C, STEP_CANCEL_LOCATION},
                                        {0x0C, STEP_PURGE},
                                        {0x30, STEP_CHECK_IMEI},
                                        {0}};
    const layer_t *layer = source->layer;
    int64_t type = layer_number(layer, WATCH_GSUP_TYPE);
    leg_message_t *message = leg_begin_by_type(source, VIA_GSUP, steps, type & ~GSUP_OTHER);
    if (!message || (type & GSUP_OTHER) == GSUP_OTHER || layer_number(layer, WATCH_GSUP_DOMAIN) == GSUP_CIRCUIT_DOMAIN)
        return NULL;
    /* GSUP numbers nothing: the IMSI and the operation name an exchange. */
    int64_t number = digest_add(message->step, &message->imsi, sizeof message->imsi);
    message->dialogue = (dialogue_t){number, number};
    if ((type & GSUP_OTHER) == GSUP_REQUEST)
        return message;
    message->step = STEP_ANSWER;
    leg_read_hlr_answer(layer, message);
    if ((type & GSUP_OTHER) == GSUP_ERROR)
        message->refusal = refusal_make(REFUSAL_GSUP, layer_number(layer, WATCH_GSUP_CAUSE));
    return message;
}
