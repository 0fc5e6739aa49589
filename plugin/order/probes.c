#include "order/probes.h"

#include "base/lasting.h"
#include "order/pairs.h"

#define MOST_PROBES 4096
/* Loggers and merged taps jitter by less than this. */
#define JITTER SECOND
/* Nobody waits this long for a reply, so one across such a jump proves a step. */
#define LONG_JUMP (120 * SECOND)
/* A shorter jump must be that many times the usual silence of a capture that has been heard in that many seconds, and
 * most open exchanges, at least that many, must go on straight after it. */
#define JUMP_FACTOR 5
#define BUSY_SECONDS 20
#define FEWEST_BRIDGES 3
/* A time that comes back within so many frames was a wrong stamp. */
#define STRAY_FRAMES 16

/* A silence that may be a step forward. */
typedef struct {
    uint32_t frame; /* after it, or 0 */
    nanos_t stamp, from, to;
} jump_t;

struct probe {
    nanos_t told, stepped; /* both are added to its stamps */
    nanos_t latest, usual_silence;
    unsigned busy_seconds, slow_replies;
    bool is_heard, is_exact;
    jump_t jump;
    clock_step_t step_back; /* the latest */
};

static struct {
    wmem_map_t *by_interface, *by_number;
    probe_t own;
    on_late_step_t on_late_step;
    bool step_is_told;
} probes;

void probes_start(on_late_step_t on_late_step)
{
    memset(&probes, 0, sizeof probes);
    probes.by_interface = wmem_map_new(file_scope(), g_direct_hash, g_direct_equal);
    probes.by_number = wmem_map_new(file_scope(), g_direct_hash, g_direct_equal);
    probes.on_late_step = on_late_step;
}

void probes_begin_anew(void)
{
    probes.own = (probe_t){0};
}

bool probe_is_exact(const probe_t *probe)
{
    return probe->is_exact;
}

nanos_t probe_time(const probe_t *probe, nanos_t stamp)
{
    return CLAMP(stamp + CLAMP(probe->told + probe->stepped, -LATEST_TIME, LATEST_TIME), 0, LATEST_TIME);
}

static nanos_t read_span(const char *text)
{
    int64_t span = g_ascii_strtoll(text, NULL, 10);
    return CLAMP(span, -LATEST_TIME, LATEST_TIME);
}

static void take_probe_line(const char *text, uint32_t interface)
{
    char *rest = NULL;
    void *number = GUINT_TO_POINTER(g_ascii_strtoull(text, &rest, 10) % MOST_PROBES);
    probe_t *probe = wmem_map_lookup(probes.by_number, number);
    if (!probe) {
        probe = wmem_new0(file_scope(), probe_t);
        wmem_map_insert(probes.by_number, number, probe);
    }
    probe->told = read_span(rest);
    wmem_map_insert(probes.by_interface, GUINT_TO_POINTER(interface), probe);
}

probe_t *probe_of(const frame_t *frame)
{
    const char *named = frame->clock ? strstr(frame->clock, "\nprobe ") : NULL;
    const char *exact = frame->clock ? strstr(frame->clock, "\nexact ") : NULL;
    probes.step_is_told = frame->clock && strstr(frame->clock, "\nstep\n");
    if (named)
        take_probe_line(named + strlen("\nprobe "), frame->interface);
    probe_t *probe = wmem_map_size(probes.by_interface) > 0
                         ? wmem_map_lookup(probes.by_interface, GUINT_TO_POINTER(frame->interface))
                         : NULL;
    probe = probe ? probe : &probes.own;
    if (exact) {
        probe->stepped = read_span(exact + strlen("\nexact "));
        probe->is_exact = true;
    }
    return probe;
}

bool tells_of_stray_probe(const frame_t *frame)
{
    return frame->clock && strstr(frame->clock, "\nastray\n");
}

