#include "facts/gaps.h"

#include "base/lasting.h"
#include "base/settings.h"
#include "facts/periods.h"

#include <wsutil/report_message.h>

#define LATEST_SECOND 4e9

static periods_t *gaps;
static wmem_array_t *missing_times;

static bool read_time(const char **text, nanos_t *time)
{
    char *end = NULL;
    double seconds = g_ascii_strtod(*text, &end);
    bool is_time = end != *text && seconds >= 0 && seconds < LATEST_SECOND;
    *text = end;
    *time = is_time ? (nanos_t)(seconds * SECOND) : 0;
    return is_time;
}

void gaps_start(void)
{
    gaps = NULL;
}

void missing_times_clear(void)
{
    missing_times = NULL;
}

void missing_times_load(void)
{
    missing_times = wmem_array_new(file_scope(), sizeof(period_t));
    for (const char *text = settings.gaps; text && *text; text += *text == ',') {
        nanos_t from = 0;
        nanos_t to = 0;
        if (!read_time(&text, &from) || *text++ != '-' || !read_time(&text, &to)) {
            report_failure("gmm_rau: gaps: \"%s\" is not of the form FROM-TO,FROM-TO in seconds since 1970",
                           settings.gaps);
            return;
        }
        wmem_array_append(missing_times, &(period_t){MIN(from, to), MAX(from, to)}, 1);
    }
}

const period_t *missing_time_at(unsigned index)
{
    return missing_times && index < wmem_array_get_count(missing_times) ? wmem_array_index(missing_times, index) : NULL;
}

void gaps_add(nanos_t from, nanos_t to)
{
    periods_insert(&gaps, (period_t){MIN(from, to), MAX(from, to)});
}

bool gaps_overlap(nanos_t from, nanos_t to)
{
    return periods_overlap(gaps, from, to);
}

periods_t *gaps_all(void)
{
    return gaps;
}
