/* The lines by which the command lines merged files up: the steps of their clocks, and the landmarks. */
#include "order/landmarks.h"
#include "order/corrections.h"
#include "report/report.h"

static void *make(void)
{
    landmarks_keep();
    return NULL;
}

static void print(void *report G_GNUC_UNUSED)
{
    for (unsigned i = 0; clock_step_at(i); i++)
        printf("gmm_rau step: %u %" PRId64 "\n", clock_step_at(i)->frame, clock_step_at(i)->size);
    for (unsigned i = 0; landmark_at(i); i++) {
        const landmark_t *mark = landmark_at(i);
        printf("gmm_rau landmark: %u %" PRId64 " %u %u %d %d\n", mark->frame, mark->stamp, mark->key, mark->place,
               mark->on_leg, mark->is_rare);
    }
}

const report_kind_t landmarks_report = {.make = make, .print = print};
