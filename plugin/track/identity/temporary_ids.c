#include "track/identity/temporary_ids.h"

#include "base/lasting.h"
#include "base/numbered.h"
#include "base/settings.h"
#include "track/quality/duplicates.h"
#include "track/state/registration.h"

/* How many MSs may go by one key. The oldest drops out. */
#define MAX_NAMESAKES 16
#define SURELY_STAYS (60 * SECOND)

/* A binding holds while its generation is the MS's, and for stragglers a little longer. */
typedef struct binding {
    ms_t *ms;
    struct binding *next;
    uint16_t generation;
} binding_t;

/* By key. A wmem map would take twice the room. */
static GHashTable *bindings;

void temporary_ids_stop(void)
{
    g_clear_pointer(&bindings, g_hash_table_destroy);
}

void temporary_ids_start(void)
{
    temporary_ids_stop();
    bindings = g_hash_table_new(g_direct_hash, g_direct_equal);
}

static binding_t *bindings_of(uint32_t key)
{
    return g_hash_table_lookup(bindings, GUINT_TO_POINTER(key));
}

static bool is_current(const binding_t *binding)
{
    return !binding->ms->merged_into && binding->generation == binding->ms->generation;
}

static bool has_just_lapsed(const binding_t *binding, const event_t *event)
{
    const ms_t *ms = binding->ms;
    return !ms->merged_into && (uint16_t)(binding->generation + 1) == ms->generation &&
           ms->registration.allocated.frame &&
           distance(ms->registration.allocated, event->at) <=
               latest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3350);
}

/* What a message says about where its identity comes from. */
typedef struct {
    uint32_t key;
    rai_t old_rai; /* only in an Attach or RAU Request */
    int32_t signature;
} claim_t;

typedef enum {
    STRANGER,
    ON_ANOTHER_PATH,
    SAME_RADIO_NODE,
    SAME_CORE_NODE,
    SAME_NODES,
    SAME_CELL,
    VOUCHED_FOR, /* added to one of the above */
    SAME_MESSAGE = 2 * VOUCHED_FOR
} affinity_t;

static affinity_t path_affinity(const ms_t *ms, const pdu_t *pdu)
{
    const carrier_t *carrier = pdu->carrier;
    bool radio = ms->location.radio_node == carrier->from.node || ms->location.radio_node == carrier->to.node;
    bool core = ms->location.core_node == carrier->from.node || ms->location.core_node == carrier->to.node;
    if (core && radio)
        return carrier->bvci && carrier->bvci == ms->location.bvci ? SAME_CELL : SAME_NODES;
    if (core)
        return SAME_CORE_NODE;
    return radio ? SAME_RADIO_NODE : STRANGER;
}

/* The network's messages name no cell, but some name the area. */
static rai_t accepted_rai(const pdu_t *pdu)
{
    return pdu->event->direction == DOWNLINK ? pdu->values->common.rai : 0;
}

/* With no node in common, it is still the same MS where NS shares its load, or where the MS moves on unanswered. */
static bool fits_on_another_path(const ms_t *ms, const pdu_t *pdu, const claim_t *claim)
{
    const carrier_t *carrier = pdu->carrier;
    if (claim->old_rai)
        return ms_procedure(ms) && request_of(ms_procedure(ms))->common.rai == claim->old_rai &&
               carrier->cell != ms->location.cell;
    rai_t accepted = accepted_rai(pdu);
    if (accepted && ms->location.cell && !plmns_alike(rai_plmn(accepted), rai_plmn(ms->location.cell)))
        return false;
    /* A foreign TLLI says that the MS has just moved, even if its Request is not seen. */
    return carrier->naming == NAMED_BY_TLLI &&
           (carrier->bvci == ms->location.bvci || tlli_is_foreign(carrier->tlli) || is_on_air(carrier));
}

/* An answer that names another IMSI then shows that the Request was mistaken for this MS's. */
static bool awaits_answer_here(const ms_t *ms, const pdu_t *pdu)
{
    const procedure_t *procedure = ms_procedure(ms);
    return procedure_is_pending(procedure) && !procedure->response && procedure->request->tlli == pdu->carrier->tlli &&
           procedure_presented(procedure)->link == pdu->event->link &&
           procedure_presented(procedure)->bvci == pdu->carrier->bvci;
}

