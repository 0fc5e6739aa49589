#include "facts/context.h"

#include "base/lasting.h"
#include "facts/core_hosts.h"
#include "facts/coverage.h"
#include "facts/gaps.h"
#include "facts/paths.h"
#include "facts/routing_area.h"

#define MOST_NUMBERS 5
/* More flaws than this around one procedure are told as one. */
#define MOST_PERIODS 256

#define add_line(lines, ...) g_ptr_array_add(lines, g_strdup_printf(__VA_ARGS__))

static void add_period(GPtrArray *lines, const char *prefix, nanos_t from, nanos_t to)
{
    add_line(lines, "%s %" PRId64 " %" PRId64, prefix, from, to);
}

/* Those that touch the window, and the nearest on either side. */
static void add_periods(GPtrArray *lines, const char *prefix, periods_t *periods, period_t window)
{
    const period_t *earlier = periods_before(periods, window.from);
    const period_t *period = earlier ? earlier : periods_after(periods, window.from);
    for (int count = 1; period; period = periods_after(periods, period->to), count++) {
        const period_t *last = count == MOST_PERIODS ? periods_before(periods, window.to) : NULL;
        nanos_t from = period->from;
        period = last && last > period ? last : period;
        add_period(lines, prefix, from, period->to);
        if (period->from > window.to)
            break;
    }
}

static void add_link(GPtrArray *lines, const link_t *link, period_t window)
{
    if (!link)
        return;
    add_line(lines, "link %" PRIu64 " %u %u %s", link->key, link_has_both_ways(link) ? BOTH_WAYS : link->heard,
             DIRECTION_UNKNOWN, link->name);
    if (link->lost > 0)
        add_line(lines, "reach %" PRIu64 " %" PRId64, link->key, link_reach_of_loss(link));
    for (flaw_t flaw = 0; flaw < FLAW_KINDS; flaw++)
        for (unsigned way = 0; way < WAYS; way++)
            add_periods(lines, label_printf("flaw %" PRIu64 " %u %u", link->key, flaw, way).text,
                        link_flaws(link, flaw, way), window);
}

static void add_area(GPtrArray *lines, rai_t rai, period_t window)
{
    const link_t *link = routing_area_link(rai);
    add_link(lines, link, window);
    if (link)
        add_line(lines, "area %" PRIu64 " %" PRIu64, rai, link->key);
    if (routing_area_is_unbroadcast(rai))
        add_line(lines, "offload %" PRIu64, rai);
}

static void add_outages(GPtrArray *lines, const procedure_t *procedure, period_t window)
{
    rai_t old_rai = request_of(procedure)->common.rai;
    for (unsigned i = 0; path_at(i); i++) {
        const path_t *path = path_at(i);
        const outage_t *outage = host_may_be_of(path->local_host, procedure->peers->sgsn)
                                     ? path_outage(path, window.from, procedure->last->at.time)
                                     : NULL;
        if (outage)
            add_line(lines, "outage %u %u %u %" PRId64 " %" PRId64 " %s", path->place, path->role, outage->trouble,
                     outage->from.time, outage->to, path->name ? path->name : "");
        if (outage && path->place == routing_area_server(old_rai))
            add_line(lines, "server %" PRIu64 " %u", old_rai, path->place);
    }
    const outage_t *restart =
        node_trouble(procedure->peers->sgsn, true, procedure_last_contact(procedure).time, procedure->last->at.time);
    if (restart)
        add_line(lines, "restart %u %" PRId64 " %s", restart->trouble, restart->from.time, procedure->peers->sgsn);
}

GPtrArray *context_of(const procedure_t *procedure)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    const period_t window = {procedure->first->at.time - CROSSING, procedure->last->at.time + LONGEST_UPDATE / 4};
    rai_t old_rai = request_of(procedure)->common.rai;
    rai_t given = answer_of(procedure)->common.rai;
    const char *sgsn = procedure->peers->sgsn ? procedure->peers->sgsn : "";
    const link_t *last = NULL;
    add_link(lines, procedure->history->link, window);
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        if (event->link && event->link != last)
            add_link(lines, last = event->link, window);
    }
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++) {
        const link_t *link = tapped_link(procedure->peers, node);
        add_link(lines, link, window);
        if (is_half_tapped(procedure, node))
            add_line(lines, "half %u %s", node, sgsn);
        if (is_tapped(procedure->peers, node))
            add_line(lines, "tap %u %" PRIu64 " %s", node, link ? link->key : 0, sgsn);
    }
    add_outages(lines, procedure, window);
    if (coverage_has_stray_probe())
        add_line(lines, "astray");
    add_periods(lines, "gap", gaps_all(), window);
    for (unsigned i = 0; missing_time_at(i); i++)
        if (link_is_silent_since(procedure->first->link, missing_time_at(i)->from))
            add_period(lines, "gap", missing_time_at(i)->from, missing_time_at(i)->to);
    add_area(lines, old_rai, window);
    add_area(lines, given, window);
    if (given && procedure->setting.area_t3312 >= 0)
        add_line(lines, "t3312 %" PRIu64 " %d", given, procedure->setting.area_t3312);
    if (procedure->legs->unresolved_frame)
        add_line(lines, "unresolved %" PRIu64, old_rai);
    return lines;
}

