#include "facts/procedure.h"

#include "base/lasting.h"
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

uint32_t procedures_end(void)
{
    return procedures.end;
}

procedure_t *procedure_from(uint32_t number)
{
    for (number = MAX(number, procedures.first); number < procedures.end; number++)
        if (procedure_at(number))
            return procedure_at(number);
    return NULL;
}

procedure_t *procedure_new(event_t *first, const origin_t *origin)
{
    procedure_t *procedure = lasting_alloc(sizeof *procedure);
    *procedure = (procedure_t){
        .subscriber = origin->subscriber,
        .peers = origin->peers,
        .losses = &no_losses,
        .routing = &no_routing,
        .previous = origin->previous,
        .legs = &no_legs,
        .history = &no_history,
        .cell = origin->cell,
        .timers = origin->timers,
        .cell_id = origin->cell_id,
        .number = numbered_add(&procedures, procedure),
        .opening.counter_sure = true,
        .emergency = origin->emergency,
    };
    procedure_add(procedure, first);
    return procedure;
}

const procedure_t *procedure_blank(void)
{
    static const event_t first;
    static const subscriber_t nobody;
    static const peers_t unnamed;
    static const procedure_t blank = {.subscriber = &nobody,
                                      .peers = &unnamed,
                                      .first = &first,
                                      .routing = &no_routing,
                                      .losses = &no_losses,
                                      .legs = &no_legs,
                                      .history = &no_history};
    return &blank;
}

const event_t *procedure_abort(const procedure_t *procedure)
{
    const event_t *event = procedure->closing.stop == STOP_ABORT ? procedure->first : NULL;
    while (event && event->part != PART_ABORT)
        event = event->next_in_procedure;
    return event;
}

bool procedure_was_left(const procedure_t *procedure)
{
    const event_t *abort = procedure_abort(procedure);
    return abort && abort->kind == EVENT_NOTICE && abort->type != NOTICE_IMSI_DETACH;
}

bool procedure_is_guessed(const procedure_t *procedure)
{
    const event_t *event = procedure->first;
    while (event && (!event->guessed || is_duplicate(event)))
        event = event->next_in_procedure;
    return event != NULL;
}

losses_t *procedure_losses(procedure_t *procedure)
{
    if (procedure->losses == &no_losses)
        procedure->losses = wmem_new0(lasting_scope(), losses_t);
    return (losses_t *)procedure->losses;
}

legs_t *procedure_legs(procedure_t *procedure)
{
    if (procedure->legs == &no_legs)
        procedure->legs = wmem_memdup(lasting_scope(), &no_legs, sizeof no_legs);
    return (legs_t *)procedure->legs;
}

static routing_t *own_routing(procedure_t *procedure)
{
    if (procedure->routing == &no_routing)
        procedure->routing = wmem_new0(lasting_scope(), routing_t);
    return (routing_t *)procedure->routing;
}

/* Whatever comes next shows that the RAN has not given up. */
static void go_on_routing(procedure_t *procedure)
{
    if (is_refused_by_all(procedure)) {
        procedure->response = procedure->last_response = NULL;
        procedure->answers = 0;
    }
    if (procedure->routing != &no_routing)
        routing_set_handed_back(own_routing(procedure), NULL);
}

static void append(procedure_t *procedure, event_t *event)
{
    event_join(event, procedure, procedure->last);
    bool is_late = procedure->last && (event->kind == EVENT_LEG || event->kind == EVENT_NOTICE) &&
                   before(event->at, procedure->last->at);
    if (!is_late && event->part != PART_OTHER_TRAFFIC)
        procedure->last = event;
}

void procedure_add(procedure_t *procedure, event_t *event)
{
    if (event->procedure)
        return;
    append(procedure, event);
    if (!procedure->first)
        procedure->first = event;
}

static void add_awaited(procedure_t *procedure, event_t *event, part_t part)
{
    procedure_add(procedure, event);
    event_set_part(event, part);
    procedure->parts |= 1U << part;
    closing_resume(&procedure->closing);
}

void procedure_add_request(procedure_t *procedure, event_t *event, opening_t opening)
{
    add_awaited(procedure, event, PART_REQUEST);
    procedure->request = procedure->last_request = event;
    procedure->requests = 1;
    procedure->opening = opening;
    if (opening.from_same_sgsn)
        procedure->scope = SCOPE_INTRA_SGSN;
}

