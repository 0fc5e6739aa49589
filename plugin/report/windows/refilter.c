#include "report/windows/refilter.h"

#include <cfile.h>
#include <epan/funnel.h>
#include <epan/plugin_if.h>

#define POLL_MILLISECONDS 100

static bool is_waiting;

static void *itself(capture_file *file, void *context G_GNUC_UNUSED)
{
    return file;
}

/* A macro may stand for one of our fields. */
static bool may_change(const char *filter)
{
    return filter && (strstr(filter, "gmm_rau") || strstr(filter, "_ws.") || strchr(filter, '$'));
}

/* plugin_if_apply_filter() would do nothing, as the filter is the same. The funnel goes through the filter bar, where
 * the user may have typed on. */
static void apply_again(const funnel_ops_t *gui, const char *filter)
{
    char *applied = g_strdup(filter);
    char *typed = g_strdup(gui->get_filter(gui->ops_id));
    gui->set_filter(gui->ops_id, applied);
    gui->apply_filter(gui->ops_id);
    if (typed && !g_str_equal(typed, applied))
        gui->set_filter(gui->ops_id, typed);
    g_free(typed);
    g_free(applied);
}

/* epan calls nobody at the end of a redissection, and the GUI runs timers in mid-pass too. */
static gboolean after_the_pass(void *context G_GNUC_UNUSED)
{
    const capture_file *file = plugin_if_get_capture_file(itself, NULL);
    if (file && (file->read_lock || file->state == FILE_READ_IN_PROGRESS))
        return G_SOURCE_CONTINUE;
    is_waiting = false;
    if (file && file->state == FILE_READ_DONE && may_change(file->dfilter))
        apply_again(funnel_get_funnel_ops(), file->dfilter);
    return G_SOURCE_REMOVE;
}

void refilter_see_frame(const packet_info *pinfo)
{
    if (is_waiting || PINFO_FD_VISITED(pinfo))
        return;
    is_waiting = true; /* for ever, where there is no GUI */
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    if (gui && gui->apply_filter)
        g_timeout_add(POLL_MILLISECONDS, after_the_pass, NULL);
}
