#include "message/radio_cache.h"

typedef struct {
    uint8_t octets[LONGEST_RADIO_ACCESS];
    uint8_t length;
    bool ec_gsm_iot;
} entry_t;

static entry_t *slot(const message_t *message, span_t *span)
{
    static entry_t recent[509];
    return &recent[span_digest(message->tvb, span) % G_N_ELEMENTS(recent)];
}

bool radio_cache_recall(const message_t *message, span_t *span, bool *ec_gsm_iot)
{
    const entry_t *entry = slot(message, span);
    if (entry->length != span->length || tvb_memeql(message->tvb, span->value, entry->octets, entry->length) != 0)
        return false;
    *ec_gsm_iot = entry->ec_gsm_iot;
    return true;
}

void radio_cache_keep(const message_t *message, span_t *span, bool ec_gsm_iot)
{
    entry_t *entry = slot(message, span);
    if (span->length > LONGEST_RADIO_ACCESS)
        return;
    entry->length = (uint8_t)span->length;
    entry->ec_gsm_iot = ec_gsm_iot;
    tvb_memcpy(message->tvb, entry->octets, span->value, entry->length);
}