/* The MS goes by the P-TMSI that it has given up. Only its area and its signature can show that. */
static bool has_relapsed(const binding_t *binding, const pdu_t *pdu, const claim_t *claim)
{
    const registration_t *held = &binding->ms->registration;
    if (binding->ms->merged_into || (uint16_t)(binding->generation + 1) != binding->ms->generation ||
        claim->signature < 0 || !is_message(pdu->event, RAU_REQUEST) ||
        elapsed(held->allocated, pdu->event->at) <= CROSSING)
        return false;
    return (claim->old_rai == held->now.rai && claim->signature == held->now.signature) ||
           (claim->old_rai == held->before.rai && claim->signature == held->before.signature);
}

/* An MS that has had no answer holds what its Request said, or else the area that it asked for. */
static bool differs_from_own_request(const ms_t *ms, const claim_t *claim)
{
    const procedure_t *procedure = ms_procedure(ms);
    if (!claim->old_rai || !procedure_is_pending(procedure) || procedure->response ||
        procedure->opening.identity != claim->key)
        return false;
    const allocation_t held = held_at_request(procedure);
    return held.rai && claim->old_rai != held.rai && claim->old_rai != procedure->cell &&
           !rai_is_deleted(claim->old_rai) && (claim->signature != held.signature || held.signature < 0);
}

/* A P-TMSI is unique only within its routing area, so the same value may be anyone's. */
static unsigned affinity(const binding_t *binding, const pdu_t *pdu, const claim_t *claim)
{
    const ms_t *ms = binding->ms;
    const carrier_t *carrier = pdu->carrier;
    bool relapses = has_relapsed(binding, pdu, claim);
    if ((!is_current(binding) && !has_just_lapsed(binding, pdu->event) && !relapses) ||
        (carrier->imsi && ms_imsi(ms) && carrier->imsi != ms_imsi(ms) && !awaits_answer_here(ms, pdu)))
        return STRANGER;
    affinity_t path = path_affinity(ms, pdu);
    if (pdu->event->digest && carrier->cell == ms->location.cell && duplicate_of(ms, pdu))
        return SAME_MESSAGE + path;
    if (!is_current(binding) && claim->old_rai)
        return relapses ? ON_ANOTHER_PATH : STRANGER;

    bool abroad =
        carrier->cell && ms->location.cell && !plmns_alike(rai_plmn(carrier->cell), rai_plmn(ms->location.cell));
    bool stays = tlli_is_local(carrier->tlli);
    rai_t area = claim->old_rai ? claim->old_rai : carrier->cell;
    if (area &&
        (area == ms->registration.now.rai || (ms->registration.unconfirmed && area == ms->registration.before.rai)) &&
        !(abroad && stays))
        return VOUCHED_FOR + path;
    if (abroad)
        return STRANGER;
    if (path != STRANGER && ms->location.cell && accepted_rai(pdu) == ms->location.cell)
        return VOUCHED_FOR + path;
    if (claim->signature >= 0 && claim->signature == ms->registration.now.signature)
        return VOUCHED_FOR + path;
    if (claim->signature >= 0 && ms->registration.now.signature >= 0 &&
        (!stays || claim->old_rai == carrier->cell)) /* another area and another signature */
        return STRANGER;
    if (differs_from_own_request(ms, claim))
        return STRANGER;
    if (path != STRANGER)
        return path;
    return fits_on_another_path(ms, pdu, claim) ? ON_ANOTHER_PATH : STRANGER;
}

static ms_t *best_match(const pdu_t *pdu, claim_t claim)
{
    ms_t *best = NULL;
    unsigned best_affinity = STRANGER;
    for (const binding_t *binding = claim.key ? bindings_of(claim.key) : NULL; binding; binding = binding->next) {
        unsigned this_affinity = affinity(binding, pdu, &claim);
        if (this_affinity > best_affinity) {
            best = binding->ms;
            best_affinity = this_affinity;
        }
    }
    return best;
}

ms_t *temporary_id_owner(const pdu_t *pdu)
{
    const gmm_values_t *values = pdu->values;
    ms_t *ms = NULL;
    claim_t claim = {pdu->identity, 0, ABSENT};
    if (pdu_opens(pdu)) {
        /* Coming from LTE, the MS names its old native identity beside the mapped one. */
        ms = best_match(pdu, (claim_t){values->additional_ptmsi, values->additional_rai, ABSENT});
        claim = (claim_t){pdu->identity, values->common.rai, values->common.signature};
    }
    if (!ms)
        ms = best_match(pdu, claim);
    if (!ms)
        ms = best_match(pdu, (claim_t){tlli_key(pdu->carrier->old_tlli), 0, ABSENT});
    return ms;
}

