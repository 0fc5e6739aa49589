/* The state machine of one routing area update. */
#pragma once

#include "track/state.h"

void procedures_start(void);

void procedure_on_request(scene_t *scene);
void procedure_on_answer(scene_t *scene);
void procedure_on_complete(scene_t *scene);
void procedure_on_ciphered(scene_t *scene, const char *why);

void procedure_attach(procedure_t *procedure, event_t *event);
/* Adds the message to the subscriber's procedure if that is under way. */
void procedure_join(scene_t *scene);
/* An attach or a detach ends whatever went before. */
void procedure_supersede(scene_t *scene, const char *reason, const char *clause);
/* Gives an unanswered procedure to the subscriber that it turns out to belong to. */
void procedure_hand_over(subscriber_t *mistaken, subscriber_t *ms);

/* timeouts.c */

/* Applies the timers that have expired so far. Any pass may call it, and must before it reads the outcome. */
void procedure_settle(procedure_t *procedure);
/* Nothing more will come for it. `next` is the Request that ends it, or NULL. */
void procedure_conclude(procedure_t *procedure, const scene_t *next);
void procedure_on_release(procedure_t *procedure);
/* Takes back a timeout, because the awaited message has come after all. */
void procedure_revive(procedure_t *procedure);
/* Whether it still waits for an answer or a Complete. */
bool procedure_is_pending(procedure_t *procedure);

/* aftermath.c */

/* Works out the MS's state, counter and next step from the outcome. */
void procedure_assess(procedure_t *procedure);
attempt_t attempt_of(const procedure_t *procedure);
bool procedure_complete_is_due(const procedure_t *procedure);

/* Three times as long for EC-GSM-IoT (4.7.2.12). */
static inline int64_t stretched(const procedure_t *procedure, unsigned timer)
{
    return timer_for_coverage(timer, procedure->asked.ec_gsm_iot);
}

static inline bool outcome_is_failure(outcome_t outcome)
{
    return outcome >= OUTCOME_RA_ONLY && outcome <= OUTCOME_ABORTED;
}
