#include "order/clues.h"

enum {
    NAME_IDENTITY,
    NAME_IMSI,
    NAME_IMEI,
    NAME_CONNECTION,
    NAME_DIALOGUE,
    NAME_TUNNEL,
    NAME_OCTETS,
    NAME_CLAIM,
    NAME_AREA
};

static uint32_t name_of(unsigned kind, uint32_t place, uint64_t number)
{
    const uint32_t parts[] = {kind, place, (uint32_t)(number >> 32), (uint32_t)number};
    return digest_add(DIGEST_START, parts, sizeof parts) | 1;
}

uint32_t clue_imsi(imsi_t imsi)
{
    return imsi ? name_of(NAME_IMSI, 0, imsi) : 0;
}

uint32_t clue_identity(uint32_t key)
{
    return key ? name_of(NAME_IDENTITY, 0, key) : 0;
}

static void add_name(clue_t *clue, unsigned kind, uint32_t place, int64_t number)
{
    uint32_t *name = clue->names;
    while (name < clue->names + MOST_NAMES - 1 && *name)
        name++;
    if (number > 0)
        *name = name_of(kind, place, (uint64_t)number);
}

static void take_imsi(clue_t *clue, imsi_t imsi)
{
    if (imsi && !clue->imsi) {
        clue->imsi = clue_imsi(imsi);
        add_name(clue, NAME_IMSI, 0, (int64_t)imsi);
    }
}

static void take_claim(clue_t *clue, uint32_t identity, rai_t rai)
{
    clue->claim = identity && rai ? name_of(NAME_CLAIM, identity, rai) : 0;
    clue->area = name_of(NAME_AREA, rai_lac(rai), rai_rac(rai));
}

static void take_gmm(clue_t *clue, const nas_message_t *nas, const carrier_t *carrier)
{
    static const clue_role_t roles[GMM_TYPE_COUNT] = {
        [RAU_REQUEST] = CLUE_REQUEST,    [RAU_ACCEPT] = CLUE_ACCEPT,    [RAU_REJECT] = CLUE_REJECT,
        [ATTACH_REQUEST] = CLUE_REQUEST, [ATTACH_ACCEPT] = CLUE_ACCEPT, [ATTACH_REJECT] = CLUE_REJECT};
    uint32_t tlli = carrier->tlli;
    uint32_t identity = tlli ? tlli_key(tlli) : nas->gmm.common.ptmsi;
    clue->role = is_handed_back(carrier) ? CLUE_HAND_BACK : roles[nas->type];
    if (carrier->redirection == REDIRECTION_ATTEMPT && !identity)
        add_name(clue, NAME_OCTETS, 0, nas->digest);
    take_imsi(clue, nas->gmm.imsi);
    add_name(clue, NAME_IMEI, 0, (int64_t)imei_serial(nas->gmm.imei));
    if (tlli || clue->role == CLUE_REQUEST)
        add_name(clue, NAME_IDENTITY, 0, identity);
    if (clue->role == CLUE_ACCEPT)
        add_name(clue, NAME_IDENTITY, 0, nas->gmm.common.ptmsi);
    if (nas->type == RAU_REQUEST && nas->gmm.common.rai != carrier->cell)
        take_claim(clue, identity, nas->gmm.common.rai);
}

/* A VLR fetches vectors too, and at its own time. */
static clue_role_t role_of(const leg_message_t *leg)
{
    static const clue_role_t roles[STEP_COUNT] = {
        [STEP_LOOKUP] = CLUE_LOOKUP,           [STEP_CONTEXT_REQUEST] = CLUE_CONTEXT_REQUEST,
        [STEP_GS_UPDATE] = CLUE_REGISTRATION,  [STEP_UPDATE_LOCATION] = CLUE_REGISTRATION,
        [STEP_UPDATE_PDP] = CLUE_QUESTION,     [STEP_MODIFY_BEARER] = CLUE_QUESTION,
        [STEP_CREATE_SESSION] = CLUE_QUESTION, [STEP_CHECK_IMEI] = CLUE_QUESTION,
        [STEP_CAMEL_TRIGGER] = CLUE_QUESTION,  [STEP_GS_ACCEPT] = CLUE_CONSENT,
        [STEP_ANSWER] = CLUE_CONSENT,          [STEP_CONTEXT_RESPONSE] = CLUE_CONSENT};
    return leg->refusal.kind || leg->from_mme ? CLUE_NONE : roles[leg->step];
}

static void take_leg(clue_t *clue, const carrier_t *carrier, const leg_message_t *leg)
{
    uint32_t hosts = digest_of_pair(carrier->from.host, carrier->to.host) + leg->interface;
    clue->role = role_of(leg);
    if (leg->interface == VIA_DNS) {
        take_claim(clue, 0, leg->rai);
        clue->role = leg->rai ? clue->role : CLUE_NONE;
        return;
    }
    take_imsi(clue, leg->imsi);
    /* Each end numbers its own dialogues. */
    bool asks = step_kinds[leg->step].role == ROLE_ASKS;
    if (clue->role != CLUE_NONE && clue->role != CLUE_QUESTION)
        add_name(clue, NAME_DIALOGUE, hosts + (asks ? carrier->from.host : carrier->to.host),
                 asks ? leg->dialogue.sender : leg->dialogue.receiver);
    if (leg->step == STEP_CONTEXT_REQUEST && leg->identity != ABSENT) {
        add_name(clue, NAME_IDENTITY, 0, ptmsi_key((uint32_t)leg->identity));
        take_claim(clue, ptmsi_key((uint32_t)leg->identity), leg->rai);
    }
    if (leg->step == STEP_CHECK_IMEI)
        add_name(clue, NAME_IMEI, 0, (int64_t)imei_serial(leg->imei));
    if (asks)
        add_name(clue, NAME_TUNNEL, 0, leg->tunnel);
    for (unsigned i = 0; leg->step == STEP_CONTEXT_RESPONSE && i < leg->tunnel_count; i++)
        add_name(clue, NAME_TUNNEL, 0, leg->tunnels[i].teid);
}

clue_t clue_of(const sighting_t *sighting)
{
    const carrier_t *carrier = &sighting->carrier;
    const nas_message_t *nas = sighting->kind == SIGHTING_MESSAGE ? sighting->message.nas : NULL;
    bool is_gmm = nas && nas->kind == NAS_GMM;
    clue_t clue = {0};
    if (sighting->kind == SIGHTING_LEG && sighting->leg->interface != VIA_RANAP)
        take_leg(&clue, carrier, sighting->leg);
    if (carrier->naming == NAMED_BY_CONNECTION && (is_gmm || carrier->imsi || carrier->signal == SIGNAL_CONFIRM)) {
        uint32_t nodes = carrier_nodes(carrier);
        add_name(&clue, NAME_CONNECTION, nodes + carrier->from.node, carrier->sender_reference);
        add_name(&clue, NAME_CONNECTION, nodes + carrier->to.node, carrier->receiver_reference);
    }
    if (is_gmm || sighting->kind == SIGHTING_RANAP)
        take_imsi(&clue, carrier->imsi);
    if (is_gmm && carrier->naming != NAMED_BY_SOURCE)
        take_gmm(&clue, nas, carrier);
    return clue;
}
