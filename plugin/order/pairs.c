#include "order/pairs.h"

#include "base/lasting.h"
#include "order/moment.h"

/* A table that is full takes no new key. A sample will do to find a clock that is off, but not to put each reply right.
 */
#define FEW_SLOTS 1024
#define MANY_SLOTS 32768
#define TRANSPORT_SLOTS 256
#define PROBES 4
#define NODE_REPLY (30 * MILLISECOND)
#define RADIO_REPLY (200 * MILLISECOND)
/* A key outlasts one lost retransmission of a Request, so that a slow answer is not taken for the next one's. */
#define MESSAGE_LIFETIME (35 * SECOND)

static const struct kind {
    nanos_t usual;
    bool is_transport, is_guess;
} kinds[PAIR_KINDS] = {
    [PAIR_SACK] = {.usual = NODE_REPLY, .is_transport = true},
    [PAIR_ALIVE] = {.usual = NODE_REPLY, .is_transport = true, .is_guess = true},
    [PAIR_CONFIRM] = {.usual = NODE_REPLY},
    [PAIR_FIRST_DATA] = {.usual = NODE_REPLY},
    [PAIR_SECURITY_MODE] = {.usual = RADIO_REPLY},
    [PAIR_UPDATE] = {.usual = NODE_REPLY},
    [PAIR_ATTACH] = {.usual = NODE_REPLY},
    [PAIR_FIRST_WORD] = {.usual = NODE_REPLY, .is_guess = true},
    [PAIR_DETACH] = {.usual = RADIO_REPLY},
    [PAIR_UPDATE_COMPLETE] = {.usual = RADIO_REPLY},
    [PAIR_ATTACH_COMPLETE] = {.usual = RADIO_REPLY},
    [PAIR_REALLOCATION] = {.usual = RADIO_REPLY},
    [PAIR_AUTHENTICATION] = {.usual = RADIO_REPLY},
    [PAIR_IDENTITY] = {.usual = RADIO_REPLY},
    [PAIR_DIALOGUE] = {.usual = NODE_REPLY},
    [PAIR_ACKNOWLEDGEMENT] = {.usual = NODE_REPLY},
};

/* The first cause and the first effect of one key. Whatever is repeated, the one cannot precede the other. */
typedef struct {
    uint64_t key;
    tap_t *cause_tap, *effect_tap;
    nanos_t cause, effect, last;
    uint32_t cause_frame, effect_frame, digest, area;
    uint8_t kind, causes, effects;
    bool is_spent; /* it gives no sample, or no other */
} slot_t;

typedef struct {
    uint64_t key;
    pair_kind_t kind;
    nanos_t due;
} undecided_t;

#define FOR_EACH_SLOT(slot)                                                                                            \
    for (slot_t *slot = state.slots; slot < state.slots + TRANSPORT_SLOTS + state.message_slots; slot++)

static struct {
    slot_t *slots; /* those for the transports come first */
    unsigned message_slots;
    wmem_queue_t *undecided;
    unsigned slow_replies;
    nanos_t last_orphan, jump_from, jump_to;
    bool has_orphan;
    on_pair_t on_pair;
} state;

void pairs_start(on_pair_t on_pair)
{
    memset(&state, 0, sizeof state);
    state.on_pair = on_pair;
    state.message_slots = FEW_SLOTS;
    state.slots = wmem_alloc0_array(file_scope(), slot_t, TRANSPORT_SLOTS + FEW_SLOTS);
    state.undecided = wmem_queue_new(file_scope());
    cues_start();
}

static bool is_live(const slot_t *slot, nanos_t now)
{
    return slot->causes + slot->effects > 0 &&
           ABS(now - slot->last) <= (kinds[slot->kind].is_transport ? WIDEST_SKEW : MESSAGE_LIFETIME);
}

/* The key's own, live or not; or else a free one. NULL if there is neither. */
static slot_t *slot_for(uint64_t key, pair_kind_t kind, nanos_t now)
{
    slot_t *table = state.slots + (kinds[kind].is_transport ? 0 : TRANSPORT_SLOTS);
    uint64_t mask = (kinds[kind].is_transport ? TRANSPORT_SLOTS : state.message_slots) - 1;
    slot_t *unused = NULL;
    for (uint64_t probe = 0; probe < PROBES; probe++) {
        slot_t *slot = &table[((key >> 40) + kind * UINT64_C(97) + probe) & mask];
        if (slot->key == key)
            return slot;
        if (!is_live(slot, now) && (!unused || slot->last < unused->last))
            unused = slot;
    }
    return unused;
}

