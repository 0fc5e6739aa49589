#include "report/options.h"

#include "base/numbering.h"
#include "report/command/parts.h"
#include "report/command/reading.h"
#include "report/counts/totals.h"
#include "report/selection.h"
#include "report/windows/filters.h"
#include "report/windows/graph.h"
#include "report/windows/statistics.h"
#include "report/windows/window.h"

#include <epan/stat_tap_ui.h>
#include <wsutil/report_message.h>

static int tap = UNREGISTERED;
static void (*on_start)(void);

typedef struct {
    const char *option;
    const report_kind_t *kind;
    bool reads_tallies; /* from the file that follows in the place of a filter */
} option_t;

static const option_t options[] = {
    {"gmm_rau,summary", &summary_report, false},   {"gmm_rau,json", &json_report, false},
    {"gmm_rau,csv", &csv_report, false},           {"gmm_rau,findings", &findings_report, false},
    {"gmm_rau,verdicts", &verdicts_report, false}, {"gmm_rau,stories", &stories_report, false},
    {"gmm_rau,evidence", &evidence_report, false}, {"gmm_rau,alerts", &alerts_report, false},
    {"gmm_rau,tally", &tally_report, false},       {"gmm_rau,total", &total_report, true},
    {"gmm_rau,figures", &figures_report, true},    {"gmm_rau,landmarks", &landmarks_report, false},
    {"gmm_rau,live", &live_report, false},
};

static tap_packet_status on_packet(void *selection, packet_info *pinfo G_GNUC_UNUSED, epan_dissect_t *edt G_GNUC_UNUSED,
                                   const void *record, tap_flags_t flags G_GNUC_UNUSED)
{
    selection_take(selection, record);
    return TAP_PACKET_DONT_REDRAW;
}

static void on_draw(void *selection)
{
    selection_finish(selection);
    fflush(stdout);
}

static void on_finish(void *selection)
{
    selection_free(selection);
}

/* Returns what is wrong, or NULL. The tap owns the selection from here on. */
static GString *listen_to_tap(const option_t *option, const char *filter)
{
    void *report = option->kind->make();
    selection_t *selection = selection_new(option->kind, report);
    GString *error = option->reads_tallies ? totals_load(report, filter) : NULL;
    if (error) {
        selection_free(selection);
        return error;
    }
    return register_tap_listener("gmm_rau", selection, option->reads_tallies ? NULL : filter, TL_REQUIRES_NOTHING, NULL,
                                 on_packet, on_draw, on_finish);
}

static stat_init_result start(const char *argument, void *user_data)
{
    const option_t *option = user_data;
    const char *rest = argument + strlen(option->option);
    GString *error = rest[0] && rest[0] != ','
                         ? g_string_new("a comma and a display filter may follow, and nothing else")
                         : listen_to_tap(option, rest[0] && rest[1] ? rest + 1 : NULL);
    bool started = error == NULL;
    on_start();
    if (error) {
        report_failure("-z %s: %s", option->option, error->str);
        g_string_free(error, true);
    }
    STAT_INIT_RETURN(started);
}

void reports_on_start(void (*callback)(void))
{
    on_start = callback;
}

void reports_register(void)
{
    static stat_tap_ui interfaces[G_N_ELEMENTS(options)];
    tap = register_tap("gmm_rau");
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++) {
        interfaces[i] =
            (stat_tap_ui){.group = REGISTER_STAT_GROUP_GENERIC, .cli_string = options[i].option, .tap_init_cb = start};
        register_stat_tap_ui(&interfaces[i], (void *)&options[i]);
    }
    statistics_register();
    windows_register();
    graph_register();
    filters_register();
    reading_register();
    parts_register();
}

void reports_queue(packet_info *pinfo, const event_t *event, const finding_t *findings)
{
    if (!have_tap_listener(tap))
        return;
    tap_record_t *record = wmem_new(pinfo->pool, tap_record_t);
    *record = (tap_record_t){event, findings, frame_number(pinfo), !PINFO_FD_VISITED(pinfo)};
    tap_queue_packet(tap, pinfo, record);
}
