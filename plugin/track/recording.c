#include "track/recording.h"

#include "facts/event_log.h"
#include "track/identity/cells.h"
#include "track/identity/identify.h"
#include "track/identity/temporary_ids.h"
#include "track/quality/duplicates.h"
#include "track/quality/links.h"
#include "track/update/receipt.h"
#include "track/update/rerouting.h"

event_t draft_event(const carrier_t *carrier, event_kind_t kind, direction_t direction)
{
    return (event_t){
        .at = moment_now(),
        .earlier = NO_NUMBER,
        .link = link_of(carrier),
        .way = way_of(carrier),
        .bvci = carrier->bvci,
        .tlli = carrier->tlli,
        .kind = kind,
        .direction = direction,
        .access = carrier->access,
        .trust = carrier->trust,
        .has_tlli = carrier->naming == NAMED_BY_TLLI,
        .in_llc = carrier->sequence != ABSENT,
        .cipher_bit = carrier->cipher_bit,
        .has_mac = carrier->has_mac,
        .deciphered = carrier->deciphered,
        .may_be_rerouted = carrier->redirection == REDIRECTION_ATTEMPT,
        .names_old_tlli = carrier->old_tlli != 0,
        .damaged = carrier->damaged,
        .direct = carrier->direct,
    };
}

const void *values_to_keep(const event_t *draft, const gmm_values_t *values, const other_values_t *others)
{
    if (draft->type == RAU_REQUEST)
        return &values->request;
    if (draft->type == RAU_COMPLETE)
        return &values->complete;
    return is_rau(draft->type) ? (const void *)&values->answer : others;
}

static event_t *make_lasting(const event_t *draft, const gmm_values_t *values, const uint8_t *octets)
{
    const other_values_t others = {values->answer.cause, (int8_t)values->kind, values->imsi != 0};
    return event_new(draft, values_to_keep(draft, values, &others), octets);
}

event_t *record_alone(const event_t *draft, const gmm_values_t *values, const uint8_t *octets)
{
    event_t *event = make_lasting(draft, values, octets);
    event_log_add(event);
    return event;
}

event_t *record_notice(const ms_t *ms, const carrier_t *carrier, moment_t at, notice_t notice)
{
    const event_t draft = {
        .subscriber = ms_subscriber(ms),
        .link = link_of(carrier),
        .way = way_of(carrier),
        .at = at,
        .earlier = NO_NUMBER,
        .type = (uint8_t)notice,
        .kind = EVENT_NOTICE,
        .access = carrier->naming == NAMED_BY_TLLI ? ACCESS_GB : carrier->access,
        .direction = notice_kinds[notice].direction,
    };
    event_t *event = event_new(&draft, &(other_values_t){.cause = (int16_t)carrier->cause}, NULL);
    event_log_add(event);
    return event;
}

static void may_have_missed(ms_t *ms)
{
    procedure_t *procedure = ms_procedure(ms_root(ms));
    if (procedure)
        procedure_observe(procedure, SEEN_MISSING_MESSAGE);
}

static void finish_draft(event_t *draft, const carrier_t *carrier, const connection_t *connection)
{
    if (draft->direction == DIRECTION_UNKNOWN)
        draft->direction = connection_direction(connection, carrier);
    draft->path = path_make(carrier, draft->in_llc ? (uint32_t)carrier->sequence : connection_reference(connection));
    draft->guessed = connection && connection->guessed;
    if (connection && connection->secured && carrier->signal != SIGNAL_OPEN)
        draft->integrity = INTEGRITY_ON;
    else if (connection && (connection->opening_seen || connection->confirmation_seen) && !connection->guessed)
        draft->integrity = INTEGRITY_OFF;
}

/* A Request is weighed as a whole, and some SGSNs repeat an Accept on the TLLI that it gives. */
static bool may_show_receipt(const pdu_t *pdu)
{
    return !is_message(pdu->event, RAU_REQUEST) &&
           !(pdu->event->direction == DOWNLINK && pdu->values->common.ptmsi == pdu->identity);
}

static void note_restart(const pdu_t *pdu, int earlier)
{
    procedure_t *procedure = pdu->event->procedure ? procedure_at(pdu->event->procedure->number) : NULL;
    if (earlier == ABSENT || !procedure || has_seen(procedure, SEEN_SEQUENCE_RESTART))
        return;
    procedure_observe(procedure, SEEN_SEQUENCE_RESTART);
    event_set_sequence_restart(pdu->event, earlier);
}

static void note_reply(const pdu_t *pdu)
{
    const event_t *reply = pdu->event;
    const event_t *request =
        reply->procedure && reply->direction == DOWNLINK ? procedure_presented(reply->procedure) : NULL;
    if (request && request->link && reply->link && request->link != reply->link)
        link_take_reply(link_of(pdu->carrier), request->link);
}

pdu_t record_and_follow(pdu_t pdu, void (*step)(const pdu_t *pdu))
{
    const carrier_t *carrier = pdu.carrier;
    event_t *draft = pdu.event;
    connection_t *connection = connection_for(carrier, draft->type, may_have_missed);
    finish_draft(draft, carrier, connection);
    if (carrier->naming == NAMED_BY_TLLI)
        pdu.identity = tlli_key(carrier->tlli);
    else if (draft->direction == UPLINK)
        pdu.identity = pdu.values->common.ptmsi;
    if (!pdu.ms)
        pdu.ms = identify_sender(&pdu, connection);
    if (connection && connection->relocated)
        ms_add_sign(pdu.ms, SIGN_HANDED_OVER);
    draft->subscriber = ms_subscriber(pdu.ms);
    draft->earlier = pdu.ms->last_event;
    const sequence_step_t sequence = sequence_step(&pdu.ms->sequence, carrier);
    draft->uplink_sequence = sequence.uplink;
    pdu.event = make_lasting(draft, pdu.values, pdu.octets);
    pdu.number = event_log_add(pdu.event);

    const event_t *original = duplicate_of(pdu.ms, &pdu);
    if (original && rerouting_repeats(&pdu, original))
        original = NULL;
    if (original) {
        event_set_original(pdu.event, original);
        if (pdu.event->link && pdu.event->link != original->link)
            link_take_copy(link_of(carrier));
        if (original->procedure)
            procedure_add(procedure_at(original->procedure->number), pdu.event);
    } else {
        receipt_take_sequence(pdu.ms, carrier, sequence);
        if (may_show_receipt(&pdu))
            receipt_take_identity(pdu.ms, carrier, pdu.identity);
        temporary_ids_take_message(&pdu);
        if (step)
            step(&pdu);
        note_restart(&pdu, sequence.restarted_after);
        if (sequence.ignores_reset && pdu.event->part == PART_REPEATED_REQUEST)
            procedure_observe(ms_procedure(pdu.ms), SEEN_RESET_IGNORED);
        if (pdu_opens(&pdu))
            cell_take_request(&pdu);
        note_reply(&pdu);
        ms_take_message(&pdu);
    }
    if (connection)
        connection_carried(connection, &pdu);
    return pdu;
}
