#include "order/cues.h"

#define NO_PAIR PAIR_KINDS
#define CONNECTIONS 4093

/* What a GMM message calls for, and what it answers. */
static const struct gmm_cues {
    bool is_known;
    pair_kind_t calls_for, answers;
    bool is_repeated; /* on a timer */
} gmm_cues[GMM_TYPE_COUNT] = {
    [RAU_REQUEST] = {true, PAIR_UPDATE, NO_PAIR, false},
    [RAU_ACCEPT] = {true, PAIR_UPDATE_COMPLETE, PAIR_UPDATE, true},
    [RAU_REJECT] = {true, NO_PAIR, PAIR_UPDATE, false},
    [RAU_COMPLETE] = {true, NO_PAIR, PAIR_UPDATE_COMPLETE, false},
    [ATTACH_REQUEST] = {true, PAIR_ATTACH, NO_PAIR, false},
    [ATTACH_ACCEPT] = {true, PAIR_ATTACH_COMPLETE, PAIR_ATTACH, true},
    [ATTACH_REJECT] = {true, NO_PAIR, PAIR_ATTACH, false},
    [ATTACH_COMPLETE] = {true, NO_PAIR, PAIR_ATTACH_COMPLETE, false},
    [DETACH_REQUEST] = {true, PAIR_DETACH, NO_PAIR, false},
    [DETACH_ACCEPT] = {true, NO_PAIR, PAIR_DETACH, false},
    [REALLOCATION_COMMAND] = {true, PAIR_REALLOCATION, NO_PAIR, false},
    [REALLOCATION_COMPLETE] = {true, NO_PAIR, PAIR_REALLOCATION, false},
    [AUTHENTICATION_REQUEST] = {true, PAIR_AUTHENTICATION, PAIR_FIRST_WORD, true},
    [AUTHENTICATION_RESPONSE] = {true, NO_PAIR, PAIR_AUTHENTICATION, false},
    [AUTHENTICATION_FAILURE] = {true, NO_PAIR, PAIR_AUTHENTICATION, false},
    [IDENTITY_REQUEST] = {true, PAIR_IDENTITY, PAIR_FIRST_WORD, true},
    [IDENTITY_RESPONSE] = {true, NO_PAIR, PAIR_IDENTITY, false},
};

/* The SGSN's reference for each of the RNC's, from the Connection Confirm. A collision only costs a sample. */
static struct connection {
    uint64_t key;
    uint32_t reference;
} connections[CONNECTIONS];
static bool has_connections;

void cues_start(void)
{
    if (has_connections)
        memset(connections, 0, sizeof connections);
    has_connections = false;
}

static cue_t *add(cues_t *cues, pair_kind_t kind, cue_role_t role, uint32_t place, uint32_t number)
{
    cue_t *cue = &cues->all[cues->count++];
    *cue = (cue_t){.key = cue_key(kind, place, number), .kind = kind, .role = role};
    return cue;
}

static uint32_t way_between(endpoint_t from, endpoint_t to)
{
    return from.socket * 31 + to.socket;
}

static void add_transport(cues_t *cues, const sighting_t *sighting)
{
    uint32_t forth = way_between(sighting->carrier.from, sighting->carrier.to);
    uint32_t back = way_between(sighting->carrier.to, sighting->carrier.from);
    if (sighting->kind == SIGHTING_SCTP && sighting->sctp.has_data)
        add(cues, PAIR_SACK, CUE_CAUSE, forth, sighting->sctp.last_tsn);
    if (sighting->kind == SIGHTING_SCTP && sighting->sctp.has_sack)
        add(cues, PAIR_SACK, CUE_EFFECT, back, sighting->sctp.acknowledged_tsn)->may_repeat = true;
    if (sighting->kind == SIGHTING_NS && sighting->ns_type == NS_ALIVE && forth != back)
        add(cues, PAIR_ALIVE, CUE_CAUSE, forth, 0);
    if (sighting->kind == SIGHTING_NS && sighting->ns_type == NS_ALIVE_ACK && forth != back)
        add(cues, PAIR_ALIVE, CUE_EFFECT, back, 0);
}

static void add_connection(cues_t *cues, const carrier_t *carrier)
{
    uint32_t nodes = carrier_nodes(carrier);
    uint64_t key = cue_key(0, nodes, (uint32_t)carrier->receiver_reference);
    if (carrier->signal == SIGNAL_OPEN)
        add(cues, PAIR_CONFIRM, CUE_CAUSE, nodes, (uint32_t)carrier->sender_reference);
    if (carrier->signal == SIGNAL_CONFIRM || carrier->signal == SIGNAL_REFUSE)
        add(cues, PAIR_CONFIRM, CUE_EFFECT, nodes, (uint32_t)carrier->receiver_reference);
    if (carrier->signal != SIGNAL_CONFIRM)
        return;
    add(cues, PAIR_FIRST_DATA, CUE_CAUSE, nodes, (uint32_t)carrier->sender_reference);
    connections[key % CONNECTIONS] = (struct connection){key, (uint32_t)carrier->sender_reference};
    has_connections = true;
}