/* A line's numbers, and the text after them. */
typedef struct {
    uint64_t numbers[MOST_NUMBERS];
    const char *text;
} line_t;

static nanos_t runs_until;

static nanos_t time_in(uint64_t number)
{
    return (nanos_t)MIN(number, LATEST_TIME);
}

static void take_link(const line_t *line)
{
    link_t *link = link_find(line->numbers[0]);
    link_restore(link ? link : link_new(line->numbers[0], line->text), line->numbers[1] & BOTH_WAYS);
}

static void take_flaw(const line_t *line)
{
    link_t *link = link_find(line->numbers[0]);
    if (link && line->numbers[1] < FLAW_KINDS && line->numbers[2] < WAYS && line->numbers[3] <= line->numbers[4])
        link_restore_flaw(link, line->numbers[1], (unsigned)line->numbers[2],
                          (period_t){time_in(line->numbers[3]), time_in(line->numbers[4])});
}

static void take_reach(const line_t *line)
{
    link_t *link = link_find(line->numbers[0]);
    if (link)
        link_restore_reach(link, time_in(line->numbers[1]));
}

static void take_tap(const line_t *line)
{
    if (line->numbers[0] < NODE_COUNT)
        coverage_take_leg(&(peers_t){.sgsn = line->text}, line->numbers[0], link_find(line->numbers[1]));
}

static void take_half(const line_t *line)
{
    if (line->numbers[0] < NODE_COUNT)
        coverage_restore_half(&(peers_t){.sgsn = line->text}, line->numbers[0]);
}

static outage_t outage_in(uint64_t trouble, uint64_t from, uint64_t to)
{
    return (outage_t){{time_in(from), moment_now().frame, 0},
                      time_in(to),
                      trouble < TROUBLE_COUNT ? trouble : TROUBLE_NONE,
                      clock_shift()};
}

static void take_outage(const line_t *line)
{
    path_t *path = path_for(0, (uint32_t)line->numbers[0]);
    if (!path)
        return;
    path_take_leg(path, MIN(line->numbers[1], NODE_COUNT),
                  line->text[0] ? wmem_strdup(lasting_scope(), line->text) : NULL, 0, false);
    path_restore_outage(path, outage_in(line->numbers[2], line->numbers[3], line->numbers[4]));
}

static void take_server(const line_t *line)
{
    routing_area_set_server(line->numbers[0], (uint32_t)line->numbers[1]);
}

static void take_restart(const line_t *line)
{
    node_take_trouble(line->text, outage_in(line->numbers[0], line->numbers[1], line->numbers[1]));
}

static void take_astray(const line_t *line G_GNUC_UNUSED)
{
    coverage_take_stray_probe();
}

static void take_gap(const line_t *line)
{
    gaps_add(time_in(line->numbers[0]), time_in(line->numbers[1]));
}

static void take_area(const line_t *line)
{
    routing_area_set_link(line->numbers[0], link_find(line->numbers[1]));
}

static void take_offload(const line_t *line)
{
    routing_area_set_offload(line->numbers[0]);
}

static void take_t3312(const line_t *line)
{
    routing_area_set_t3312(line->numbers[0], (int32_t)MIN(line->numbers[1], INT32_MAX));
}

static void take_unresolved(const line_t *line)
{
    routing_area_take_lookup(line->numbers[0], 0, moment_now().frame, clock_now() + LONGEST_UPDATE);
}

static void take_until(const line_t *line)
{
    runs_until = time_in(line->numbers[0]);
}

/* A line that it does not know is passed over. */
static void take_line(char *text)
{
    static const struct kind {
        const char *word;
        int numbers;
        void (*take)(const line_t *line);
    } kinds[] = {{"link ", 3, take_link},     {"flaw ", 5, take_flaw},
                 {"tap ", 2, take_tap},       {"gap ", 2, take_gap},
                 {"area ", 2, take_area},     {"offload ", 1, take_offload},
                 {"t3312 ", 2, take_t3312},   {"unresolved ", 1, take_unresolved},
                 {"until ", 1, take_until},   {"astray", 0, take_astray},
                 {"half ", 1, take_half},     {"outage ", 5, take_outage},
                 {"server ", 2, take_server}, {"restart ", 2, take_restart},
                 {"reach ", 2, take_reach}};
    FOR_EACH (struct kind, kind, kinds) {
        if (!g_str_has_prefix(text, kind->word))
            continue;
        line_t line = {0};
        char *rest = text + strlen(kind->word);
        for (int i = 0; i < kind->numbers; i++)
            line.numbers[i] = g_ascii_strtoull(rest, &rest, 10);
        /* A name goes into reports, and must not steer a terminal. */
        line.text = g_strcanon(g_strchug(rest), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS " .:<->", '?');
        kind->take(&line);
    }
}

void context_begin_frame(const char *text)
{
    if (!text)
        return;
    links_stop_measuring();
    char **lines = g_strsplit(text, "\n", 0);
    for (char **line = lines; *line; line++)
        take_line(*line);
    g_strfreev(lines);
}

void context_end_frame(void)
{
    clock_reach(runs_until);
    runs_until = 0;
}
