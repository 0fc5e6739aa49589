#include "track/subscriber.h"

#include "base/settings.h"
#include "track/duplicates.h"

/* How many subscribers may go by one key. The oldest drops out. */
#define MAX_NAMESAKES 16

/* A binding holds while its generation is the subscriber's, and for stragglers a little longer. */
typedef struct binding {
    subscriber_t *subscriber;
    struct binding *next;
    uint16_t generation;
} binding_t;

static wmem_map_t *bindings, *by_imsi;
static uint32_t subscriber_count;

void subscribers_start(void)
{
    bindings = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);
    by_imsi = wmem_map_new(wmem_file_scope(), wmem_int64_hash, g_int64_equal);
    subscriber_count = 0;
}

subscriber_t *subscriber_create(void)
{
    subscriber_t *ms = wmem_new(wmem_file_scope(), subscriber_t);
    *ms = (subscriber_t){.number = subscriber_count++, .sequences = {ABSENT, ABSENT}};
    subscriber_forget(ms);
    return ms;
}

void subscriber_forget(subscriber_t *ms)
{
    ms->now = ms->before = REGISTRATION_UNKNOWN;
    ms->timers = (timers_t){ABSENT, ABSENT, ABSENT};
    ms->registered_by = NULL;
    ms->state = MS_STATE_UNKNOWN;
    ms->unconfirmed = false;
}

static binding_t *bindings_of(uint32_t key)
{
    return wmem_map_lookup(bindings, GUINT_TO_POINTER(key));
}

static bool is_current(const binding_t *binding)
{
    return !binding->subscriber->merged_into && binding->generation == binding->subscriber->generation;
}

static bool has_just_lapsed(const binding_t *binding, const event_t *event)
{
    const subscriber_t *ms = binding->subscriber;
    return !ms->merged_into && (uint16_t)(binding->generation + 1) == ms->generation && ms->registered_by &&
           distance(ms->registered_by, event) <= latest_expiry(5 * (int64_t)settings.t3350);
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
    VOUCHED_FOR, /* added to one of the above */
    SAME_MESSAGE = 2 * VOUCHED_FOR
} affinity_t;

static affinity_t path_affinity(const subscriber_t *ms, const scene_t *scene)
{
    const carrier_t *carrier = scene->carrier;
    bool radio = ms->radio_node == carrier->from.node || ms->radio_node == carrier->to.node;
    bool core = ms->core_node == carrier->from.node || ms->core_node == carrier->to.node;
    if (core)
        return radio ? SAME_NODES : SAME_CORE_NODE;
    return radio ? SAME_RADIO_NODE : STRANGER;
}

/* The network's messages name no cell, but some name the area. */
static rai_t accepted_rai(const scene_t *scene)
{
    return scene->values && scene->event->direction == DOWNLINK ? scene->values->common.rai : 0;
}

/* With no node in common, it is still the same MS where NS shares its load, or where the MS moves on unanswered. */
static bool fits_on_another_path(const subscriber_t *ms, const scene_t *scene, const claim_t *claim)
{
    const carrier_t *carrier = scene->carrier;
    if (claim->old_rai)
        return ms->procedure && ms->procedure->asked.common.rai == claim->old_rai && carrier->cell != ms->cell;
    rai_t accepted = accepted_rai(scene);
    if (accepted && ms->cell && !plmns_alike(rai_plmn(accepted), rai_plmn(ms->cell)))
        return false;
    return carrier->naming == NAMED_BY_TLLI && carrier->bvci == ms->bvci;
}

/* A P-TMSI is unique only within its routing area, so the same value may be anyone's. */
static unsigned affinity(const binding_t *binding, const scene_t *scene, const claim_t *claim)
{
    const subscriber_t *ms = binding->subscriber;
    const carrier_t *carrier = scene->carrier;
    if ((!is_current(binding) && !has_just_lapsed(binding, scene->event)) ||
        (carrier->imsi && ms->imsi && carrier->imsi != ms->imsi))
        return STRANGER;
    affinity_t path = path_affinity(ms, scene);
    if (carrier->cell == ms->cell && duplicate_of(ms, scene->event))
        return SAME_MESSAGE + path;
    if (!is_current(binding) && claim->old_rai)
        return STRANGER;

    bool abroad = carrier->cell && ms->cell && !plmns_alike(rai_plmn(carrier->cell), rai_plmn(ms->cell));
    bool stays = tlli_is_local(carrier->tlli);
    rai_t area = claim->old_rai ? claim->old_rai : carrier->cell;
    if (area && (area == ms->now.rai || (ms->unconfirmed && area == ms->before.rai)) && !(abroad && stays))
        return VOUCHED_FOR + path;
    if (abroad)
        return STRANGER;
    if (path != STRANGER && ms->cell && accepted_rai(scene) == ms->cell)
        return VOUCHED_FOR + path;
    if (claim->signature >= 0 && claim->signature == ms->now.signature)
        return VOUCHED_FOR + path;
    if (claim->signature >= 0 && ms->now.signature >= 0 && !stays) /* another area and another signature */
        return STRANGER;
    if (path != STRANGER)
        return path;
    return fits_on_another_path(ms, scene, claim) ? ON_ANOTHER_PATH : STRANGER;
}

