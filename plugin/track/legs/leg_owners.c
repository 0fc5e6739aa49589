#include "track/legs/leg_owners.h"

#include "base/settings.h"
#include "facts/core_hosts.h"
#include "facts/delivery.h"
#include "facts/outcome.h"
#include "track/identity/ms.h"
#include "track/recent.h"

/* The numbers of the latest procedures, by what their Requests say. A capture with no legs does without. */
static recent_t requests;
static bool is_indexing;

void leg_owners_start(void)
{
    requests = recent_new(LONGEST_UPDATE);
    is_indexing = false;
}

uint64_t key_of_identity(uint32_t identity)
{
    return recent_key(KEY_IDENTITY, 0, ptmsi_key(identity));
}

uint64_t key_of_area(rai_t rai)
{
    return recent_key(KEY_AREA, rai_lac(rai), rai_rac(rai));
}

static uint64_t key_of_signature(rai_t rai, int64_t signature)
{
    return recent_key(KEY_SIGNATURE, (uint32_t)signature, rai);
}

static void file_under(uint64_t key, const procedure_t *procedure)
{
    *(uint32_t *)recent_add(&requests, key, sizeof(uint32_t)) = procedure->number;
}

void leg_owners_take_request(const procedure_t *procedure)
{
    const common_values_t *asked = &request_of(procedure)->common;
    if (!is_indexing || !procedure->request)
        return;
    if (procedure->opening.identity)
        file_under(key_of_identity(procedure->opening.identity), procedure);
    if (asked->signature != ABSENT)
        file_under(key_of_signature(asked->rai, asked->signature), procedure);
    if (procedure->scope != SCOPE_INTRA_SGSN || procedure->scope_by_accept)
        file_under(key_of_area(asked->rai), procedure);
}

static void begin_indexing(void)
{
    if (is_indexing)
        return;
    is_indexing = true;
    for (const procedure_t *procedure = procedure_from(0); procedure; procedure = procedure_from(procedure->number + 1))
        if (ABS(clock_now() - procedure->last->at.time) <= LONGEST_UPDATE)
            leg_owners_take_request(procedure);
}

nanos_t confirmation_time(void)
{
    return latest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3350);
}

/* What comes before the Request is not the update's if the MS had an answer to something else in between. */
static bool is_too_early(const procedure_t *procedure, moment_t at)
{
    const history_t *history = procedure->history;
    return at.time < procedure->request->at.time - LAG || before(at, history->registration.state_changed) ||
           before(at, history->last_attempt.response);
}

bool is_under_way(const procedure_t *procedure, moment_t at, nanos_t after)
{
    if (!procedure || !procedure->request || is_too_early(procedure, at))
        return false;
    if (procedure->response && !asked_since_answer(procedure))
        return elapsed(procedure->last_response->at, at) <= after;
    if (procedure->closing.concluded)
        return at.time - procedure->closing.stopped_at <= after - LAG;
    nanos_t attempt = latest_expiry(MAX_TRANSMISSIONS * stretched(procedure, settings.t3330));
    if (has_ciphered_answer(procedure))
        attempt = MAX(after, elapsed(procedure->last_request->at, procedure->last->at) + after);
    return elapsed(procedure->last_request->at, at) <= attempt;
}

/* After the answer, the same identity may be asked for by the node that the MS has gone on to. */
static bool may_fetch_context(const procedure_t *procedure, moment_t at)
{
    bool may_lag =
        procedure && procedure->scope != SCOPE_INTRA_SGSN && !procedure_leg(procedure, NODE_OLD_SGSN).last_answer;
    return is_under_way(procedure, at, may_lag ? LAG : 0);
}

/* With another old RAI it may be another MS, unless the signature agrees or neither has one. */
static procedure_t *owner_by_identity(const leg_pdu_t *pdu)
{
    procedure_t *by_signature = NULL;
    FOR_EACH_RECENT (const uint32_t, number, &requests, key_of_identity((uint32_t)pdu->message->identity)) {
        procedure_t *procedure = procedure_at(*number);
        if (!may_fetch_context(procedure, pdu->at))
            continue;
        if (request_of(procedure)->common.rai == pdu->message->rai)
            return procedure;
        if (!by_signature && !procedure->response && request_of(procedure)->common.signature == pdu->message->signature)
            by_signature = procedure;
    }
    return by_signature;
}

