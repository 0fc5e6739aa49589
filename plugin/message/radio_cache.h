/* The radio capabilities that were found flawless. A network has few handset models, and walking their capabilities
 * is most of the cost of checking. */
#pragma once

#include "message/message.h"

/* False if these octets have not been kept. */
bool radio_cache_recall(const message_t *message, span_t *span, bool *ec_gsm_iot);
void radio_cache_keep(const message_t *message, span_t *span, bool ec_gsm_iot);
