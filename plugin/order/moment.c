#include "order/moment.h"

#include "base/lasting.h"
#include "base/settings.h"

/* Loggers and merged taps jitter by less than this. */
#define JITTER SECOND

static moment_t now;
static nanos_t shift, reached;
static wmem_tree_t *steps; /* by turn */

void clock_start(void)
{
    now = (moment_t){0};
    shift = reached = 0;
    steps = wmem_tree_new(lasting_scope());
}

moment_t moment_now(void)
{
    return now;
}

nanos_t clock_now(void)
{
    return now.time;
}

nanos_t clock_shift(void)
{
    return shift;
}

nanos_t clock_reached(void)
{
    return reached;
}

void clock_take_frame(uint32_t frame, nanos_t stamp, nanos_t time, bool follows_step)
{
    bool runs_back = time < now.time - JITTER;
    now = (moment_t){time, frame, now.turn + (frame != now.frame)};
    shift = time - stamp;
    reached = runs_back ? time : MAX(reached, time);
    if (follows_step || runs_back)
        wmem_tree_insert32(steps, now.turn, GUINT_TO_POINTER(now.turn));
}

void clock_reach(nanos_t time)
{
    now.time = MAX(now.time, time);
    reached = MAX(reached, time);
}

bool can_be_timed(moment_t earlier, moment_t later)
{
    return settings.judge_timers && elapsed(earlier, later) >= 0 &&
           GPOINTER_TO_UINT(wmem_tree_lookup32_le(steps, later.turn)) <= earlier.turn;
}
