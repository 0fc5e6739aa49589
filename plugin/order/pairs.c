#include "order/pairs.h"

#include "order/moment.h"

/* A table that is full takes no new key, and so a busy capture is sampled. */
#define MESSAGE_SLOTS 2048
#define TRANSPORT_SLOTS 256
#define PROBES 4
#define NODE_REPLY (10 * MILLISECOND)
#define RADIO_REPLY (200 * MILLISECOND)
/* A key outlasts one lost retransmission of a Request, so that a slow answer is not taken for the next one's. */
#define MESSAGE_LIFETIME (35 * SECOND)

static const struct kind {
    nanos_t usual;
    bool is_transport, is_guess;
} kinds[PAIR_KINDS] = {
    [PAIR_SACK] = {NODE_REPLY, .is_transport = true},
    [PAIR_ALIVE] = {NODE_REPLY, .is_transport = true, .is_guess = true},
    [PAIR_CONFIRM] = {NODE_REPLY},
    [PAIR_FIRST_DATA] = {NODE_REPLY},
    [PAIR_SECURITY_MODE] = {RADIO_REPLY},
    [PAIR_UPDATE] = {NODE_REPLY},
    [PAIR_ATTACH] = {NODE_REPLY},
    [PAIR_FIRST_WORD] = {NODE_REPLY, .is_guess = true},
    [PAIR_DETACH] = {RADIO_REPLY},
    [PAIR_UPDATE_COMPLETE] = {RADIO_REPLY},
    [PAIR_ATTACH_COMPLETE] = {RADIO_REPLY},
    [PAIR_REALLOCATION] = {RADIO_REPLY},
    [PAIR_AUTHENTICATION] = {RADIO_REPLY},
    [PAIR_IDENTITY] = {RADIO_REPLY},
    [PAIR_DIALOGUE] = {NODE_REPLY},
    [PAIR_ACKNOWLEDGEMENT] = {NODE_REPLY},
};

/* The first cause and the first effect of one key. Whatever is repeated, the one cannot precede the other. */
typedef struct {
    uint64_t key;
    tap_t *cause_tap, *effect_tap;
    nanos_t cause, effect, last;
    uint32_t effect_frame, digest, area;
    uint8_t kind, causes, effects;
    bool is_spent; /* it gives no sample, or no other */
} slot_t;

typedef struct {
    slot_t *slot;
    uint64_t key;
    nanos_t due;
} undecided_t;

static slot_t slots[MESSAGE_SLOTS + TRANSPORT_SLOTS];
static undecided_t undecided[G_N_ELEMENTS(slots)];
static struct {
    unsigned first_undecided, undecided_count, slow_replies;
    nanos_t last_orphan;
    bool has_orphan, has_slots;
    void (*on_inversion)(inversion_t inversion);
} state;

void pairs_start(void (*on_inversion)(inversion_t inversion))
{
    if (state.has_slots)
        memset(slots, 0, sizeof slots);
    memset(&state, 0, sizeof state);
    state.on_inversion = on_inversion;
    cues_start();
}

static bool is_live(const slot_t *slot, nanos_t now)
{
    return slot->causes + slot->effects > 0 &&
           ABS(now - slot->last) <= (kinds[slot->kind].is_transport ? WIDEST_SKEW : MESSAGE_LIFETIME);
}

/* The key's own, live or not; or else a free one. NULL if there is neither. */
static slot_t *slot_for(const cue_t *cue, nanos_t now)
{
    bool is_transport = kinds[cue->kind].is_transport;
    slot_t *table = is_transport ? slots + MESSAGE_SLOTS : slots;
    slot_t *unused = NULL;
    for (uint64_t probe = 0; probe < PROBES; probe++) {
        slot_t *slot = &table[((cue->key >> 40) + cue->kind * UINT64_C(97) + probe) %
                              (is_transport ? TRANSPORT_SLOTS : MESSAGE_SLOTS)];
        if (slot->key == cue->key)
            return slot;
        if (!is_live(slot, now) && (!unused || slot->last < unused->last))
            unused = slot;
    }
    return unused;
}

static sample_t sample_of(const slot_t *slot)
{
    const struct kind *kind = &kinds[slot->kind];
    return (sample_t){slot->cause_tap, slot->effect_tap, slot->effect - slot->cause, kind->usual, kind->is_guess};
}

static void decide(slot_t *slot)
{
    const sample_t sample = sample_of(slot);
    bool is_own_effect = !slot->is_spent && slot->effects <= slot->causes && corrected_delay(sample) >= -WIDEST_SKEW;
    slot->is_spent = true;
    if (!is_own_effect)
        return;
    taps_take_sample(sample);
    if (!sample.is_guess && !kinds[slot->kind].is_transport && at_most(corrected_delay(sample)) >= 0)
        state.on_inversion((inversion_t){slot->effect_frame, slot->cause_tap, slot->cause});
}