static void take_step(probe_t *probe, clock_step_t step)
{
    probe->stepped = CLAMP(probe->stepped - step.size, -LATEST_TIME, LATEST_TIME);
    corrections_add_step(step);
}

/* How long the step hid is not known, so the time goes on from where it was. */
static void undo_jump(probe_t *probe)
{
    const jump_t jump = probe->jump;
    nanos_t size = jump.to - jump.from;
    probe->jump.frame = 0;
    probe->latest -= size;
    take_step(probe, (clock_step_t){jump.frame, jump.stamp, size});
    pairs_shift(jump.to - JITTER, -size);
    probes.on_late_step(probe, jump.frame, -size);
}

static void take_step_back(probe_t *probe, const frame_t *frame)
{
    if (probe->jump.frame && frame->number - probe->jump.frame <= STRAY_FRAMES &&
        probe_time(probe, frame->stamp) >= probe->jump.from - JITTER)
        undo_jump(probe);
    probe->jump.frame = 0;
    probe->step_back = (clock_step_t){frame->number, frame->stamp, probe_time(probe, frame->stamp) - probe->latest};
    take_step(probe, probe->step_back);
}

/* Returns whether it only takes back a step that has just been. */
static bool take_silence(probe_t *probe, const frame_t *frame, nanos_t silence)
{
    nanos_t back = -probe->step_back.size;
    if (back > WIDEST_SKEW && frame->number - probe->step_back.frame <= STRAY_FRAMES && silence >= back - WIDEST_SKEW) {
        take_step(probe, (clock_step_t){frame->number, frame->stamp, MIN(back, silence)});
        probe->step_back.size = 0;
        return true;
    }
    if (silence > LONG_JUMP ||
        (probe->busy_seconds >= BUSY_SECONDS && silence > 2 * JITTER && silence / JUMP_FACTOR > probe->usual_silence)) {
        probe->jump = (jump_t){frame->number, frame->stamp, probe->latest, probe->latest + silence};
        probe->slow_replies = pairs_slow_replies();
        pairs_mind_jump(probe->jump.from, probe->jump.to);
    } else if ((probe->latest + silence) / SECOND != probe->latest / SECOND) {
        probe->busy_seconds += probe->busy_seconds < BUSY_SECONDS;
        probe->usual_silence -= probe->usual_silence / 128;
        probe->usual_silence = MAX(probe->usual_silence, silence);
    } else {
        probe->usual_silence = MAX(probe->usual_silence, silence);
    }
    return false;
}

bool probe_take_frame(probe_t *probe, const frame_t *frame, const tap_t *tap)
{
    nanos_t time = probe_time(probe, frame->stamp);
    if (probe->is_exact || !probe->is_heard) {
        probe->is_heard = true;
        probe->latest = time;
        return probes.step_is_told;
    }
    /* In a file that is not sorted, a tap may lag behind the others. It does not lag behind itself. */
    bool steps = time < probe->latest - WIDEST_SKEW || (tap && time < MIN(tap->latest, probe->latest) - JITTER);
    if (steps)
        take_step_back(probe, frame);
    else if (time > probe->latest)
        steps = take_silence(probe, frame, time - probe->latest);
    probe->latest = MAX(probe->latest, probe_time(probe, frame->stamp));
    return steps;
}

void probe_review_jump(probe_t *probe)
{
    const jump_t jump = probe->jump;
    bool is_long = jump.to - jump.from > LONG_JUMP;
    nanos_t near = is_long ? WIDEST_SKEW : SECOND;
    if (!jump.frame || probe->slow_replies == pairs_slow_replies() || probe->latest > jump.to + WIDEST_SKEW)
        return;
    probe->slow_replies = pairs_slow_replies();
    const bridges_t bridges = pairs_across(jump.from, jump.to, near);
    if (is_long ? bridges.closed > 0 : bridges.closed >= FEWEST_BRIDGES && bridges.closed > bridges.open)
        undo_jump(probe);
}
