#include "track/legs/leg_ties.h"

#include "track/identity/ms.h"
#include "track/recent.h"

#define LONGEST_SESSION (SECOND * 24 * 3600)
/* Of CAMEL, that an MS can have at once: its own and one for each NSAPI, each under two keys. */
#define MOST_SESSIONS 24

typedef struct {
    const subscriber_t *subscriber;
    uint32_t user, host;
    uint32_t procedure; /* in which the context came */
} tunnel_tie_t;

/* Of the latest questions, so many may be the one whose version is refused. */
#define MOST_IN_FLIGHT 1024

static recent_t ties, aliases, strays, tunnels, sessions;

void leg_ties_start(void)
{
    ties = recent_new(LONGEST_UPDATE);
    aliases = recent_new(LONGEST_UPDATE);
    strays = recent_new(LONGEST_UPDATE);
    tunnels = recent_new(LONGEST_SESSION);
    sessions = recent_new(LONGEST_SESSION);
}

/* Over SCTP, Diameter's answer may come to another address, but its two identifiers are enough. */
static uint64_t dialogue_key(interface_t interface, endpoint_t asker, int64_t number)
{
    uint32_t owner = interface == VIA_TCAP ? asker.node : asker.host;
    return recent_key(interface, interface == VIA_DIAMETER ? 0 : owner, (uint64_t)number);
}

uint64_t key_of_question(const leg_pdu_t *answer)
{
    return dialogue_key(answer->message->interface, answer->carrier->to, answer->message->dialogue.receiver);
}

uint64_t key_for_answers(const leg_pdu_t *question)
{
    return dialogue_key(question->message->interface, question->carrier->from, question->message->dialogue.sender);
}

uint64_t key_of_tunnel(const leg_pdu_t *pdu, uint32_t teid)
{
    return recent_key(KEY_TUNNEL, pdu->message->interface, teid);
}

uint64_t key_of_host(uint32_t client, uint32_t name)
{
    return recent_key(KEY_REFERRAL, client, name);
}

question_t *ties_earlier_question(const leg_pdu_t *pdu)
{
    const carrier_t *carrier = pdu->carrier;
    FOR_EACH_RECENT (question_t, question, &ties, key_for_answers(pdu))
        if (pdu->message->interface == VIA_TCAP ||
            (question->asker.socket == carrier->from.socket && question->asked.host == carrier->to.host))
            return question;
    return NULL;
}

bool ties_take_question(const leg_pdu_t *pdu, const procedure_t *procedure)
{
    const leg_message_t *message = pdu->message;
    const question_t *earlier = ties_earlier_question(pdu);
    if (earlier && earlier->procedure == procedure->number && earlier->step == message->step)
        return false;
    *(question_t *)recent_add(&ties, key_for_answers(pdu), sizeof(question_t)) =
        (question_t){.procedure = procedure->number,
                     .asker = pdu->carrier->from,
                     .asked = pdu->carrier->to,
                     .asked_name = pdu->receiver,
                     .own_tunnel = message->own_tunnel,
                     .step = message->step,
                     .interface = message->interface,
                     .nsapis = message->nsapis};
    if (message->sender_title)
        *(uint64_t *)recent_add(&aliases,
                                recent_key(KEY_TITLE, message->sender_title, (uint64_t)message->dialogue.sender),
                                sizeof(uint64_t)) = key_for_answers(pdu);
    return true;
}

/* A sequence number is unique only for one port and one peer. In a pool, another member may give the answer. */
static unsigned fit(const question_t *question, const leg_pdu_t *answer)
{
    const leg_message_t *message = answer->message;
    if (message->interface == VIA_TCAP || message->interface == VIA_DIAMETER)
        return 1;
    if (message->step != STEP_ANSWER && message->step != question->step + 1)
        return 0;
    unsigned same_port = question->asker.socket == answer->carrier->to.socket;
    unsigned same_peer = question->asked.host == answer->carrier->from.host;
    if (question->own_tunnel > 0 && message->tunnel > 0)
        return question->own_tunnel == message->tunnel ? 3 + 2 * same_port + same_peer : 0;
    return same_port && (same_peer || question->step == STEP_CONTEXT_REQUEST) ? 1 + same_peer : 0;
}

/* It comes in the other version, and so need not have the question's number. */
static question_t *question_of_refused_version(const leg_pdu_t *answer)
{
    question_t *question = NULL;
    for (uint32_t age = 0; age < MOST_IN_FLIGHT && (question = recent_by_age(&ties, age)); age++)
        if (question->interface <= VIA_GTPV2 && question->interface != answer->message->interface &&
            !question->answered && question->asker.host == answer->carrier->to.host &&
            question->asked.host == answer->carrier->from.host)
            return question;
    return NULL;
}

question_t *ties_question_of(const leg_pdu_t *answer)
{
    const leg_message_t *message = answer->message;
    question_t *best = NULL;
    if (message->refusal.kind == REFUSAL_GTP_VERSION)
        return question_of_refused_version(answer);
    FOR_EACH_RECENT (question_t, question, &ties, key_of_question(answer))
        if (fit(question, answer) > (best ? fit(best, answer) : 0))
            best = question;
    /* An answer may return through the mate STP, to the same global title. */
    const uint64_t *alias = best || !message->receiver_title
                                ? NULL
                                : recent_find(&aliases, recent_key(KEY_TITLE, message->receiver_title,
                                                                   (uint64_t)message->dialogue.receiver));
    return alias ? recent_find(&ties, *alias) : best;
}