void pairs_widen(void)
{
    slot_t *few = state.slots;
    if (state.message_slots == MANY_SLOTS)
        return;
    state.slots = wmem_alloc0_array(file_scope(), slot_t, TRANSPORT_SLOTS + MANY_SLOTS);
    state.message_slots = MANY_SLOTS;
    for (const slot_t *slot = few; slot < few + TRANSPORT_SLOTS + FEW_SLOTS; slot++) {
        slot_t *place = slot->key ? slot_for(slot->key, slot->kind, slot->last) : NULL;
        if (place)
            *place = *slot;
    }
    wmem_free(file_scope(), few);
}

static sample_t sample_of(const slot_t *slot)
{
    const struct kind *kind = &kinds[slot->kind];
    return (sample_t){slot->cause_tap, slot->effect_tap, slot->effect - slot->cause, kind->usual, kind->is_guess};
}

static void take_sample(const slot_t *slot, bool is_inverted)
{
    const sample_t sample = sample_of(slot);
    taps_take_sample(sample);
    if (!sample.is_guess && !kinds[slot->kind].is_transport && at_most(corrected_delay(sample)) >= 0 &&
        (is_inverted || corrected_delay(sample) < SECOND))
        state.on_pair(slot->cause_frame, slot->effect_frame, is_inverted);
}

static bool spans_jump(const slot_t *slot)
{
    return MIN(slot->cause, slot->effect) <= state.jump_from && MAX(slot->cause, slot->effect) >= state.jump_to &&
           state.jump_from < state.jump_to;
}

static void decide(slot_t *slot)
{
    const sample_t sample = sample_of(slot);
    bool is_own_effect = !slot->is_spent && slot->effects <= slot->causes && corrected_delay(sample) >= -WIDEST_SKEW;
    slot->is_spent = true;
    if (!is_own_effect || spans_jump(slot))
        return;
    take_sample(slot, true);
}

void pairs_decide(nanos_t now)
{
    while (wmem_queue_count(state.undecided) > 0 &&
           ((const undecided_t *)wmem_queue_peek(state.undecided))->due <= now) {
        undecided_t *next = wmem_queue_pop(state.undecided);
        slot_t *slot = slot_for(next->key, next->kind, next->due);
        if (slot && slot->key == next->key && slot->causes && slot->effects)
            decide(slot);
        wmem_free(file_scope(), next);
    }
}

static void take_pair(slot_t *slot, bool effect_came_first, nanos_t now)
{
    const sample_t sample = sample_of(slot);
    state.slow_replies += sample.delay > SECOND;
    if (!effect_came_first && sample.delay >= 0 && corrected_delay(sample) >= 0) {
        slot->is_spent = true;
        if (sample.delay <= MESSAGE_LIFETIME)
            take_sample(slot, false);
    } else {
        wmem_queue_push(
            state.undecided,
            wmem_memdup(file_scope(), &(undecided_t){slot->key, slot->kind, now + WIDEST_SKEW}, sizeof(undecided_t)));
    }
}

static void take_cause(slot_t *slot, const cue_t *cue, tap_t *tap, uint32_t frame, nanos_t time)
{
    if (slot->causes < UINT8_MAX && slot->causes++ > 0)
        return;
    slot->cause_tap = tap;
    slot->cause = time;
    slot->cause_frame = frame;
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
    slot_t *slot = cue->role == CUE_DENIAL && !state.has_orphan ? NULL : slot_for(cue->key, cue->kind, time);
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
    slot->last = time;
    if (cue->role == CUE_CAUSE)
        take_cause(slot, cue, tap, frame, time);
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

void pairs_mind_jump(nanos_t from, nanos_t to)
{
    state.jump_from = from;
    state.jump_to = to;
}

bridges_t pairs_across(nanos_t from, nanos_t to, nanos_t near)
{
    bridges_t bridges = {0};
    FOR_EACH_SLOT (slot) {
        if (!slot->causes || kinds[slot->kind].is_guess || slot->cause < from - WIDEST_SKEW || slot->cause > from)
            continue;
        if (slot->effects)
            bridges.closed += slot->effect >= to && ABS(corrected_delay(sample_of(slot)) - (to - from)) <= near;
        else
            bridges.open += slot->cause >= from - near && !kinds[slot->kind].is_transport;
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
    FOR_EACH_SLOT (slot) {
        shift(&slot->cause, from, amount);
        shift(&slot->effect, from, amount);
        shift(&slot->last, from, amount);
    }
    for (wmem_list_frame_t *item = wmem_list_head(state.undecided); item; item = wmem_list_frame_next(item))
        shift(&((undecided_t *)wmem_list_frame_data(item))->due, from + WIDEST_SKEW, amount);
    shift(&state.last_orphan, from, amount);
    pairs_mind_jump(0, 0);
}
