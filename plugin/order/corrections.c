#include "order/corrections.h"

#include "base/lasting.h"
#include "base/zone.h"
#include "order/taps.h"

#define MOST_STEPS 4096

static wmem_array_t *steps;

void corrections_start(void)
{
    steps = wmem_array_new(file_scope(), sizeof(clock_step_t));
}

void corrections_add_step(clock_step_t step)
{
    if (wmem_array_get_count(steps) < MOST_STEPS)
        wmem_array_append_one(steps, step);
}

const clock_step_t *clock_step_at(unsigned index)
{
    return index < wmem_array_get_count(steps) ? wmem_array_index(steps, index) : NULL;
}

static label_t offset_label(nanos_t nanos)
{
    int64_t hundredths = ABS(nanos) / (10 * MILLISECOND);
    if (ABS(nanos) >= 100 * SECOND)
        return span_label(ABS(nanos) + SECOND / 2);
    return label_printf("%" PRId64 ".%02d s", hundredths / 100, (int)(hundredths % 100));
}

static char *describe_step(const clock_step_t *step)
{
    return g_strdup_printf("The clock steps %s by about %s, to %s; corrected, and no timer is judged across it",
                           step->size < 0 ? "back" : "forward", offset_label(step->size).text,
                           time_label(step->stamp).text);
}

static char *describe_tap(const tap_t *tap)
{
    const tap_proof_t proof = tap_proof(tap);
    bool is_early = tap->correction > 0;
    const char *plural = proof.replies == 1 ? "y" : "ies";
    if (tap->direction != DIRECTION_UNKNOWN && proof.proven)
        return g_strdup_printf(
            "%s: the %s is stamped at least %s early, to judge by %" PRIu64 " repl%s; corrected by %s", tap->link_name,
            (tap->direction == DOWNLINK) == is_early ? "downlink" : "uplink", offset_label(proof.proven).text,
            proof.replies, plural, offset_label(tap->correction).text);
    return g_strdup_printf("%s: what the SGSN %s is stamped about %s %s; corrected", tap->link_name,
                           tap->from_sgsn ? "sends" : "receives", offset_label(tap->correction).text,
                           is_early ? "early" : "late");
}

void corrections_describe(GPtrArray *lines)
{
    for (unsigned i = 0; clock_step_at(i); i++)
        g_ptr_array_add(lines, describe_step(clock_step_at(i)));
    for (unsigned i = 0; tap_at(i); i++)
        if (tap_at(i)->correction)
            g_ptr_array_add(lines, describe_tap(tap_at(i)));
}