void procedure_add_repeated_request(procedure_t *procedure, event_t *event, int32_t cell_id, bool in_a_row)
{
    const event_t *last = procedure->last_request;
    go_on_routing(procedure);
    if (procedure->routing != &no_routing)
        *own_routing(procedure) = no_routing;
    bool after_failure = before(last->at, procedure->losses->reported);
    unsigned run = in_a_row && !after_failure ? MAX(last->remarks->repetition.run, 1) + 1U : 1;
    add_awaited(procedure, event, PART_REPEATED_REQUEST);
    event_set_repetition(event, (repetition_t){last, procedure->last_response, cell_id, (uint16_t)MIN(run, UINT16_MAX),
                                               has_ciphered_answer(procedure) && !procedure->response, after_failure});
    procedure->requests += procedure->requests < UINT16_MAX;
    procedure->last_request = event;
    if (procedure->response)
        losses_take_request(procedure_losses(procedure), procedure->answers,
                            elapsed(procedure->last_response->at, event->at) <= CROSSING);
}

void procedure_add_rerouted_request(procedure_t *procedure, event_t *event)
{
    go_on_routing(procedure);
    add_awaited(procedure, event, PART_REROUTED_REQUEST);
    closing_forget_release(&procedure->closing);
    routing_take_presentation(own_routing(procedure), event);
}

void procedure_add_hand_back(procedure_t *procedure, event_t *event, bool is_current)
{
    routing_t *routing = own_routing(procedure);
    procedure_add(procedure, event);
    procedure->parts |= 1U << PART_HANDED_BACK;
    if (event->remarks->refuses)
        routing_take_refusal(routing, event);
    if (procedure->response && !is_refused_by_all(procedure) && is_current && !asked_since_answer(procedure))
        return;
    if (is_current) {
        closing_forget_release(&procedure->closing);
        routing_set_handed_back(routing, event);
    }
    if (routing_has_failed(routing) && (!procedure->response || is_refused_by_all(procedure))) {
        procedure->response = procedure->last_response = routing->refusal;
        procedure->answers = 1;
    }
}

static void count_answer(procedure_t *procedure, const event_t *event)
{
    procedure->answers += procedure->answers < UINT16_MAX;
    procedure->last_response = event;
    if (procedure->losses->last_is_counted)
        losses_take_answer(procedure_losses(procedure));
}

void procedure_add_answer(procedure_t *procedure, event_t *event, const answer_setting_t *setting)
{
    go_on_routing(procedure);
    add_awaited(procedure, event, PART_ANSWER);
    count_answer(procedure, event);
    procedure->response = event;
    procedure->setting = *setting;
    /* Where no cell is named, only an Accept tells that the area is the old one. */
    rai_t old_rai = request_of(procedure)->common.rai;
    procedure->scope_by_accept = procedure->scope == SCOPE_UNKNOWN && !procedure->opening.mapped && old_rai &&
                                 old_rai == event->values->common.rai;
    if (procedure->scope_by_accept)
        procedure->scope = SCOPE_INTRA_SGSN;
}

void procedure_add_repeated_answer(procedure_t *procedure, event_t *event, bool starts_afresh)
{
    const event_t *last = procedure->last_response;
    unsigned run = starts_afresh ? 0 : last->remarks->repetition.run + !asked_since_answer(procedure);
    add_awaited(procedure, event, PART_REPEATED_ANSWER);
    count_answer(procedure, event);
    event_set_repetition(
        event, (repetition_t){.previous = last, .run = (uint16_t)MIN(run, UINT16_MAX), .after_failure = starts_afresh});
}

void procedure_add_complete(procedure_t *procedure, event_t *event)
{
    add_awaited(procedure, event, PART_COMPLETE);
    go_on_routing(procedure);
    procedure->complete = event;
}

void procedure_add_ciphered(procedure_t *procedure, event_t *event)
{
    bool answers = event->direction == DOWNLINK;
    add_awaited(procedure, event, answers ? PART_CIPHERED_ANSWER : PART_CIPHERED_COMPLETE);
    go_on_routing(procedure);
    if (!answers)
        procedure_observe(procedure, SEEN_MISSING_MESSAGE);
}

