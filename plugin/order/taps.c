#include "order/taps.h"

#include "base/lasting.h"

#define SAMPLES 16
/* With so many samples, a lone one that is out of order is a mismatch. */
#define ENOUGH_SAMPLES 4
/* So many in a row outweigh what older ones have shown: the clock has changed. */
#define INSISTENT_SAMPLES 3
/* Delays this close bear each other out, and a reply this quick shows that two clocks agree. */
#define ALIKE SECOND
#define TIGHTENING_SAMPLES 48
#define QUICK (50 * MILLISECOND)
#define LARGEST_CORRECTION (3600 * SECOND)
#define MOST_TAPS 16384
#define UNBOUNDED (INT64_MAX / 2)

/* The latest delays from the frames of one tap to their replies on another. */
typedef struct lag {
    tap_t *cause, *effect;
    struct lag *next_cause, *next_effect; /* in the lists of `effect` and of `cause` */
    nanos_t delays[SAMPLES];
    nanos_t usual, quickest;
    uint64_t count;   /* since they were last forgotten */
    uint16_t guesses; /* bit n: delay n is one */
} lag_t;

static wmem_map_t *by_key;
static wmem_array_t *taps;
static unsigned changes;

void taps_start(void)
{
    by_key = map_by_number(file_scope());
    taps = wmem_array_new(file_scope(), sizeof(tap_t *));
    changes = 0;
}

tap_t *tap_at(unsigned index)
{
    return index < wmem_array_get_count(taps) ? *(tap_t **)wmem_array_index(taps, index) : NULL;
}

static uint64_t key_of_ends(uint32_t from, uint32_t to)
{
    return (uint64_t)from << 32 | to;
}

/* By the hosts, since a resolver has a new port for each query. Failing those, by whatever tells the ends apart. */
static uint64_t key_of(const carrier_t *carrier, direction_t direction, bool is_log)
{
    const endpoint_t from = carrier->from;
    const endpoint_t to = carrier->to;
    if (is_log)
        return key_of_ends(carrier_nodes(carrier), direction);
    if (from.host != to.host)
        return key_of_ends(from.host, to.host);
    if (from.socket != to.socket)
        return key_of_ends(from.socket, to.socket);
    return from.node != to.node ? key_of_ends(from.node, to.node)
                                : key_of_ends(from.node + (direction == UPLINK), to.node + (direction == DOWNLINK));
}

bool tap_has_opposite(const tap_t *tap)
{
    uint64_t opposite = opposite_key(tap);
    return tap->is_log || wmem_map_contains(by_key, &opposite);
}

static tap_t *find_or_make(const carrier_t *carrier, direction_t direction, bool is_log)
{
    uint64_t key = key_of(carrier, direction, is_log);
    tap_t *tap = wmem_map_lookup(by_key, &key);
    if (!tap && wmem_array_get_count(taps) == MOST_TAPS)
        return tap_at(MOST_TAPS - 1);
    if (!tap) {
        tap = wmem_new(file_scope(), tap_t);
        *tap = (tap_t){.key = key,
                       .link_name = wmem_strdup(file_scope(), carrier_link_name(carrier).text),
                       .direction = DIRECTION_UNKNOWN,
                       .is_log = is_log};
        wmem_map_insert(by_key, &tap->key, tap);
        wmem_array_append_one(taps, tap);
    }
    return tap;
}

tap_t *tap_of(const frame_t *frame)
{
    const sighting_t *last = frame->first;
    while (last->next)
        last = last->next;
    bool is_leg = last->kind == SIGHTING_LEG && last->leg->interface != VIA_RANAP;
    bool is_message = last->kind == SIGHTING_MESSAGE || last->kind == SIGHTING_CIPHERED;
    direction_t direction = sighting_direction(last);
    tap_t *tap = find_or_make(&last->carrier, direction, is_message && is_handset_log(&last->carrier));
    tap->matters |= is_leg || is_message;
    if (is_message && direction != DIRECTION_UNKNOWN)
        tap->direction = direction;
    if (is_leg)
        tap->from_sgsn |= step_kinds[last->leg->step].role == ROLE_ASKS && !last->leg->from_mme;
    else
        tap->from_sgsn |= (is_message && direction == DOWNLINK) || last->carrier.signal == SIGNAL_CONFIRM;
    return tap;
}

