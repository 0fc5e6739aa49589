#include "track/legs/leg_matching.h"

#include "facts/event_log.h"
#include "track/identity/identify.h"
#include "track/legs/leg_news.h"
#include "track/legs/leg_owners.h"
#include "track/legs/leg_ties.h"
#include "track/network/peers.h"
#include "track/network/pools.h"
#include "track/recent.h"
#include "track/update/departures.h"

/* The IMSI may show only in the answer to the MS, when the SGSN has given up on a silent node. */
#define BACKLOG_TIME (32 * SECOND)

/* A message that has fitted nothing so far. Its leg_message_t follows it. */
typedef struct {
    moment_t at;
    carrier_t carrier;
    const char *sender, *receiver;
    bool taken;
} stray_t;

static recent_t backlog;

void leg_matching_start(void)
{
    backlog = recent_new(BACKLOG_TIME);
    leg_ties_start();
    leg_owners_start();
}

static bool is_reply(const leg_message_t *message)
{
    step_t step = message->step;
    return message->dialogue.receiver != ABSENT &&
           (step_kinds[step].role == ROLE_ANSWERS || (step == STEP_INSERT_DATA && message->interface == VIA_TCAP));
}

static imsi_t imsi_of(const leg_pdu_t *pdu)
{
    return pdu->message->imsi ? pdu->message->imsi : ties_session_owner(pdu);
}

static procedure_t *if_under_way(procedure_t *procedure, const leg_pdu_t *pdu, nanos_t after)
{
    return is_under_way(procedure, pdu->at, after) ? procedure : NULL;
}

static procedure_t *asker_of(const question_t *question, const leg_pdu_t *pdu)
{
    return question ? if_under_way(procedure_at(question->procedure), pdu, confirmation_time()) : NULL;
}

/* For a message that answers no question of the capture. */
static procedure_t *owner_of(const leg_pdu_t *pdu)
{
    const leg_message_t *message = pdu->message;
    if (message->step == STEP_CONTEXT_REQUEST)
        return owner_of_context_request(pdu);
    if (message->step == STEP_LOOKUP)
        return message->rai ? owner_of_lookup(pdu) : if_under_way(ties_referrer(pdu), pdu, LAG);
    if (message->interface == VIA_RANAP)
        return if_under_way(ms_procedure(identify_by_carrier(pdu->carrier)), pdu, LAG);
    if (is_reply(message) && message->step != STEP_CAMEL_INSTRUCTION)
        return NULL;
    procedure_t *tied = if_under_way(ms_procedure(ms_of(ties_tunnel_owner(pdu))), pdu, LAG);
    if (!tied && (message->step == STEP_CONTEXT_ACKNOWLEDGE ||
                  (message->interface == VIA_TCAP && message->dialogue.receiver != ABSENT)))
        tied = asker_of(ties_earlier_question(pdu), pdu);
    const ms_t *named = ms_by_imsi(imsi_of(pdu));
    return tied && (!named || named->procedure == tied->number) ? tied : owner_by_subscriber(pdu, imsi_of(pdu));
}

static bool take(const leg_pdu_t *pdu, bool is_late);

/* The oldest first, as they came. */
// NOLINTNEXTLINE(misc-no-recursion): a message wakes only those of a later step
static void retry(uint64_t key)
{
    GSList *waiting = NULL;
    FOR_EACH_RECENT (stray_t, stray, &backlog, key)
        if (!stray->taken)
            waiting = g_slist_prepend(waiting, stray);
    for (const GSList *item = waiting; item; item = item->next) {
        stray_t *stray = item->data;
        if (stray->taken)
            continue;
        stray->taken = true;
        stray->taken = take(&(leg_pdu_t){stray->at, &stray->carrier, (const leg_message_t *)(stray + 1), stray->sender,
                                         stray->receiver},
                            true);
    }
    g_slist_free(waiting);
}

// NOLINTNEXTLINE(misc-no-recursion)
static void retry_by_subscriber(const ms_t *ms)
{
    const subscriber_t *subscriber = ms_subscriber(ms);
    if (subscriber->imsi)
        retry(recent_key(KEY_IMSI, 0, subscriber->imsi));
    if (subscriber->imei)
        retry(recent_key(KEY_IMEI, 0, imei_serial(subscriber->imei)));
}

static void add_event(procedure_t *procedure, const leg_pdu_t *pdu, step_t step, leg_values_t values)
{
    const leg_message_t *message = pdu->message;
    const event_t draft = {
        .at = pdu->at, .earlier = NO_NUMBER, .type = (uint8_t)step, .kind = EVENT_LEG, .direction = DIRECTION_UNKNOWN};
    event_t *event = event_new(
        &draft, &(context_request_t){values, message->rai, message->identity, message->signature, message->imsi != 0},
        NULL);
    event_log_add(event);
    procedure_add_leg(procedure, event, &(leg_news_t){message->imsi, message->identity, &message->contexts});
}

// NOLINTNEXTLINE(misc-no-recursion)
static void take_targets(const leg_pdu_t *pdu, const procedure_t *procedure)
{
    ties_take_targets(pdu, procedure);
    FOR_EACH (uint32_t, target, pdu->message->lookup.targets)
        if (*target)
            retry(key_of_host(pdu->carrier->to.host, *target));
}

