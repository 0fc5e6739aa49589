#include "track/core.h"

#include "base/settings.h"
#include "rules/rules.h"
#include "track/clock.h"
#include "track/events.h"
#include "track/procedure.h"
#include "track/subscriber.h"
#include "track/tracker.h"

/* A tap on another link may be this far behind, and a gateway may be told just after the Accept. */
#define LAG (2 * SECOND)

typedef enum {
    KEY_DIALOGUE,
    KEY_TUNNEL
} key_kind_t;

/* A request that waits for its answer, or a tunnel that a later message will address. */
typedef struct {
    uint64_t key;
    procedure_t *procedure;
    step_t step;
    int nsapi;
} tie_t;

static wmem_map_t *ties;
/* The latest Requests, by old RAI and signature. A collision loses only a last resort. */
static procedure_t *by_signature[8191];

void core_start(void)
{
    ties = wmem_map_new(wmem_file_scope(), wmem_int64_hash, g_int64_equal);
    memset(by_signature, 0, sizeof by_signature);
}

static procedure_t **signature_slot(rai_t rai, int64_t signature)
{
    return &by_signature[(rai + (uint64_t)signature) % G_N_ELEMENTS(by_signature)];
}

void core_expect(procedure_t *procedure)
{
    const common_values_t *asked = &procedure->asked.common;
    if (asked->signature != ABSENT)
        *signature_slot(asked->rai, asked->signature) = procedure;
}

static uint64_t tie_key(key_kind_t kind, interface_t interface, uint32_t owner, uint32_t peer, int64_t number)
{
    const uint32_t parts[] = {kind, interface, owner, peer};
    return (uint64_t)digest_add(DIGEST_START, parts, sizeof parts) << 32 | (uint32_t)number;
}

/* GTP numbers its requests for each pair of hosts. A TCAP identity is its node's alone. */
static uint64_t dialogue_key(const leg_message_t *message, endpoint_t asker, endpoint_t other, int64_t number)
{
    if (message->interface == VIA_MAP)
        return tie_key(KEY_DIALOGUE, VIA_MAP, asker.node, 0, number);
    return tie_key(KEY_DIALOGUE, message->interface, asker.host, other.host, number);
}

static void tie(uint64_t key, procedure_t *procedure, const leg_message_t *message)
{
    tie_t *entry = wmem_map_lookup(ties, &key);
    if (!entry) {
        entry = wmem_new(wmem_file_scope(), tie_t);
        entry->key = key;
        wmem_map_insert(ties, &entry->key, entry);
    }
    *entry = (tie_t){key, procedure, message->step, (int)message->nsapi};
}

/* Whether a message now can be the work of this procedure. Some follow the answer by as much as `after`. */
static bool is_under_way(const procedure_t *procedure, nanos_t after)
{
    if (!procedure || !procedure->request)
        return false;
    if (procedure->response)
        return ABS(clock_now() - procedure->response->stamp) <= after;
    nanos_t attempt = latest_expiry(MAX_TRANSMISSIONS * stretched(procedure, settings.t3330));
    if (procedure->outcome == OUTCOME_CIPHERED)
        attempt = MAX(after, procedure->last->stamp - procedure->last_request->stamp + after);
    return !procedure->concluded && ABS(clock_now() - procedure->last_request->stamp) <= attempt;
}

static nanos_t confirmation_time(void)
{
    return latest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3350);
}

static const tie_t *find_tie(uint64_t key, nanos_t after)
{
    const tie_t *entry = wmem_map_lookup(ties, &key);
    return entry && is_under_way(entry->procedure, after) ? entry : NULL;
}

static procedure_t *procedure_of(const subscriber_t *ms, nanos_t after)
{
    return ms && is_under_way(ms->procedure, after) ? ms->procedure : NULL;
}

static bool asked_with_rai(const subscriber_t *ms, const void *message)
{
    return procedure_of(ms, 0) && ms->procedure->asked.common.rai == ((const leg_message_t *)message)->rai;
}

/* With another old RAI it may be another MS, unless the signature agrees or neither has one. */
static bool asked_with_signature(const subscriber_t *ms, const void *message)
{
    return procedure_of(ms, 0) && ms->procedure->asked.common.signature == ((const leg_message_t *)message)->signature;
}

