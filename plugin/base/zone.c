#include "base/zone.h"

#include "base/settings.h"

#include <wsutil/report_message.h>

#define LOCAL "local"

static GTimeZone *zone; /* NULL for UTC */

void zone_free(void)
{
    g_clear_pointer(&zone, g_time_zone_unref);
}

void zone_load(void)
{
    zone_free();
    if (!settings.time_zone || !settings.time_zone[0])
        return;
    zone = g_str_equal(settings.time_zone, LOCAL) ? g_time_zone_new_local()
                                                  : g_time_zone_new_identifier(settings.time_zone);
    if (!zone)
        report_failure("gmm_rau: this system knows no time zone %s, so times are in UTC", settings.time_zone);
}

label_t time_label(nanos_t time)
{
    GDateTime *utc = g_date_time_new_from_unix_utc(time / SECOND);
    GDateTime *shown = zone ? g_date_time_to_timezone(utc, zone) : g_date_time_ref(utc);
    char *text = g_date_time_format(shown, "%Y-%m-%d %H:%M:%S");
    const label_t label = label_copy(text);
    g_free(text);
    g_date_time_unref(shown);
    g_date_time_unref(utc);
    return label;
}

const char *zone_name(void)
{
    return !zone ? "UTC" : g_str_equal(settings.time_zone, LOCAL) ? "local time" : settings.time_zone;
}
