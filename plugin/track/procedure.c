#include "track/procedure.h"

#include "base/settings.h"
#include "rules/rules.h"
#include "spec/causes.h"
#include "track/clock.h"
#include "track/context.h"
#include "track/core.h"
#include "track/events.h"
#include "track/places.h"
#include "track/subscriber.h"

/* How far a logger may put a Complete ahead of its Accept. */
#define REORDERING (2 * SECOND)

static uint32_t procedure_count;

void procedures_start(void)
{
    procedure_count = 0;
}

void procedure_attach(procedure_t *procedure, event_t *event)
{
    if (event->procedure)
        return;
    event->procedure = procedure;
    if (procedure->last)
        procedure->last->next_in_procedure = event;
    else
        procedure->first = event;
    procedure->last = event;
}

static void take_part(scene_t *scene, procedure_t *procedure)
{
    procedure_attach(procedure, scene->event);
    procedure->ceiling = (uint8_t)MIN(procedure->ceiling, scene->ceiling);
    scene->procedure = procedure;
}

static procedure_t *begin(scene_t *scene)
{
    const carrier_t *carrier = scene->carrier;
    procedure_t *procedure = wmem_new(wmem_file_scope(), procedure_t);
    *procedure = (procedure_t){
        .subscriber = scene->ms,
        .link = carrier->naming == NAMED_BY_SOURCE ? NULL : link_hear(carrier),
        .asked = {.common.signature = ABSENT, .update_type = UPDATE_UNKNOWN, .ready_timer = ABSENT},
        .answer = {.common.signature = ABSENT, .cause = ABSENT, .result = ABSENT, .t3346 = ABSENT},
        .timers = scene->ms->timers,
        .cell = carrier->cell,
        .cell_id = carrier->cell_id,
        .number = procedure_count++,
        .outcome = OUTCOME_OPEN,
        .access = carrier->access,
        .ceiling = SEVERITY_ERROR,
        .counter_sure = true,
    };
    scene->ms->procedure = procedure;
    take_part(scene, procedure);
    return procedure;
}

static bool expired_just_now(const procedure_t *procedure, unsigned timer, nanos_t gap)
{
    int64_t slow = stretched(procedure, timer);
    return (gap >= earliest_expiry(timer) && gap <= latest_expiry(timer)) ||
           (gap >= earliest_expiry(slow) && gap <= latest_expiry(slow));
}

/* Whether an equal Request is a retransmission rather than a new attempt (4.7.5.1.5 c, 4.7.5.1.6 d). */
static bool repeats_request(const procedure_t *procedure, const scene_t *scene)
{
    const event_t *event = scene->event;
    if (!procedure || !procedure->request || procedure->superseded || procedure->complete ||
        procedure->request->digest != event->digest || procedure->asked.common.ptmsi != scene->identity ||
        (procedure->cell && scene->carrier->cell && procedure->cell != scene->carrier->cell) ||
        (procedure->released && scene->carrier->ranap_procedure == RANAP_INITIAL_UE_MESSAGE))
        return false;
    int64_t t3330 = stretched(procedure, settings.t3330);
    nanos_t gap = distance(procedure->last_request, event);
    bool within_attempt = distance(procedure->request, event) <= latest_expiry((MAX_TRANSMISSIONS - 1) * t3330);
    if (!procedure->response)
        return within_attempt || (gap <= latest_expiry(t3330) && procedure->run >= MAX_TRANSMISSIONS);
    if (procedure->sequence_restarted || procedure_complete_is_due(procedure))
        return within_attempt;
    if (gap < settings.duplicate_window * MILLISECOND) /* it crossed the answer */
        return true;
    bool retry_is_due = procedure->after.wait != WAIT_NONE &&
                        distance(procedure->last_response, event) >= earliest_expiry(settings.t3311);
    return within_attempt && expired_just_now(procedure, settings.t3330, gap) && !retry_is_due;
}

static void on_repeated_request(scene_t *scene, procedure_t *procedure)
{
    const event_t *event = scene->event;
    bool new_connection = scene->carrier->ranap_procedure == RANAP_INITIAL_UE_MESSAGE;
    bool in_a_row = !new_connection &&
                    distance(procedure->last_request, event) <= latest_expiry(stretched(procedure, settings.t3330));
    procedure_revive(procedure);
    take_part(scene, procedure);
    procedure->requests += procedure->requests < UINT16_MAX;
    procedure->run = in_a_row ? (uint8_t)MIN(procedure->run + 1, UINT8_MAX) : 1;
    rules_on_repeated_request(scene);
    procedure->last_request = scene->event;
    if (procedure->outcome == OUTCOME_REJECTED)
        scene->ms->state = MS_STATE_UNKNOWN;
}

