#include "facts/procedure.h"

#include "base/numbered.h"

static const history_t no_history = {.registration = REGISTRATION_UNKNOWN};
static numbered_t procedures;

void procedures_start(void)
{
    procedures = (numbered_t){0};
}

procedure_t *procedure_at(uint32_t number)
{
    return numbered_at(&procedures, number);
}

procedure_t *procedure_from(uint32_t number)
{
    for (number = MAX(number, procedures.first); number < procedures.end; number++)
        if (procedure_at(number))
            return procedure_at(number);
    return NULL;
}

procedure_t *procedure_new(event_t *first, const venue_t *venue)
{
    procedure_t *procedure = wmem_new(wmem_file_scope(), procedure_t);
    *procedure = (procedure_t){
        .subscriber = venue->subscriber,
        .link = venue->link,
        .legs = &no_legs,
        .history = &no_history,
        .cell = venue->cell,
        .timers = venue->timers,
        .cell_id = venue->cell_id,
        .number = numbered_add(&procedures, procedure),
        .access = first->access,
        .counter_sure = true,
        .emergency = venue->emergency,
    };
    procedure_add(procedure, first);
    return procedure;
}

void procedure_set_unsure(procedure_t *procedure, const event_t *from)
{
    if (!procedure->unsure_from)
        procedure->unsure_from = from->at.frame;
}

void procedure_add(procedure_t *procedure, event_t *event)
{
    if (event->procedure)
        return;
    event_join(event, procedure, procedure->last);
    if (!procedure->first)
        procedure->first = event;
    procedure->last = event;
    if (is_duplicate(event))
        return;
    if (event->damaged && !procedure->damaged_from)
        procedure->damaged_from = event->at.frame;
    if (event->guessed)
        procedure_set_unsure(procedure, event);
}

/* A message that the procedure waited for shows that a release did not end it. */
static void add_awaited(procedure_t *procedure, event_t *event, part_t part)
{
    procedure_add(procedure, event);
    event_set_part(event, part);
    if (procedure->stop == STOP_RELEASE)
        procedure->stop = STOP_NONE;
}

void procedure_add_request(procedure_t *procedure, event_t *event, const opening_t *opening)
{
    add_awaited(procedure, event, PART_REQUEST);
    procedure->request = procedure->last_request = event;
    procedure->requests = 1;
    if (opening->history)
        procedure->history = wmem_memdup(wmem_file_scope(), opening->history, sizeof *opening->history);
    procedure->identity = opening->identity;
    procedure->attempt_counter = opening->attempt_counter;
    procedure->counter_sure = opening->counter_sure;
    procedure->mapped = opening->mapped;
    procedure->from_iu = opening->from_iu;
}

void procedure_add_repeated_request(procedure_t *procedure, event_t *event, int32_t cell_id, bool in_a_row)
{
    const event_t *last = procedure->last_request;
    unsigned run = in_a_row ? MAX(last->remarks->repetition.run, 1) + 1U : 1;
    add_awaited(procedure, event, PART_REPEATED_REQUEST);
    event_set_repetition(event, (repetition_t){last, procedure->last_response, cell_id, (uint16_t)MIN(run, UINT16_MAX),
                                               procedure->ciphered && !procedure->response});
    procedure->requests += procedure->requests < UINT16_MAX;
    procedure->last_request = event;
}

static void count_answer(procedure_t *procedure, const event_t *event)
{
    procedure->answers += procedure->answers < UINT16_MAX;
    procedure->last_response = event;
}

void procedure_add_answer(procedure_t *procedure, event_t *event, const answer_setting_t *setting)
{
    add_awaited(procedure, event, PART_ANSWER);
    count_answer(procedure, event);
    procedure->response = event;
    procedure->setting = *setting;
    if (procedure->scope == SCOPE_UNKNOWN && setting->from_same_sgsn)
        procedure->scope = SCOPE_INTRA_SGSN;
}