static lag_t *lag_between(const tap_t *cause, const tap_t *effect)
{
    lag_t *lag = effect->causes;
    while (lag && lag->cause != cause)
        lag = lag->next_cause;
    return lag;
}

bool tap_is_off(const tap_t *tap)
{
    for (const lag_t *lag = tap->effects; lag; lag = lag->next_effect)
        if (lag->effect->correction)
            return true;
    return tap->correction != 0;
}

static unsigned kept(const lag_t *lag)
{
    return (unsigned)MIN(lag->count, SAMPLES);
}

static nanos_t corrected(const lag_t *lag, unsigned index)
{
    return lag->delays[index] + lag->effect->correction - lag->cause->correction;
}

static bool is_borne_out(const lag_t *lag, unsigned index)
{
    for (unsigned other = 0; other < kept(lag); other++)
        if (other != index && corrected(lag, other) < 0 && ABS(lag->delays[other] - lag->delays[index]) <= ALIKE)
            return true;
    return false;
}

/* The shortest delay that can be believed. A reply whose own cause is not captured can seem to precede the next one. */
static nanos_t shortest(const lag_t *lag)
{
    nanos_t sure = UNBOUNDED;
    nanos_t lone = UNBOUNDED;
    unsigned negative = 0;
    for (unsigned i = 0; i < kept(lag); i++) {
        nanos_t delay = corrected(lag, i);
        negative += delay < 0;
        bool is_guess = lag->guesses >> i & 1;
        if (delay >= 0 ? !is_guess : is_borne_out(lag, i))
            sure = MIN(sure, delay);
        else if (!is_guess)
            lone = MIN(lone, delay);
    }
    bool may_be_refuted = kept(lag) < ENOUGH_SAMPLES && lag_between(lag->effect, lag->cause);
    return sure >= 0 && (2 * negative > kept(lag) || may_be_refuted) ? MIN(sure, lone) : sure;
}

static bool insists(const lag_t *lag)
{
    for (uint64_t age = 1; age <= INSISTENT_SAMPLES; age++)
        if (age > lag->count || corrected(lag, (unsigned)((lag->count - age) % SAMPLES)) >= 0)
            return false;
    return true;
}

/* The lag that first stands in the way of moving the tap later, or else earlier. NULL if there is none. */
static lag_t *tightest(const tap_t *tap, bool later)
{
    lag_t *found = NULL;
    for (lag_t *lag = later ? tap->effects : tap->causes; lag; lag = later ? lag->next_effect : lag->next_cause)
        if (lag->count > 0 && (!found || shortest(lag) < shortest(found)))
            found = lag;
    return found;
}

static void correct(tap_t *tap, nanos_t amount)
{
    tap->correction = CLAMP(tap->correction + amount, -LARGEST_CORRECTION, LARGEST_CORRECTION);
    changes += amount != 0;
}

static nanos_t headroom(const lag_t *lag)
{
    return lag->cause->correction || lag->effect->correction ? HEADROOM : 0;
}

/* Of a link's two directions the SGSN's is moved, so that links which share their taps stay in step. */
static void repair(const lag_t *lag)
{
    nanos_t need = -shortest(lag);
    bool later = !lag->cause->from_sgsn || lag->effect->from_sgsn;
    tap_t *tap = later ? lag->effect : lag->cause;
    if (need <= -headroom(lag) || !(lag->cause->matters || lag->effect->matters))
        return;
    lag_t *obstacle = tightest(tap, later);
    for (; obstacle && shortest(obstacle) < need; obstacle = tightest(tap, later)) {
        if (!insists(lag))
            return;
        obstacle->count = 0;
    }
    nanos_t margin = obstacle ? MIN((shortest(obstacle) - need) / 2, lag->usual) : lag->usual;
    if (need > 0 || need + margin >= HEADROOM)
        correct(tap, (later ? 1 : -1) * (need + margin));
}