static procedure_t *find_by_context_request(const leg_message_t *message)
{
    if (message->identity != ABSENT) {
        uint32_t key = ptmsi_key((uint32_t)message->identity);
        const subscriber_t *ms = subscriber_search(key, asked_with_rai, message);
        if (!ms)
            ms = subscriber_search(key, asked_with_signature, message);
        if (ms)
            return ms->procedure;
        procedure_t *signer = *signature_slot(message->rai, message->signature);
        if (is_under_way(signer, 0) && signer->scope != SCOPE_INTER_SGSN && signer->asked.common.rai == message->rai &&
            signer->asked.common.signature == message->signature)
            return signer;
    }
    return procedure_of(subscriber_by_imsi(message->imsi), 0);
}

/* Finds the procedure and, where the message answers a request, the tie that the request left. */
static procedure_t *find_procedure(const carrier_t *carrier, const leg_message_t *message, const tie_t **request)
{
    step_t step = message->step;
    bool answers = step == STEP_MAP_ANSWER || step == STEP_INSERT_DATA || step_kinds[step].role == ROLE_ANSWERS;
    const tie_t *found = NULL;
    if (step == STEP_CONTEXT_REQUEST)
        return find_by_context_request(message);
    if (message->interface == VIA_RANAP)
        return procedure_of(tracker_peek(carrier), LAG);
    if (answers && message->dialogue.receiver != ABSENT) {
        *request = find_tie(dialogue_key(message, carrier->to, carrier->from, message->dialogue.receiver),
                            confirmation_time());
        bool fits = *request && (message->interface == VIA_MAP || (*request)->step + 1 == step);
        return fits ? (*request)->procedure : NULL;
    }
    if (step == STEP_MAP_ANSWER)
        return NULL;
    if (message->tunnel > 0)
        found = find_tie(tie_key(KEY_TUNNEL, message->interface, carrier->from.host, 0, message->tunnel), LAG);
    if (!found && step == STEP_CONTEXT_ACKNOWLEDGE)
        found = find_tie(dialogue_key(message, carrier->from, carrier->to, message->dialogue.sender), LAG);
    const subscriber_t *owner = subscriber_by_imsi(message->imsi);
    if (found && (!owner || owner->procedure == found->procedure))
        return found->procedure;
    return procedure_of(owner,
                        step == STEP_GS_TMSI_COMPLETE || step == STEP_CANCEL_LOCATION ? confirmation_time() : LAG);
}

static core_t *core_of(procedure_t *procedure)
{
    if (!procedure->core) {
        procedure->core = wmem_new0(wmem_file_scope(), core_t);
        procedure->core->vlr_tmsi = ABSENT;
    }
    return procedure->core;
}

static void follow_leg(leg_t *leg, const event_t *event, const leg_message_t *message)
{
    role_t role = step_kinds[event->type].role;
    if (!leg->first)
        *leg = (leg_t){.first = event, .refusal = ABSENT, .interface = (uint8_t)message->interface};
    if (role == ROLE_ASKS) {
        leg->asked = leg->waiting = true;
    } else if (role == ROLE_ANSWERS) {
        leg->waiting = false;
        leg->last_answer = event;
        leg->refusal = (int16_t)MIN(message->refusal, INT16_MAX);
    }
}

static void take_contexts(procedure_t *procedure, const carrier_t *carrier, const leg_message_t *message)
{
    subscriber_t *ms = tracker_learn_imsi(subscriber_root(procedure->subscriber), message->imsi);
    if (message->keys.has_kc || message->keys.has_ck_and_ik)
        cipher_take_keys(subscriber_cipher(ms), &message->keys);
    if (message->contexts.known) {
        procedure->core->contexts = message->contexts;
        procedure->core->contexts_from_sgsn = true;
    }
    /* The new SGSN will address the old one, and the gateways, by these. */
    for (unsigned i = 0; i < message->tunnel_count; i++)
        tie(tie_key(KEY_TUNNEL, message->interface, carrier->to.host, 0, message->tunnels[i]), procedure, message);
}