/* Returns false if it fits nothing. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool take(const leg_pdu_t *pdu, bool is_late)
{
    const leg_message_t *message = pdu->message;
    question_t *question = is_reply(message) ? ties_question_of(pdu) : NULL;
    procedure_t *procedure = asker_of(question, pdu);
    if (!procedure) {
        question = NULL;
        procedure = owner_of(pdu);
    }
    bool is_foreign = message->step == STEP_CONTEXT_REQUEST &&
                      (!procedure || message->from_mme || pools_is_foreign(procedure, pdu->carrier));
    if (is_foreign && !is_late)
        departure_on_context_request(procedure ? procedure : unfinished_update_of(pdu), pdu->carrier, pdu->at);
    if (!procedure || is_foreign)
        return procedure != NULL;

    step_t step = question && message->step == STEP_ANSWER ? question->step + 1 : message->step;
    const carrier_t *carrier = pdu->carrier;
    bool to_far_end = step_kinds[step].to == step_kinds[step].leg;
    /* An answer may return through the mate STP. But a pool's member passes a context request on to the one who
     * refuses. */
    bool is_from_asked =
        question && step_kinds[step].role == ROLE_ANSWERS && !(step == STEP_CONTEXT_RESPONSE && message->refusal.kind);
    leg_values_t values = {.node = to_far_end      ? pdu->receiver
                                   : is_from_asked ? question->asked_name
                                                   : pdu->sender,
                           .refusal = message->refusal,
                           .from = carrier->has_point_codes ? carrier->from.node : carrier->from.host,
                           .to = carrier->has_point_codes ? carrier->to.node : carrier->to.host,
                           .nsapis = message->nsapis,
                           .bars = message->bars,
                           .has_vectors = message->keys.spare_count > 0 || message->challenges.count > 0,
                           .has_quintuplets = message->keys.spares[0].has_ck,
                           .is_inconclusive = message->lookup.is_inconclusive,
                           .withdraws = message->withdraws,
                           .snapped = message->snapped};
    bool asks = step_kinds[step].role == ROLE_ASKS || step == STEP_INSERT_DATA || step == STEP_CANCEL_LOCATION ||
                step == STEP_CAMEL_NOTIFICATION;
    asks &= message->dialogue.sender != ABSENT;
    if (asks) {
        values.is_repeat = !ties_take_question(pdu, procedure);
    } else if (question) {
        values.nsapis = values.nsapis ? values.nsapis : question->nsapis;
        values.is_repeat = question->answered;
        question->answered = true;
    }
    add_event(procedure, pdu, step, values);
    leg_news_take(procedure, pdu, step);

    if (asks && !values.is_repeat)
        retry(key_for_answers(pdu));
    if (step == STEP_LOOKUP_RESPONSE)
        take_targets(pdu, procedure);
    if (step == STEP_CONTEXT_RESPONSE) {
        ties_take_tunnels(pdu, procedure);
        for (unsigned i = 0; i < message->tunnel_count; i++)
            retry(key_of_tunnel(pdu, message->tunnels[i].teid));
        retry_by_subscriber(ms_of(procedure->subscriber));
    }
    return true;
}

/* That of the one thing whose coming may make it fit, or 0. */
static uint64_t awaited_key(const leg_pdu_t *pdu)
{
    const leg_message_t *message = pdu->message;
    if (is_reply(message))
        return key_of_question(pdu);
    if (message->step == STEP_CONTEXT_REQUEST && message->identity != ABSENT)
        return key_of_identity((uint32_t)message->identity);
    if (message->step == STEP_LOOKUP)
        return message->rai ? key_of_area(message->rai) : key_of_host(pdu->carrier->from.host, message->lookup.name);
    if (imsi_of(pdu))
        return recent_key(KEY_IMSI, 0, imsi_of(pdu));
    if (message->tunnel > 0)
        return key_of_tunnel(pdu, (uint32_t)message->tunnel);
    return message->imei ? recent_key(KEY_IMEI, 0, imei_serial(message->imei)) : 0;
}

void leg_matching_take(const carrier_t *carrier, const leg_message_t *message, moment_t at)
{
    const leg_pdu_t *pdu = &(leg_pdu_t){at, carrier, message, peer_name(carrier, carrier->from, ""),
                                        peer_name(carrier, carrier->to, is_reply(message) ? "" : message->title)};
    ties_take_session(pdu);
    leg_news_take_standing(pdu);
    if (message->step == STEP_PURGE || take(pdu, false))
        return;
    leg_news_take_stray(pdu);
    uint64_t key = awaited_key(pdu);
    if (!key)
        return;
    stray_t *stray = recent_add(&backlog, key, sizeof *stray + pdu->message->size);
    *stray = (stray_t){pdu->at, *pdu->carrier, pdu->sender, pdu->receiver, false};
    stray->carrier.from.address = stray->carrier.to.address = NULL;
    memcpy(stray + 1, pdu->message, pdu->message->size);
}

void leg_matching_drop_frame(uint32_t frame)
{
    uint32_t age = 0;
    for (stray_t *stray = recent_by_age(&backlog, 0); stray && stray->at.frame == frame;
         stray = recent_by_age(&backlog, ++age))
        stray->taken = true;
}

void leg_matching_retry(const ms_t *ms)
{
    const procedure_t *procedure = ms_procedure(ms);
    if (recent_is_empty(&backlog) || !procedure || !procedure->request)
        return;
    if (procedure->last == procedure->last_request) {
        retry(key_of_area(request_of(procedure)->common.rai));
        retry(key_of_identity(procedure->opening.identity));
    }
    retry_by_subscriber(ms_of(procedure->subscriber));
}