procedure_t *owner_of_context_request(const leg_pdu_t *pdu)
{
    const leg_message_t *message = pdu->message;
    begin_indexing();
    procedure_t *procedure = message->identity != ABSENT ? owner_by_identity(pdu) : NULL;
    if (procedure)
        return procedure;
    const uint32_t *signer = recent_find(&requests, key_of_signature(message->rai, message->signature));
    procedure = signer && message->identity != ABSENT ? procedure_at(*signer) : NULL;
    if (is_under_way(procedure, pdu->at, 0) && procedure->scope != SCOPE_INTER_SGSN)
        return procedure;
    procedure = ms_procedure(ms_by_imsi(message->imsi));
    return is_under_way(procedure, pdu->at, 0) ? procedure : NULL;
}

procedure_t *unfinished_update_of(const leg_pdu_t *pdu)
{
    FOR_EACH_RECENT (const uint32_t, number, &requests, key_of_identity((uint32_t)pdu->message->identity)) {
        procedure_t *procedure = procedure_at(*number);
        if (is_under_way(procedure, pdu->at, confirmation_time()) && !procedure->complete &&
            request_of(procedure)->common.rai == pdu->message->rai)
            return procedure;
    }
    return NULL;
}

/* An SGSN looks the area up at once, and again if it gets no address. Many MSs may come from there. */
procedure_t *owner_of_lookup(const leg_pdu_t *pdu)
{
    procedure_t *nearest = NULL;
    procedure_t *retrying = NULL;
    begin_indexing();
    FOR_EACH_RECENT (const uint32_t, number, &requests, key_of_area(pdu->message->rai)) {
        procedure_t *procedure = procedure_at(*number);
        if (procedure && elapsed(procedure->first->at, pdu->at) > confirmation_time())
            break;
        if (!is_under_way(procedure, pdu->at, LAG) ||
            host_is_foreign(pdu->carrier->from.host, procedure->peers->sgsn, NODE_DNS))
            continue;
        const leg_t lookup = procedure_leg(procedure, NODE_DNS);
        const event_t *context_request = procedure_leg(procedure, NODE_OLD_SGSN).first;
        if (context_request && context_request->at.time < pdu->at.time && !is_rerouted(procedure))
            continue;
        if (lookup.first && !retrying && (lookup.unanswered || lookup.refusal || !procedure->response))
            retrying = procedure;
        else if (!lookup.first &&
                 (!nearest || distance(procedure->last->at, pdu->at) < distance(nearest->last->at, pdu->at)))
            nearest = procedure;
    }
    return nearest && (!retrying || distance(nearest->last->at, pdu->at) <= LAG) ? nearest : retrying;
}

/* An SGSN may tell the gsmSCF of the update only when it has the Complete. */
static bool may_yet_report(const procedure_t *procedure, moment_t at)
{
    return procedure && procedure_complete_is_due(procedure) &&
           (!procedure->complete || elapsed(procedure->complete->at, at) <= LAG);
}

procedure_t *owner_by_subscriber(const leg_pdu_t *pdu, imsi_t imsi)
{
    step_t step = pdu->message->step;
    const ms_t *ms = imsi ? ms_by_imsi(imsi) : ms_by_imei(pdu->message->imei);
    const procedure_t *procedure = ms_procedure(ms);
    /* The attach that follows a Reject has legs of its own. */
    if (procedure && procedure->attach.frame && before(procedure->attach, pdu->at) &&
        !procedure_leg(procedure, step_kinds[step].leg).unanswered)
        return NULL;
    bool may_trail = step == STEP_GS_TMSI_COMPLETE || step == STEP_CANCEL_LOCATION ||
                     step_kinds[step].role == ROLE_ANSWERS ||
                     (step_kinds[step].leg == NODE_SCF && may_yet_report(ms_procedure(ms), pdu->at));
    return is_under_way(ms_procedure(ms), pdu->at, may_trail ? confirmation_time() : LAG) ? ms_procedure(ms) : NULL;
}
