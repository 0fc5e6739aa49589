#include "track/quality/llc_sequence.h"

#include "carrier/llc.h"

/* A receiver drops an N(U) that it has had among the last 32 (TS 44.064 8.4.2). */
#define DUPLICATE_RANGE 32
/* A longer jump is more likely a reset that the capture does not show. */
#define LONGEST_JUMP 8

static int last_of(const llc_sequence_t *sequence, const carrier_t *carrier)
{
    if (carrier->sapi == LLC_SAPI_GMM)
        return sequence->last[carrier->direction == DOWNLINK];
    return carrier->direction == DOWNLINK && carrier->sapi == sequence->data_sapi ? sequence->last_data : ABSENT;
}

static int steps(int from, int to)
{
    return (to - from + LLC_SEQUENCE_MODULUS) % LLC_SEQUENCE_MODULUS;
}

sequence_step_t sequence_step(const llc_sequence_t *sequence, const carrier_t *carrier)
{
    sequence_step_t step = {SEQUENCE_UNKNOWN, ABSENT, ABSENT, false};
    step.ignores_reset = carrier->direction == UPLINK && carrier->sapi == LLC_SAPI_GMM && sequence->before_reset > 1 &&
                         carrier->sequence == sequence->before_reset + 1;
    int last = last_of(sequence, carrier);
    if (carrier->sequence == ABSENT || last == ABSENT || is_handed_back(carrier))
        return step;
    int skipped = steps(last, carrier->sequence) - 1;
    bool follows = skipped >= 0 && skipped < LONGEST_JUMP;
    if (carrier->direction == UPLINK && follows)
        step.uplink = skipped == 0 ? SEQUENCE_UNBROKEN : SEQUENCE_SKIPS;
    if (carrier->direction == UPLINK && carrier->sequence == 0 && last > 0 && last < DUPLICATE_RANGE)
        step.uplink = SEQUENCE_RESTARTS;
    if (carrier->direction == DOWNLINK && follows)
        step.lost = skipped;
    /* Some probes write 0 into every frame. */
    if (carrier->direction == DOWNLINK && carrier->sequence == 0 && last < DUPLICATE_RANGE &&
        (last > 0 || sequence->counts_uplink))
        step.restarted_after = last;
    return step;
}

void sequence_advance(llc_sequence_t *sequence, const carrier_t *carrier)
{
    int last = last_of(sequence, carrier);
    bool straggles = last != ABSENT && carrier->sequence > 0 && steps(carrier->sequence, last) < LONGEST_JUMP;
    if (is_handed_back(carrier)) { /* the MS does not get it, and the next SGSN may use its number again */
        sequence->last[DOWNLINK] = ABSENT;
        return;
    }
    if (carrier->sequence == ABSENT || straggles)
        return;
    if (carrier->sapi == LLC_SAPI_GMM) {
        sequence->last[carrier->direction == DOWNLINK] = (int16_t)carrier->sequence;
        if (carrier->direction == UPLINK)
            sequence->before_reset = ABSENT;
        sequence->counts_uplink |= carrier->direction == UPLINK && carrier->sequence != 0;
    } else if (carrier->direction == DOWNLINK) {
        sequence->last_data = (int16_t)carrier->sequence;
        sequence->data_sapi = carrier->sapi;
    }
}

void sequence_reset(llc_sequence_t *sequence)
{
    sequence->last[UPLINK] = sequence->last[DOWNLINK] = sequence->last_data = sequence->before_reset = ABSENT;
}

void sequence_order_reset(llc_sequence_t *sequence)
{
    int16_t last = sequence->last[UPLINK];
    sequence_reset(sequence);
    sequence->before_reset = last;
}
