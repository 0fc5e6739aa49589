/* What shows that an update's answer did not come, or did not take effect. Few procedures have any. */
#pragma once

#include "facts/event.h"
#include "spec/troubles.h"

/* The first sign that its Iu connection ends before the answer. */
typedef struct {
    moment_t at;
    int16_t cause; /* of RANAP, or ABSENT */
    bool by_ran;
} early_release_t;

/* What the SGSN or the RAN has said of the link, while the update was under way on it. */
typedef struct {
    moment_t at;
    refusal_t cause;
    uint8_t trouble;
    bool by_sgsn;
} interruption_t;

typedef struct {
    interruption_t interruption;
    moment_t reported; /* the last failure that the lower layers told of */
    early_release_t release;
    moment_t refused; /* the BSS's last STATUS on a frame to the MS */
    refusal_t refusal;
    uint32_t status_frame; /* of a GMM STATUS from the MS, or 0 */
    uint16_t answers;      /* how many the MS has shown, or the BSS has said, that it missed */
    uint8_t status_cause;
    bool last_is_counted;
    bool contact_lost; /* the last report is of that, and not only of a frame */
} losses_t;

extern const losses_t no_losses;

void losses_take_status(losses_t *losses, const event_t *status, unsigned cause);
/* `lost_answer`: the report is of a frame that was not delivered. */
void losses_take_failure(losses_t *losses, moment_t at, bool lost_answer, bool contact_lost);
void losses_take_bss_refusal(losses_t *losses, moment_t at, refusal_t refusal);
void losses_take_interruption(losses_t *losses, interruption_t interruption);
void losses_take_release(losses_t *losses, early_release_t release, bool is_first);
/* An MS that asks again has missed all those answers, unless the last has crossed its Request. */
void losses_take_request(losses_t *losses, uint16_t answers, bool has_crossed);
void losses_take_answer(losses_t *losses);