static subscriber_t *best_match(const scene_t *scene, claim_t claim)
{
    subscriber_t *best = NULL;
    unsigned best_affinity = STRANGER;
    for (const binding_t *binding = claim.key ? bindings_of(claim.key) : NULL; binding; binding = binding->next) {
        unsigned this_affinity = affinity(binding, scene, &claim);
        if (this_affinity > best_affinity) {
            best = binding->subscriber;
            best_affinity = this_affinity;
        }
    }
    return best;
}

subscriber_t *subscriber_by_identity(const scene_t *scene)
{
    const gmm_values_t *values = scene->values;
    subscriber_t *ms = NULL;
    claim_t claim = {scene->identity, 0, ABSENT};
    if (values && (values->type == RAU_REQUEST || values->type == ATTACH_REQUEST)) {
        /* Coming from LTE, the MS names its old native identity beside the mapped one. */
        ms = best_match(scene, (claim_t){values->additional_ptmsi, values->additional_rai, ABSENT});
        claim = (claim_t){scene->identity, values->common.rai, values->common.signature};
    }
    if (!ms)
        ms = best_match(scene, claim);
    if (!ms)
        ms = best_match(scene, (claim_t){tlli_key(scene->carrier->old_tlli), 0, ABSENT});
    return ms;
}

subscriber_t *subscriber_by_imsi(imsi_t imsi)
{
    return imsi ? subscriber_root(wmem_map_lookup(by_imsi, &imsi)) : NULL;
}

subscriber_t *subscriber_search(uint32_t key, bool (*accepts)(const subscriber_t *ms, const void *context),
                                const void *context)
{
    for (const binding_t *binding = bindings_of(key); binding; binding = binding->next)
        if (is_current(binding) && accepts(binding->subscriber, context))
            return binding->subscriber;
    return NULL;
}

void subscriber_bind(subscriber_t *ms, uint32_t key)
{
    if (!key)
        return;
    binding_t *first = bindings_of(key);
    if (first && first->subscriber == ms) {
        first->generation = ms->generation;
        return;
    }
    /* Takes over its own entry, or that of the oldest namesake when the list is full. */
    binding_t **place = &first;
    for (int count = 1; *place && (*place)->subscriber != ms && count < MAX_NAMESAKES; count++)
        place = &(*place)->next;
    binding_t *binding = *place;
    if (binding)
        *place = binding->next;
    else
        binding = wmem_new(wmem_file_scope(), binding_t);
    *binding = (binding_t){ms, first, ms->generation};
    wmem_map_insert(bindings, GUINT_TO_POINTER(key), binding);
}

void subscriber_allocate(subscriber_t *ms, uint32_t key, rai_t rai)
{
    for (binding_t *binding = bindings_of(key); binding; binding = binding->next) {
        const subscriber_t *other = binding->subscriber;
        if (other != ms && other->core_node == ms->core_node &&
            (!other->now.rai || rai_plmn(other->now.rai) == rai_plmn(rai)))
            binding->generation = (uint16_t)(other->generation - 2);
    }
    subscriber_bind(ms, key);
}

void subscriber_confirm(subscriber_t *ms)
{
    if (!ms->unconfirmed)
        return;
    ms->unconfirmed = false;
    if (!ms->now.ptmsi)
        return;
    ms->generation++;
    ms->identity = ms->now.ptmsi;
    subscriber_bind(ms, ms->now.ptmsi);
}

void subscriber_merge(subscriber_t *ms, subscriber_t *absorbed)
{
    absorbed->merged_into = ms;
    ms->number = MIN(ms->number, absorbed->number);
    ms->heard |= absorbed->heard;
    if (!ms->procedure)
        ms->procedure = absorbed->procedure;
    if (!ms->cipher)
        ms->cipher = absorbed->cipher;
    if (!ms->sessions)
        ms->sessions = absorbed->sessions;
    if (!ms->early_complete)
        ms->early_complete = absorbed->early_complete;
    if (!ms->imsi)
        ms->imsi = absorbed->imsi;
}

void subscriber_set_imsi(subscriber_t *ms, imsi_t imsi)
{
    ms->imsi = imsi;
    wmem_map_insert(by_imsi, &ms->imsi, ms);
}

cipher_t *subscriber_cipher(subscriber_t *ms)
{
    if (!ms->cipher) {
        ms->cipher = wmem_new(wmem_file_scope(), cipher_t);
        *ms->cipher = CIPHER_UNKNOWN;
    }
    return ms->cipher;
}