/* 4.7.5: a new routing area or the expiry of T3302 resets the counter. */
static void carry_counter(const scene_t *scene)
{
    const procedure_t *previous = scene->previous;
    if (!previous || (previous->cell && scene->carrier->cell && previous->cell != scene->carrier->cell))
        return;
    int32_t t3302 = previous->timers.t3302 >= 0 ? previous->timers.t3302 : (int32_t)MIN(settings.t3302, INT32_MAX);
    bool retries = previous->after.wait == WAIT_T3311 && t3302 <= (int64_t)settings.t3311;
    if (!retries && distance(previous->last, scene->event) >= earliest_expiry(t3302))
        return;
    scene->procedure->attempt_counter = previous->after.counter;
    scene->procedure->counter_sure = previous->after.counter_sure || previous->after.counter == 0;
}

void procedure_on_request(scene_t *scene)
{
    subscriber_t *ms = scene->ms;
    procedure_t *previous = ms->procedure;
    if (repeats_request(previous, scene)) {
        on_repeated_request(scene, previous);
        return;
    }
    bool from_iu = ms->access == ACCESS_IU && ms->now.rai == scene->values->common.rai;
    procedure_t *procedure = begin(scene);
    procedure->request = procedure->last_request = scene->event;
    procedure->requests = procedure->run = 1;
    procedure->asked = scene->values->request;
    procedure->asked.common.ptmsi = scene->identity;
    procedure->asked.mapped = request_is_mapped(scene);
    procedure->from_iu = from_iu;
    if (previous) {
        procedure_conclude(previous, scene);
        scene->previous = previous->superseded ? NULL : previous;
    }
    carry_counter(scene);
    if (scene->identity && scene->identity == ms->now.ptmsi && scene->identity != ms->before.ptmsi &&
        !is_message(ms->registered_by, ATTACH_ACCEPT))
        subscriber_confirm(ms);

    rules_on_request(scene);
    core_expect(procedure);
    cell_t *cell = cell_of(procedure->cell, procedure->cell_id);
    if (cell)
        cell->last_started = procedure;
    if (ms->state == MS_DEREGISTERED || procedure->asked.mapped)
        subscriber_forget(ms);
    ms->early_complete = NULL;
}

/* An answer stamped earlier than its Request shows only that the clock has stepped back. */
static bool belongs_to(const procedure_t *procedure, const event_t *answer)
{
    if (!procedure || procedure->concluded)
        return false;
    nanos_t attempt = latest_expiry(MAX_TRANSMISSIONS * stretched(procedure, settings.t3330));
    if (procedure->answers < procedure->requests && answer->stamp - procedure->last_request->stamp <= attempt)
        return true;
    /* A repeat on T3350, allowing for one that the capture lost. */
    return answer->type == RAU_ACCEPT && procedure_complete_is_due(procedure) &&
           distance(procedure->last_response, answer) <= latest_expiry(2 * stretched(procedure, settings.t3350)) &&
           (answer->digest == procedure->last_response->digest || !procedure->complete);
}

static outcome_t outcome_of(const procedure_t *procedure)
{
    const answer_values_t *answer = &procedure->answer;
    if (procedure->response->type == RAU_REJECT)
        return OUTCOME_REJECTED;
    bool wanted_combined = procedure->request ? is_combined(procedure->asked.update_type) : answer->cause != ABSENT;
    return wanted_combined && (answer->result == RESULT_RA || answer->result == RESULT_ISR) ? OUTCOME_RA_ONLY
                                                                                            : OUTCOME_ACCEPTED;
}

static bool holds_early_complete(const subscriber_t *ms, const void *accept)
{
    return ms->early_complete && !ms->procedure && distance(ms->early_complete->event, accept) <= REORDERING;
}

static void take_complete(scene_t *scene, const complete_values_t *complete)
{
    procedure_t *procedure = scene->procedure;
    procedure_attach(procedure, complete->event);
    procedure->complete = complete->event;
    if (procedure->core)
        procedure->core->received = complete->npdu;
    rules_on_complete(scene, complete);
    subscriber_confirm(scene->ms);
}

static void take_early_complete(scene_t *scene)
{
    subscriber_t *ms = scene->ms;
    const complete_values_t *early = ms->early_complete;
    ms->early_complete = NULL;
    if (!early || (early->event != scene->procedure->complete && distance(early->event, scene->event) > REORDERING))
        return;
    finding_withdraw(&early->event->findings, FINDING_COMPLETE_UNEXPECTED);
    take_complete(scene, early);
}