static void take_values(scene_t *scene, const leg_message_t *message, const tie_t *request)
{
    procedure_t *procedure = scene->procedure;
    core_t *core = procedure->core;
    switch (scene->event->type) {
    case STEP_CONTEXT_REQUEST:
        if (procedure->scope != SCOPE_INTER_SGSN)
            rules_on_context_request(scene, message);
        procedure->scope = SCOPE_INTER_SGSN;
        break;
    case STEP_CONTEXT_RESPONSE:
        take_contexts(procedure, scene->carrier, message);
        break;
    case STEP_UPDATE_PDP_RESPONSE:
        if (message->refusal != ABSENT && request && request->nsapi != ABSENT)
            core->lost_nsapis |= (uint16_t)(1U << (request->nsapi & 0xF));
        break;
    case STEP_GS_ACCEPT:
        core->vlr_tmsi = message->identity;
        break;
    case STEP_SRNS_CONTEXT_RESPONSE:
        if (!core->contexts_from_sgsn)
            core->contexts = message->contexts;
        procedure->from_iu = true;
        break;
    default:
        break;
    }
}

void core_on_message(packet_info *pinfo, const carrier_t *carrier, const leg_message_t *message)
{
    const tie_t *request = NULL;
    procedure_t *procedure = find_procedure(carrier, message, &request);
    if (!procedure)
        return;
    event_t *event = event_add(pinfo, EVENT_LEG);
    event->type = (uint8_t)(message->step == STEP_MAP_ANSWER && request ? request->step + 1 : message->step);
    event->subscriber = procedure->subscriber;
    procedure_attach(procedure, event);

    const step_kind_t *kind = &step_kinds[event->type];
    follow_leg(&core_of(procedure)->legs[kind->leg], event, message);
    scene_t scene = {.event = event, .carrier = carrier, .procedure = procedure, .ceiling = SEVERITY_ERROR};
    take_values(&scene, message, request);
    bool asks = kind->role == ROLE_ASKS || message->step == STEP_INSERT_DATA || message->step == STEP_CANCEL_LOCATION;
    if (asks && message->dialogue.sender != ABSENT)
        tie(dialogue_key(message, carrier->from, carrier->to, message->dialogue.sender), procedure, message);
}

void core_on_answer(const scene_t *scene)
{
    procedure_t *procedure = scene->procedure;
    const subscriber_t *ms = scene->ms;
    const common_values_t *asked = &procedure->asked.common;
    if (procedure->scope != SCOPE_UNKNOWN || !procedure->request || procedure->asked.mapped)
        return;
    bool same_area = asked->rai && asked->rai == procedure->answer.common.rai;
    bool same_sgsn = scene->carrier->naming != NAMED_BY_SOURCE && ms->registered_by && ms->now.rai == asked->rai &&
                     ms->registering_host == scene->carrier->from.host && scene->carrier->from.host != DIGEST_START;
    if (same_area || same_sgsn)
        procedure->scope = SCOPE_INTRA_SGSN;
}

bool leg_time(const leg_t *leg, nanos_t *nanos)
{
    if (!leg->asked || !leg->last_answer)
        return false;
    *nanos = leg->last_answer->stamp - leg->first->stamp;
    return true;
}

node_t failed_leg(const procedure_t *procedure)
{
    static const node_t for_gprs[] = {NODE_OLD_SGSN, NODE_HLR, NODE_GATEWAY, NODE_VLR, NODE_RNC};
    if (!procedure->core || !outcome_is_failure(procedure->outcome) || procedure->outcome == OUTCOME_ABORTED)
        return NODE_MS;
    /* A refusal says more than silence. */
    for (int silent = 0; silent <= 1; silent++) {
        FOR_EACH (node_t, node, for_gprs) {
            const leg_t *leg = &procedure->core->legs[*node];
            bool failed = silent ? leg->waiting : leg->last_answer && leg->refusal != ABSENT;
            if (failed && (procedure->outcome != OUTCOME_RA_ONLY || *node == NODE_VLR))
                return *node;
        }
    }
    return NODE_MS;
}

sentence_t leg_failure_text(const procedure_t *procedure, node_t leg)
{
    const leg_t *failed = &procedure->core->legs[leg];
    sentence_t sentence;
    if (failed->last_answer && failed->refusal != ABSENT)
        snprintf(sentence.text, sizeof sentence.text, "%s: %s", node_name(leg),
                 refusal_label(failed->interface, (unsigned)failed->refusal).text);
    else
        snprintf(sentence.text, sizeof sentence.text, "no answer from the %s", node_name(leg));
    return sentence;
}

int pending_npdus(const core_t *core, unsigned nsapi)
{
    if (!((core->contexts.known & core->received.nsapis) >> nsapi & 1))
        return ABSENT;
    return (uint8_t)(core->contexts.send[nsapi] - core->received.numbers[nsapi]);
}