/* An exchange that the MS begins goes by the RNC's reference, and one that the SGSN begins by the SGSN's. Then neither
 * tap needs a frame of the other to name it. ABSENT if this message does not tell. */
static int64_t reference_of(const carrier_t *carrier, direction_t sent, direction_t beginning)
{
    if (sent != beginning)
        return carrier->receiver_reference;
    if (carrier->sender_reference != ABSENT || sent == UPLINK)
        return carrier->sender_reference;
    uint64_t key = cue_key(0, carrier_nodes(carrier), (uint32_t)carrier->receiver_reference);
    return connections[key % CONNECTIONS].key == key ? (int64_t)connections[key % CONNECTIONS].reference : ABSENT;
}

/* A message of the MS or the SGSN, as the exchanges on Gb, on Iu and in a log have it in common. */
typedef struct {
    cues_t *cues;
    const carrier_t *carrier;
    const tap_t *tap;
    direction_t sent;
    uint32_t ptmsi; /* that it gives, or 0 */
    cue_t contents;
} exchange_t;

static void add_named(const exchange_t *exchange, pair_kind_t kind, cue_role_t role, uint32_t place, int64_t name)
{
    if (name == ABSENT || exchange->cues->count == MOST_CUES)
        return;
    cue_t *cue = add(exchange->cues, kind, role, place, (uint32_t)name);
    cue->digest = exchange->contents.digest;
    cue->may_repeat = exchange->contents.may_repeat;
    cue->area = kind == PAIR_UPDATE ? exchange->contents.area : 0;
}

/* `beginning`: the direction of the cause. */
static void add_step(const exchange_t *exchange, pair_kind_t kind, cue_role_t role, direction_t beginning)
{
    const carrier_t *carrier = exchange->carrier;
    if (kind == NO_PAIR)
        return;
    if (carrier->naming != NAMED_BY_TLLI) {
        add_named(exchange, kind, role, carrier_nodes(carrier),
                  carrier->naming == NAMED_BY_SOURCE ? 0 : reference_of(carrier, exchange->sent, beginning));
        return;
    }
    /* A Complete comes on the TLLI that it confirms (4.7.1.5.1). */
    uint32_t name = role == CUE_CAUSE && exchange->ptmsi ? exchange->ptmsi : tlli_key(carrier->tlli);
    if (beginning == UPLINK)
        name = carrier->old_tlli ? carrier->old_tlli : carrier->tlli;
    add_named(exchange, kind, role, digest_of_pair(carrier->from.host, carrier->to.host), name);
    /* An SGSN may answer from another address. */
    if (role != CUE_DENIAL && !tap_has_opposite(exchange->tap))
        add_named(exchange, kind, role, 0, name);
}

static bool calls_for_complete(const nas_message_t *nas)
{
    return nas->gmm.common.ptmsi || nas->gmm.answer.gives_tmsi || has_ie(&nas->gmm.common, IE_NPDU) ||
           nas->gmm.answer.asks_inter_rat;
}

static uint32_t area_of(const nas_message_t *nas, const carrier_t *carrier)
{
    rai_t rai = nas->gmm.common.rai;
    bool stays = carrier->cell ? carrier->cell == rai : nas->gmm.request.update_type == UPDATE_PERIODIC;
    return nas->type == RAU_REQUEST && stays ? 0 : (uint32_t)(rai ^ rai >> 32);
}

static void add_gmm(cues_t *cues, const sighting_t *sighting, const tap_t *tap)
{
    const nas_message_t *nas = sighting->message.nas;
    const struct gmm_cues *kinds = nas && nas->kind == NAS_GMM && !nas->ignored ? &gmm_cues[nas->type] : NULL;
    direction_t sent = sighting_direction(sighting);
    if (!kinds || !kinds->is_known || sent == DIRECTION_UNKNOWN)
        return;
    const exchange_t exchange = {.cues = cues,
                                 .carrier = &sighting->carrier,
                                 .tap = tap,
                                 .sent = sent,
                                 .ptmsi = sent == DOWNLINK ? nas->gmm.common.ptmsi : 0,
                                 .contents = {.digest = nas->digest,
                                              .may_repeat = kinds->is_repeated,
                                              .area = area_of(nas, &sighting->carrier)}};
    bool opens = nas->type == RAU_REQUEST || nas->type == ATTACH_REQUEST;
    if ((nas->type != RAU_ACCEPT && nas->type != ATTACH_ACCEPT) || calls_for_complete(nas))
        add_step(&exchange, kinds->calls_for, CUE_CAUSE, sent);
    add_step(&exchange, kinds->answers, CUE_EFFECT, sent == UPLINK ? DOWNLINK : UPLINK);
    /* One tap keeps the MS's own messages in order: a Request comes before the replies that it leads to. */
    if (opens) {
        add_step(&exchange, PAIR_FIRST_WORD, CUE_CAUSE, UPLINK);
        add_step(&exchange, nas->type == RAU_REQUEST ? PAIR_UPDATE_COMPLETE : PAIR_ATTACH_COMPLETE, CUE_DENIAL,
                 DOWNLINK);
        add_step(&exchange, PAIR_AUTHENTICATION, CUE_DENIAL, DOWNLINK);
    } else if (sent == UPLINK) {
        add_step(&exchange, nas->type == ATTACH_COMPLETE ? PAIR_ATTACH : PAIR_UPDATE, CUE_DENIAL, UPLINK);
        add_step(&exchange, PAIR_FIRST_WORD, CUE_DENIAL, UPLINK);
    }
}