void ties_take_tunnels(const leg_pdu_t *context_response, const procedure_t *procedure)
{
    const leg_message_t *message = context_response->message;
    ms_set_transfer(ms_of(procedure->subscriber), procedure);
    for (const tunnel_t *tunnel = message->tunnels; tunnel < message->tunnels + message->tunnel_count; tunnel++)
        *(tunnel_tie_t *)recent_add(&tunnels, key_of_tunnel(context_response, tunnel->teid), sizeof(tunnel_tie_t)) =
            (tunnel_tie_t){procedure->subscriber, context_response->carrier->to.host,
                           tunnel->host ? tunnel->host : context_response->carrier->from.host, procedure->number};
}

void ties_take_targets(const leg_pdu_t *lookup_response, const procedure_t *procedure)
{
    FOR_EACH (uint32_t, target, lookup_response->message->lookup.targets)
        if (*target)
            *(uint64_t *)recent_add(&aliases, key_of_host(lookup_response->carrier->to.host, *target),
                                    sizeof(uint64_t)) = procedure->number;
}

procedure_t *ties_referrer(const leg_pdu_t *lookup)
{
    const uint64_t *number =
        recent_find(&aliases, key_of_host(lookup->carrier->from.host, lookup->message->lookup.name));
    return number ? procedure_at((uint32_t)*number) : NULL;
}

/* The SGSN may have another address towards its gateways, and a gateway another than the one announced. */
const subscriber_t *ties_tunnel_owner(const leg_pdu_t *pdu)
{
    const tunnel_tie_t *by_sender = NULL;
    if (pdu->message->tunnel <= 0)
        return NULL;
    FOR_EACH_RECENT (const tunnel_tie_t, tunnel, &tunnels, key_of_tunnel(pdu, (uint32_t)pdu->message->tunnel)) {
        if (tunnel->host == pdu->carrier->to.host)
            return tunnel->subscriber;
        if (!by_sender && tunnel->user == pdu->carrier->from.host)
            by_sender = tunnel;
    }
    return by_sender ? by_sender->subscriber : NULL;
}

/* Only the Initial DP, perhaps of a long past attach, names the subscriber. */
static uint64_t session_key(endpoint_t sgsn, int64_t reference, int64_t transaction)
{
    return reference != ABSENT ? recent_key(KEY_SESSION, sgsn.node, (uint64_t)reference)
                               : recent_key(VIA_TCAP, sgsn.node, (uint64_t)transaction);
}

void ties_take_session(const leg_pdu_t *pdu)
{
    const leg_message_t *message = pdu->message;
    if (message->step != STEP_CAMEL_TRIGGER || !message->imsi)
        return;
    const uint64_t keys[] = {session_key(pdu->carrier->from, message->session.sender, message->dialogue.sender),
                             session_key(pdu->carrier->from, ABSENT, message->dialogue.sender)};
    for (size_t i = keys[0] == keys[1]; i < G_N_ELEMENTS(keys); i++)
        *(imsi_t *)recent_add(&sessions, keys[i], sizeof(imsi_t)) = message->imsi;
}

imsi_t ties_session_owner(const leg_pdu_t *pdu)
{
    const leg_message_t *message = pdu->message;
    const imsi_t *imsi = NULL;
    if (message->step == STEP_CAMEL_TRIGGER)
        imsi =
            recent_find(&sessions, session_key(pdu->carrier->from, message->session.sender, message->dialogue.sender));
    else if (message->step == STEP_CAMEL_INSTRUCTION)
        imsi = recent_find(&sessions,
                           session_key(pdu->carrier->to, message->session.receiver, message->dialogue.receiver));
    return imsi ? *imsi : 0;
}

void ties_take_stray_question(const leg_pdu_t *pdu)
{
    *(imsi_t *)recent_add(&strays, key_for_answers(pdu), sizeof(imsi_t)) = pdu->message->imsi;
}

imsi_t ties_stray_owner(const leg_pdu_t *answer)
{
    const imsi_t *imsi = recent_find(&strays, key_of_question(answer));
    return imsi ? *imsi : 0;
}

/* A later transfer has given the MS's tunnels anew. */
static bool tunnel_stays(void *value)
{
    tunnel_tie_t *tunnel = value;
    const ms_t *ms = ms_root(ms_heir((ms_t *)tunnel->subscriber));
    tunnel->subscriber = ms ? &ms->own : NULL;
    return ms && tunnel->procedure >= ms->extras->last_transfer;
}

static GHashTable *sessions_by_imsi;

/* The oldest come first, so each counts down those that are left. */
static bool session_stays(void *imsi)
{
    unsigned left = GPOINTER_TO_UINT(g_hash_table_lookup(sessions_by_imsi, imsi));
    g_hash_table_insert(sessions_by_imsi, g_memdup2(imsi, sizeof(imsi_t)), GUINT_TO_POINTER(left - 1));
    return left <= MOST_SESSIONS;
}

void leg_ties_sweep(void)
{
    recent_sweep(&tunnels, tunnel_stays);
    sessions_by_imsi = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (uint32_t age = 0; recent_by_age(&sessions, age); age++) {
        const imsi_t *imsi = recent_by_age(&sessions, age);
        unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(sessions_by_imsi, imsi));
        g_hash_table_insert(sessions_by_imsi, g_memdup2(imsi, sizeof *imsi), GUINT_TO_POINTER(count + 1));
    }
    recent_sweep(&sessions, session_stays);
    g_hash_table_destroy(sessions_by_imsi);
}