void procedure_add_abort(procedure_t *procedure, event_t *event)
{
    add_awaited(procedure, event, PART_ABORT);
    closing_stop(&procedure->closing, STOP_ABORT);
}

void procedure_add_other_traffic(procedure_t *procedure, event_t *event)
{
    event_set_part(event, PART_OTHER_TRAFFIC);
    procedure_add(procedure, event);
}

void procedure_add_leg(procedure_t *procedure, event_t *event, const leg_news_t *news)
{
    procedure_add(procedure, event);
    legs_take(procedure_legs(procedure), event, news);
    if (event->type == STEP_CONTEXT_REQUEST && procedure->scope != SCOPE_INTER_SGSN) {
        event_set_part(event, PART_CONTEXT_REQUEST);
        procedure->scope = SCOPE_INTER_SGSN;
    }
    procedure->opening.from_iu |= event->type == STEP_SRNS_CONTEXT_RESPONSE;
}

deviation_t **procedure_deviations(procedure_t *procedure)
{
    return (deviation_t **)&procedure->deviations;
}

void procedure_set_peers(procedure_t *procedure, const peers_t *peers)
{
    procedure->peers = peers;
}

void procedure_set_security_command(procedure_t *procedure, moment_t at)
{
    procedure->security_command = at;
}

void procedure_set_timers(procedure_t *procedure, timers_t timers)
{
    procedure->timers = timers;
}

void procedure_set_attach(procedure_t *procedure, event_t *attach, bool guessed)
{
    procedure->attach = attach->at;
    event_set_reject(attach, procedure->response->at.frame);
    procedure->observations &= ~SEEN_ATTACH_OF_LOOKALIKE;
    if (guessed)
        procedure_observe(procedure, SEEN_ATTACH_OF_LOOKALIKE);
    else
        procedure_set_receipt(procedure, attach->at);
}

static void drop_history(procedure_t *procedure)
{
    if (procedure->history != &no_history)
        lasting_free(procedure->history, sizeof no_history);
    procedure->history = &no_history;
}

void procedure_set_history(procedure_t *procedure, const history_t *history, uint32_t previous)
{
    const history_t *copy = history ? lasting_copy(history, sizeof *history) : &no_history;
    drop_history(procedure);
    procedure->history = copy;
    procedure->previous = previous;
}

void procedure_set_previous(procedure_t *procedure, const procedure_t *previous)
{
    if (procedure->previous == NO_NUMBER && previous->number < procedure->number)
        procedure->previous = previous->number;
}

void procedure_forget_previous(procedure_t *procedure)
{
    procedure->previous = NO_NUMBER;
}

void procedure_observe(procedure_t *procedure, observation_t observation)
{
    procedure->observations |= observation;
}

void procedure_set_receipt(procedure_t *procedure, moment_t at)
{
    if (!procedure->receipt.frame)
        procedure->receipt = at;
}

void procedure_set_subscriber(procedure_t *procedure, const subscriber_t *subscriber)
{
    procedure_set_history(procedure, NULL, NO_NUMBER);
    deviations_drop(procedure_deviations(procedure));
    procedure->subscriber = subscriber;
    procedure->opening.attempt_counter = 0;
    procedure->observations &= ~SEEN_SEQUENCE_RESTART;
}

void procedure_conclude(procedure_t *procedure, const next_request_t *next_request)
{
    closing_conclude(&procedure->closing, next_request, !procedure->complete);
}

void procedure_free(procedure_t *procedure)
{
    numbered_remove(&procedures, procedure->number);
    for (const event_t *event = procedure->first, *next = NULL; event; event = next) {
        next = event->next_in_procedure;
        event_free(event);
    }
    drop_history(procedure);
    deviations_drop(procedure_deviations(procedure));
    lasting_free(procedure->closing.next_request, sizeof *procedure->closing.next_request);
    if (procedure->losses != &no_losses)
        wmem_free(lasting_scope(), (void *)procedure->losses);
    if (procedure->routing != &no_routing)
        wmem_free(lasting_scope(), (void *)procedure->routing);
    if (procedure->legs != &no_legs)
        wmem_free(lasting_scope(), (void *)procedure->legs);
    lasting_free(procedure, sizeof *procedure);
}