static void add_ranap(cues_t *cues, const carrier_t *carrier, const tap_t *tap)
{
    if (carrier->naming != NAMED_BY_CONNECTION)
        return;
    bool commands = carrier->ranap_kind == RANAP_INITIATING;
    const exchange_t exchange = {.cues = cues, .carrier = carrier, .tap = tap, .sent = commands ? DOWNLINK : UPLINK};
    if (carrier->ranap_procedure == RANAP_SECURITY_MODE)
        add_step(&exchange, PAIR_SECURITY_MODE, commands ? CUE_CAUSE : CUE_EFFECT, DOWNLINK);
    /* A long first message follows an empty Connection Request, and its Confirm. */
    if (carrier->ranap_procedure == RANAP_INITIAL_UE_MESSAGE && carrier->signal == SIGNAL_DATA)
        add(cues, PAIR_FIRST_DATA, CUE_EFFECT, carrier_nodes(carrier), (uint32_t)carrier->receiver_reference);
}

static void add_leg(cues_t *cues, const carrier_t *carrier, const leg_message_t *leg)
{
    uint32_t subject = leg->interface + (uint32_t)(leg->interface == VIA_DNS ? leg->rai : 0);
    uint32_t asked = subject + carrier->from.host * 31 + carrier->to.host;
    uint32_t answered = subject + carrier->to.host * 31 + carrier->from.host;
    dialogue_t dialogue = leg->dialogue;
    if (leg->interface == VIA_GS)
        dialogue.sender = dialogue.receiver = (uint32_t)leg->imsi;
    role_t role = step_kinds[leg->step].role;
    bool hlr_asks = leg->step == STEP_INSERT_DATA || leg->step == STEP_CANCEL_LOCATION;
    if ((role == ROLE_ASKS || hlr_asks) && dialogue.sender != ABSENT)
        add(cues, PAIR_DIALOGUE, CUE_CAUSE, asked, (uint32_t)dialogue.sender);
    if ((role == ROLE_ANSWERS || (hlr_asks && leg->interface == VIA_TCAP)) && dialogue.receiver != ABSENT)
        add(cues, PAIR_DIALOGUE, CUE_EFFECT, answered, (uint32_t)dialogue.receiver)->may_repeat =
            leg->interface == VIA_TCAP;
    if (leg->step == STEP_CONTEXT_RESPONSE)
        add(cues, PAIR_ACKNOWLEDGEMENT, CUE_CAUSE, asked, (uint32_t)dialogue.sender);
    if (leg->step == STEP_CONTEXT_ACKNOWLEDGE)
        add(cues, PAIR_ACKNOWLEDGEMENT, CUE_EFFECT, answered, (uint32_t)dialogue.receiver);
}

void cues_of(cues_t *cues, const sighting_t *sighting, const tap_t *tap)
{
    const carrier_t *carrier = &sighting->carrier;
    cues->count = 0;
    switch (sighting->kind) {
    case SIGHTING_NS:
    case SIGHTING_SCTP:
        add_transport(cues, sighting);
        break;
    case SIGHTING_CONNECTION:
        add_connection(cues, carrier);
        break;
    case SIGHTING_RANAP:
        add_ranap(cues, carrier, tap);
        break;
    case SIGHTING_MESSAGE:
        add_gmm(cues, sighting, tap);
        break;
    case SIGHTING_CIPHERED:
        if (carrier->direction == DOWNLINK)
            add_step(&(exchange_t){cues, carrier, tap, DOWNLINK, .contents.may_repeat = true}, PAIR_FIRST_WORD,
                     CUE_EFFECT, UPLINK);
        break;
    case SIGHTING_LEG:
        if (sighting->leg->interface != VIA_RANAP)
            add_leg(cues, carrier, sighting->leg);
        break;
    default:
        break;
    }
}