/* The radio is slow, so a downlink can drift late for long before a reply overtakes it. But of many answers of an SGSN,
 * some are quick. */
static void tighten(lag_t *lag, nanos_t delay)
{
    lag->quickest = lag->count % TIGHTENING_SAMPLES == 1 ? delay : MIN(lag->quickest, delay);
    nanos_t excess = lag->quickest + lag->effect->correction - lag->cause->correction - QUICK;
    if (lag->count % TIGHTENING_SAMPLES == 0 && lag->effect->correction && lag->effect->direction == DOWNLINK &&
        lag->usual < QUICK && excess > HEADROOM && excess < ALIKE / 2)
        correct(lag->effect, -MIN(excess, MAX(shortest(tightest(lag->effect, false)) - QUICK, 0)));
}

void taps_take_sample(sample_t sample)
{
    if (sample.cause == sample.effect || sample.cause->is_log || sample.effect->is_log)
        return;
    lag_t *lag = lag_between(sample.cause, sample.effect);
    if (!lag) {
        lag = wmem_new(file_scope(), lag_t);
        *lag =
            (lag_t){sample.cause, sample.effect, sample.effect->causes, sample.cause->effects, .usual = sample.usual};
        sample.effect->causes = sample.cause->effects = lag;
    }
    unsigned index = (unsigned)(lag->count++ % SAMPLES);
    lag->delays[index] = sample.delay;
    lag->guesses = (uint16_t)((lag->guesses & ~(1U << index)) | (unsigned)sample.is_guess << index);
    lag->usual = MIN(lag->usual, sample.usual);
    if (corrected_delay(sample) < headroom(lag))
        repair(lag);
    tighten(lag, sample.delay);
}

/* `narrows`: the move takes from the lag. */
static void take_along(const lag_t *lag, tap_t *other, nanos_t amount, bool narrows, unsigned round)
{
    nanos_t room = shortest(lag) - HEADROOM;
    bool is_in_step = room < ALIKE && ABS(amount) > ALIKE && (!narrows || room < ABS(amount) / 2);
    nanos_t share = is_in_step ? ABS(amount) : narrows ? CLAMP(ABS(amount) - room, 0, ABS(amount)) : 0;
    if (other->round == round || other->direction != DIRECTION_UNKNOWN || (share == 0 && room >= ALIKE))
        return;
    other->round = round;
    correct(other, amount > 0 ? share : -share);
}

void tap_move(tap_t *tap, nanos_t amount, unsigned round)
{
    tap->round = round;
    for (int narrows = true; narrows >= false; narrows--) {
        bool effects = narrows == (amount > 0);
        for (const lag_t *lag = effects ? tap->effects : tap->causes; lag;
             lag = effects ? lag->next_effect : lag->next_cause)
            take_along(lag, effects ? lag->effect : lag->cause, amount, narrows, round);
    }
    correct(tap, amount);
}

unsigned taps_changes(void)
{
    return changes;
}

nanos_t taps_lowest_correction(void)
{
    nanos_t lowest = 0;
    for (unsigned i = 0; changes && tap_at(i); i++)
        lowest = MIN(lowest, tap_at(i)->correction);
    return lowest;
}

tap_proof_t tap_proof(const tap_t *tap)
{
    const lag_t *lag = tightest(tap, tap->correction < 0);
    nanos_t proven = lag ? ABS(tap->correction) - MAX(shortest(lag), 0) : 0;
    return proven > 0 ? (tap_proof_t){proven, lag->count} : (tap_proof_t){0};
}