void pairs_decide(nanos_t now)
{
    for (; state.undecided_count > 0 && undecided[state.first_undecided].due <= now; state.undecided_count--) {
        const undecided_t *next = &undecided[state.first_undecided];
        state.first_undecided = (state.first_undecided + 1) % G_N_ELEMENTS(undecided);
        if (next->slot->key == next->key && next->slot->causes && next->slot->effects)
            decide(next->slot);
    }
}

static void take_pair(slot_t *slot, bool effect_came_first, nanos_t now)
{
    const sample_t sample = sample_of(slot);
    state.slow_replies += sample.delay > SECOND;
    if (!effect_came_first && sample.delay >= 0 && corrected_delay(sample) >= 0) {
        slot->is_spent = true;
        if (sample.delay <= MESSAGE_LIFETIME)
            taps_take_sample(sample);
    } else if (state.undecided_count < G_N_ELEMENTS(undecided)) {
        undecided[(state.first_undecided + state.undecided_count++) % G_N_ELEMENTS(undecided)] =
            (undecided_t){slot, slot->key, now + WIDEST_SKEW};
    }
}

static void take_cause(slot_t *slot, const cue_t *cue, tap_t *tap, nanos_t time)
{
    if (slot->causes < UINT8_MAX && slot->causes++ > 0)
        return;
    slot->cause_tap = tap;
    slot->cause = time;
    slot->is_spent |= slot->effects > 0 && cue->area && cue->area == slot->area;
    if (slot->effects > 0 && !slot->is_spent)
        take_pair(slot, true, time);
}

static void take_effect(slot_t *slot, const cue_t *cue, tap_t *tap, uint32_t frame, nanos_t time)
{
    if (slot->effects > 0) {
        bool is_same = cue->digest == slot->digest && (cue->may_repeat || ABS(time - slot->effect) < SECOND);
        slot->effects += !is_same && slot->effects < UINT8_MAX;
        return;
    }
    slot->effects = 1;
    slot->effect_tap = tap;
    slot->effect = time;
    slot->effect_frame = frame;
    slot->digest = cue->digest;
    slot->area = cue->area;
    if (slot->causes > 0) {
        take_pair(slot, false, time);
    } else if (!kinds[slot->kind].is_guess) {
        state.last_orphan = time;
        state.has_orphan = true;
    }
}

static void take_cue(const cue_t *cue, tap_t *tap, uint32_t frame, nanos_t time)
{
    slot_t *slot = cue->role == CUE_DENIAL && !state.has_orphan ? NULL : slot_for(cue, time);
    if (!slot)
        return;
    /* An effect is matched however late, since the clock may have been set meanwhile. */
    bool goes_on = slot->key == cue->key && (is_live(slot, time) || (cue->role == CUE_EFFECT && !slot->effects));
    if (cue->role == CUE_DENIAL) {
        if (goes_on && slot->causes == 0)
            slot->effects = 0;
        return;
    }
    if (!goes_on)
        *slot = (slot_t){.key = cue->key, .kind = (uint8_t)cue->kind};
    state.has_slots = true;
    slot->last = time;
    if (cue->role == CUE_CAUSE)
        take_cause(slot, cue, tap, time);
    else
        take_effect(slot, cue, tap, frame, time);
}

void pairs_take(const sighting_t *sighting, tap_t *tap, uint32_t frame, nanos_t time)
{
    cues_t cues;
    cues_of(&cues, sighting, tap);
    for (unsigned i = 0; i < cues.count; i++)
        take_cue(&cues.all[i], tap, frame, time);
}

bool pairs_are_unsettled(nanos_t now)
{
    return state.has_orphan && now - state.last_orphan <= 2 * WIDEST_SKEW;
}

unsigned pairs_slow_replies(void)
{
    return state.slow_replies;
}

bridges_t pairs_across(nanos_t from, nanos_t to, nanos_t near)
{
    bridges_t bridges = {0};
    FOR_EACH (slot_t, slot, slots) {
        if (!slot->causes || kinds[slot->kind].is_guess || slot->cause < from - near || slot->cause > from)
            continue;
        bridges.closed += slot->effects && slot->effect >= to && slot->effect <= to + near;
        bridges.open += !slot->effects && !kinds[slot->kind].is_transport;
    }
    return bridges;
}

static void shift(nanos_t *time, nanos_t from, nanos_t amount)
{
    if (*time >= from)
        *time += amount;
}

void pairs_shift(nanos_t from, nanos_t amount)
{
    for (slot_t *slot = slots; slot < slots + G_N_ELEMENTS(slots); slot++) {
        shift(&slot->cause, from, amount);
        shift(&slot->effect, from, amount);
        shift(&slot->last, from, amount);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(undecided); i++)
        shift(&undecided[i].due, from + WIDEST_SKEW, amount);
    shift(&state.last_orphan, from, amount);
}