static void bind_key(ms_t *ms, uint32_t key)
{
    if (!key)
        return;
    binding_t *first = bindings_of(key);
    if (first && first->ms == ms) {
        first->generation = ms->generation;
        return;
    }
    /* Takes over its own entry, or that of the oldest namesake when the list is full. */
    binding_t **place = &first;
    for (int count = 1; *place && (*place)->ms != ms && count < MAX_NAMESAKES; count++)
        place = &(*place)->next;
    binding_t *binding = *place;
    if (binding)
        *place = binding->next;
    else
        binding = lasting_alloc(sizeof *binding);
    *binding = (binding_t){ms, first, ms->generation};
    g_hash_table_insert(bindings, GUINT_TO_POINTER(key), binding);
}

/* A straggler on an identity that has lapsed must not revive it. */
void temporary_ids_take_message(const pdu_t *pdu)
{
    const carrier_t *carrier = pdu->carrier;
    const registration_t *held = &pdu->ms->registration;
    if (carrier->naming == NAMED_BY_SOURCE)
        return;
    bool vouched_for = (carrier->old_tlli || carrier->imsi) && pdu->identity != held->before.ptmsi;
    if (pdu_opens(pdu) || !held->now.ptmsi || vouched_for)
        bind_key(pdu->ms, pdu->identity);
    if (pdu_opens(pdu))
        bind_key(pdu->ms, pdu->values->additional_ptmsi);
}

void temporary_id_allocate(ms_t *ms, uint32_t key, rai_t rai, uint32_t core_node)
{
    for (binding_t *binding = bindings_of(key); binding; binding = binding->next) {
        const ms_t *other = binding->ms;
        rai_t area = other->registration.now.rai;
        if (other != ms && other->location.core_node == core_node && (!area || rai_plmn(area) == rai_plmn(rai)))
            binding->generation = (uint16_t)(other->generation - 2);
    }
    bind_key(ms, key);
}

/* An MS that has been silent for longer may have gone to another SGSN, which has freed its P-TMSI. */
static bool still_holds(const binding_t *binding, const pdu_t *pdu)
{
    const ms_t *other = binding->ms;
    const registration_t *held = &other->registration;
    const common_values_t *given = &pdu->values->common;
    return other != pdu->ms && is_current(binding) && ms_imsi(other) && ms_imsi(pdu->ms) &&
           held->state == MS_NORMAL_SERVICE && !held->unconfirmed && held->now.ptmsi == given->ptmsi &&
           held->now.rai == given->rai && held->allocating_host == pdu->carrier->from.host &&
           clock_now() - other->last_needed * SECOND <= SURELY_STAYS;
}

void temporary_id_take_allocation(const pdu_t *pdu)
{
    const common_values_t *given = &pdu->values->common;
    for (const binding_t *binding = given->ptmsi ? bindings_of(given->ptmsi) : NULL; binding; binding = binding->next)
        if (still_holds(binding, pdu))
            event_set_other_holder(pdu->event, binding->ms->registration.allocated.frame);
    if (given->ptmsi && pdu->carrier->naming != NAMED_BY_SOURCE)
        temporary_id_allocate(pdu->ms, given->ptmsi, given->rai, pdu->carrier->from.node);
}

void temporary_id_confirm(ms_t *ms)
{
    const registration_t *held = &ms->registration;
    if (!registration_confirm(&ms->registration) || !held->now.ptmsi || held->now.ptmsi == held->before.ptmsi)
        return;
    ms_take_new_identity(ms);
    bind_key(ms, ms->identity);
}

static bool may_yet_match(const binding_t *binding)
{
    const ms_t *ms = binding->ms;
    return !ms->doomed && (uint16_t)(ms->generation - binding->generation) <= 1;
}

size_t temporary_ids_sweep(void)
{
    GHashTableIter iterator;
    void *value = NULL;
    for (g_hash_table_iter_init(&iterator, bindings); g_hash_table_iter_next(&iterator, NULL, &value);) {
        binding_t *first = value;
        for (binding_t **place = &first; *place;) {
            binding_t *binding = *place;
            if (may_yet_match(binding)) {
                place = &binding->next;
                continue;
            }
            *place = binding->next;
            lasting_free(binding, sizeof *binding);
        }
        if (first)
            g_hash_table_iter_replace(&iterator, first);
        else
            g_hash_table_iter_remove(&iterator);
    }
    return g_hash_table_size(bindings);
}