static void take_accept(scene_t *scene)
{
    procedure_t *procedure = scene->procedure;
    subscriber_t *ms = scene->ms;
    const common_values_t *asked = &procedure->asked.common;
    const common_values_t *given = &procedure->answer.common;
    /* On Gb a Complete comes on the new TLLI, which nobody had until now. */
    subscriber_t *stranger = given->ptmsi ? subscriber_search(given->ptmsi, holds_early_complete, scene->event) : NULL;
    if (stranger && stranger != ms)
        subscriber_merge(ms, stranger);

    if (has_ie(asked, IE_PDP_STATUS) && has_ie(given, IE_PDP_STATUS))
        procedure->dropped_nsapis = asked->pdp_status & (uint16_t)~given->pdp_status;
    if (!procedure->request && scene->identity)
        ms->identity = scene->identity;
    context_register(scene, procedure->request ? &procedure->asked : NULL, procedure_complete_is_due(procedure));
    if (ms->sessions && has_ie(given, IE_PDP_STATUS))
        ms->sessions->acknowledged &= given->pdp_status;
}

static void take_reject(scene_t *scene)
{
    procedure_t *procedure = scene->procedure;
    context_take_t3302(scene);
    scene->ms->state = procedure->sequence_restarted ? MS_STATE_UNKNOWN : procedure->after.state;
    scene->ms->state_set_by = scene->event;
    cell_t *cell = cell_of(procedure->cell, procedure->cell_id);
    if (cell && procedure->answer.cause == CAUSE_IDENTITY_UNKNOWN)
        cell->last_unidentified = procedure;
}

static void take_answer(scene_t *scene)
{
    procedure_t *procedure = scene->procedure;
    procedure->response = scene->event;
    procedure->answer = scene->values->answer;
    procedure->outcome = (uint8_t)outcome_of(procedure);
    procedure_assess(procedure);
    core_on_answer(scene);
    rules_on_answer(scene);
    if (scene->event->type == RAU_ACCEPT)
        take_accept(scene);
    else
        take_reject(scene);
    procedure->timers = scene->ms->timers;
    if (scene->event->type == RAU_ACCEPT)
        take_early_complete(scene);
}

void procedure_on_answer(scene_t *scene)
{
    procedure_t *procedure = scene->ms->procedure;
    event_t *event = scene->event;
    if (procedure && procedure->superseded && procedure->outcome == OUTCOME_ABORTED &&
        distance(procedure->last, event) <= latest_expiry(settings.t3350)) {
        procedure_attach(procedure, event); /* it crossed the detach */
        return;
    }
    if (!belongs_to(procedure, event)) {
        if (procedure)
            procedure_conclude(procedure, NULL);
        procedure = begin(scene);
    }
    procedure_revive(procedure);
    take_part(scene, procedure);
    procedure->answers += procedure->answers < UINT16_MAX;
    /* So late, it may answer another Request that the capture lost. */
    if (procedure->request && !procedure->response &&
        distance(procedure->last_request, event) > latest_expiry(stretched(procedure, settings.t3330)))
        procedure->ceiling = (uint8_t)MIN(procedure->ceiling, SEVERITY_WARNING);

    const event_t *last_response = procedure->last_response;
    procedure->last_response = event;
    if (!last_response || last_response->type != event->type) {
        take_answer(scene);
        return;
    }
    rules_on_repeated_answer(scene);
    if (event->type == RAU_ACCEPT && event->digest != last_response->digest) {
        /* There is no telling which of the two the MS has taken. */
        subscriber_allocate(scene->ms, scene->values->common.ptmsi, scene->values->common.rai);
        subscriber_forget(scene->ms);
        procedure->ceiling = (uint8_t)MIN(procedure->ceiling, SEVERITY_WARNING);
    } else if (event->type == RAU_REJECT) {
        take_reject(scene);
    }
}

/* The Accept is yet to be logged, or is not in the capture. */
static void hold_complete(scene_t *scene, const complete_values_t *complete)
{
    subscriber_t *ms = scene->ms;
    procedure_t *procedure = ms->procedure;
    ms->early_complete = wmem_memdup(wmem_file_scope(), complete, sizeof *complete);
    if (procedure && !procedure->response && belongs_to(procedure, scene->event)) {
        procedure_revive(procedure);
        take_part(scene, procedure);
        procedure->complete = scene->event;
        procedure->outcome = OUTCOME_ACCEPTED;
        subscriber_forget(ms);
        return;
    }
    if (scene->event->earlier)
        rules_on_stray_complete(scene);
    const cell_t *cell = cell_of(scene->carrier->cell, scene->carrier->cell_id);
    if (cell && cell->last_started && !cell->last_started->response &&
        distance(cell->last_started->last_request, scene->event) <= latest_expiry(settings.t3330))
        cell->last_started->maybe_lost = true;
}

