/* What befalls a subscriber between its updates, outside GMM's registration. */
#pragma once

#include "facts/procedure.h"

/* A moment with no frame stands for none. */
typedef struct {
    moment_t lost, barred, backed_off;
    int32_t t3346;
    uint8_t loss, bars;
} standing_t;

void standing_take_loss(standing_t *standing, loss_t loss, moment_t at);
void standing_take_subscription(standing_t *standing, uint8_t bars, moment_t at);
void standing_take_backoff(standing_t *standing, int32_t t3346, moment_t at);
/* Copies into a new procedure what still holds. `standing` may be NULL. */
void standing_tell(const standing_t *standing, moment_t last_contact, procedure_t *procedure);