void procedure_add_repeated_answer(procedure_t *procedure, event_t *event)
{
    const event_t *last = procedure->last_response;
    add_awaited(procedure, event, PART_REPEATED_ANSWER);
    count_answer(procedure, event);
    int unprompted = procedure->answers - MAX(procedure->requests, 1);
    event_set_repetition(event, (repetition_t){.previous = last, .run = (uint16_t)MAX(unprompted, 0)});
}

void procedure_add_complete(procedure_t *procedure, event_t *event)
{
    add_awaited(procedure, event, PART_COMPLETE);
    procedure->complete = event;
}

void procedure_add_ciphered(procedure_t *procedure, event_t *event)
{
    bool answers = event->direction == DOWNLINK;
    add_awaited(procedure, event, answers ? PART_CIPHERED_ANSWER : PART_CIPHERED_COMPLETE);
    procedure->ciphered |= answers;
    procedure->maybe_lost |= !answers;
}

static void stop(procedure_t *procedure, stop_t cause)
{
    if (procedure->stop != STOP_NONE)
        return;
    procedure->stop = (uint8_t)cause;
    procedure->stopped_at = clock_latest_since(procedure->last->at.frame);
}

void procedure_add_abort(procedure_t *procedure, event_t *event)
{
    add_awaited(procedure, event, PART_ABORT);
    stop(procedure, STOP_ABORT);
}

void procedure_add_leg(procedure_t *procedure, event_t *event, const leg_news_t *news)
{
    if (procedure->legs == &no_legs)
        procedure->legs = wmem_memdup(wmem_file_scope(), &no_legs, sizeof no_legs);
    procedure_add(procedure, event);
    legs_take((legs_t *)procedure->legs, event, news);
    if (event->type == STEP_CONTEXT_REQUEST && procedure->scope != SCOPE_INTER_SGSN) {
        event_set_part(event, PART_CONTEXT_REQUEST);
        procedure->scope = SCOPE_INTER_SGSN;
    }
    procedure->from_iu |= event->type == STEP_SRNS_CONTEXT_RESPONSE;
}

void procedure_set_timers(procedure_t *procedure, timers_t timers)
{
    procedure->timers = timers;
}

void procedure_set_attach(procedure_t *procedure, event_t *attach, bool guessed)
{
    procedure->attach_frame = attach->at.frame;
    procedure->attach_guessed = guessed;
    event_set_reject(attach, procedure->response->at.frame);
}

void procedure_set_maybe_lost(procedure_t *procedure)
{
    procedure->maybe_lost = true;
}

void procedure_set_sequence_restarted(procedure_t *procedure)
{
    procedure->sequence_restarted = true;
}

static void drop_history(procedure_t *procedure)
{
    if (procedure->history != &no_history)
        wmem_free(wmem_file_scope(), (void *)procedure->history);
    procedure->history = &no_history;
}

void procedure_set_subscriber(procedure_t *procedure, const subscriber_t *subscriber)
{
    drop_history(procedure);
    procedure->subscriber = subscriber;
    procedure->attempt_counter = 0;
    procedure->sequence_restarted = false;
}

void procedure_release(procedure_t *procedure, bool was_pending)
{
    procedure->released = true;
    if (was_pending)
        stop(procedure, STOP_RELEASE);
}

void procedure_conclude(procedure_t *procedure, const sequel_t *sequel)
{
    if (procedure->concluded)
        return;
    procedure->concluded = true;
    stop(procedure, sequel ? STOP_NEXT_REQUEST : STOP_OTHER_PROCEDURE);
    procedure->progressed = sequel && sequel->progressed;
    procedure->moved = sequel && sequel->moved;
    procedure->maybe_lost |= procedure->progressed && !procedure->response;
}

void procedure_supersede(procedure_t *procedure)
{
    procedure->superseded = true;
}

void procedure_free(procedure_t *procedure)
{
    numbered_remove(&procedures, procedure->number);
    for (const event_t *event = procedure->first, *next = NULL; event; event = next) {
        next = event->next_in_procedure;
        event_free(event);
    }
    drop_history(procedure);
    if (procedure->legs != &no_legs)
        wmem_free(wmem_file_scope(), (void *)procedure->legs);
    wmem_free(wmem_file_scope(), procedure);
}