void procedure_on_complete(scene_t *scene)
{
    const gmm_values_t *values = scene->values;
    const complete_values_t complete = {scene->event, values->seen, values->common.usable, values->npdu,
                                        values->common.whole};
    procedure_t *procedure = scene->ms->procedure;
    if (!procedure || !procedure->response || procedure->concluded ||
        scene->event->stamp - procedure->last_response->stamp >
            latest_expiry(MAX_TRANSMISSIONS * stretched(procedure, settings.t3330))) {
        hold_complete(scene, &complete);
        return;
    }
    procedure_revive(procedure);
    take_part(scene, procedure);
    if (procedure->response->type == RAU_REJECT)
        rules_on_stray_complete(scene);
    else if (!procedure->complete)
        take_complete(scene, &complete);
}

void procedure_on_ciphered(scene_t *scene, const char *why)
{
    procedure_t *procedure = scene->ms->procedure;
    event_t *event = scene->event;
    if (!procedure || procedure->concluded || procedure->complete)
        return;
    if (event->direction == DOWNLINK && !procedure->response && belongs_to(procedure, event) &&
        procedure->outcome != OUTCOME_CIPHERED) {
        procedure_revive(procedure);
        take_part(scene, procedure);
        procedure->outcome = OUTCOME_CIPHERED;
        event_note(event, FINDING_CIPHERED, SEVERITY_USUAL, "The answer is ciphered and cannot be read: %s", why);
    } else if (event->direction == UPLINK && procedure->response && procedure_is_pending(procedure)) {
        take_part(scene, procedure);
        procedure->maybe_lost = true;
        event_note(event, FINDING_CIPHERED, SEVERITY_USUAL, "This may be the Complete, but it is ciphered: %s", why);
    }
}

void procedure_join(scene_t *scene)
{
    procedure_t *procedure = scene->ms->procedure;
    bool unanswered = procedure && !procedure->response && procedure->outcome != OUTCOME_CIPHERED &&
                      belongs_to(procedure, scene->event) && scene->ms->state != MS_ATTACHING;
    if (unanswered || (procedure && procedure_is_pending(procedure)))
        take_part(scene, procedure);
}

void procedure_supersede(scene_t *scene, const char *reason, const char *clause)
{
    procedure_t *procedure = scene->ms->procedure;
    if (!procedure || procedure->superseded)
        return;
    /* An MS that attaches or detaches after an Accept may well have sent a Complete that the capture lost. */
    bool aborts = procedure_is_pending(procedure) && !procedure->maybe_lost &&
                  (procedure->response ? scene->event->type == DETACH_REQUEST : scene->event->type != ATTACH_REQUEST);
    if (aborts) {
        take_part(scene, procedure);
        procedure->outcome = OUTCOME_ABORTED;
        procedure->after = (ms_status_t){.state = MS_DEREGISTERED};
        procedure->concluded = true;
        finding_t *finding =
            event_note(scene->event, FINDING_ABORTED, SEVERITY_USUAL, "The update is aborted: %s", reason);
        finding->clause = clause;
        finding->side = scene->event->direction == DOWNLINK ? SIDE_NETWORK : SIDE_MS;
    }
    procedure_conclude(procedure, NULL);
    procedure->superseded = true;
}

void procedure_hand_over(subscriber_t *mistaken, subscriber_t *ms)
{
    static const finding_id_t against_history[] = {FINDING_SIGNATURE_MISSING,     FINDING_SIGNATURE_MISMATCH,
                                                   FINDING_OLD_RAI_MISMATCH,      FINDING_PERIODIC_EARLY,
                                                   FINDING_RETRY_EARLY,           FINDING_BACKOFF_IGNORED,
                                                   FINDING_UPDATE_TYPE_WRONG,     FINDING_RAU_AFTER_DEREGISTRATION,
                                                   FINDING_LLC_SEQUENCE_RESTARTED};
    procedure_t *procedure = mistaken->procedure;
    if (!procedure || procedure->response || !procedure_is_pending(procedure))
        return;
    mistaken->procedure = NULL;
    ms->procedure = procedure;
    ms->heard = mistaken->heard;
    procedure->subscriber = ms;
    procedure->attempt_counter = 0;
    procedure->sequence_restarted = false;
    for (event_t *event = procedure->first; event; event = event->next_in_procedure) {
        event->subscriber = ms;
        FOR_EACH (finding_id_t, id, against_history)
            finding_withdraw(&event->findings, *id);
    }
}
