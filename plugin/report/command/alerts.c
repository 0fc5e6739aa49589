/* Says, on standard error, what keeps the other reports from being whole. */
#include "report/report.h"
#include "report/summary/hints.h"

static void *make(void)
{
    return g_new0(capture_t, 1);
}

static void end_batch(void *report)
{
    *(capture_t *)report = capture_sum(*(capture_t *)report, capture_so_far());
}

static void print(void *report)
{
    GPtrArray *alerts = g_ptr_array_new_with_free_func(g_free);
    hints_add_alerts(alerts, report);
    for (unsigned i = 0; i < alerts->len; i++)
        fprintf(stderr, "gmm_rau alert: %s\n", (const char *)alerts->pdata[i]);
    g_ptr_array_free(alerts, true);
}

const report_kind_t alerts_report = {.make = make, .end_batch = end_batch, .print = print, .release = g_free};
