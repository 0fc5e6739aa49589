#include "report/records/sink.h"

#include <epan/to_str.h>

void put_mark(const sink_t *sink, const char *key, value_kind_t kind)
{
    sink->write(sink->context, key, kind, NULL);
}

void put_text(const sink_t *sink, const char *key, const char *value)
{
    sink->write(sink->context, key, value ? VALUE_TEXT : VALUE_NULL, value);
}

void put_number(const sink_t *sink, const char *key, int64_t value)
{
    char digits[24];
    uint64_to_str_buf((uint64_t)value, digits, sizeof digits);
    sink->write(sink->context, key, value == ABSENT ? VALUE_NULL : VALUE_LITERAL, digits);
}

void put_frame(const sink_t *sink, const char *key, const event_t *event)
{
    put_number(sink, key, event ? (int64_t)event->at.frame : ABSENT);
}

void put_area(const sink_t *sink, const char *key, rai_t rai)
{
    put_text(sink, key, rai ? rai_label(rai).text : NULL);
}

/* Whole numbers all the way, so that no locale can put a comma in. */
static label_t fraction(nanos_t nanos)
{
    label_t digits;
    /* The leading 1 keeps the zeros. */
    uint32_to_str_buf((uint32_t)(SECOND + ABS(nanos) % SECOND), digits.text, sizeof digits.text);
    digits.text[0] = '.';
    if (nanos % 1000 == 0)
        digits.text[sizeof ".123456" - 1] = '\0';
    return digits;
}

void put_seconds(const sink_t *sink, const char *key, bool known, nanos_t nanos)
{
    label_t value = label_printf("%s%" PRId64 "%s", nanos < 0 ? "-" : "", ABS(nanos) / SECOND, fraction(nanos).text);
    sink->write(sink->context, key, known ? VALUE_LITERAL : VALUE_NULL, value.text);
}

void put_moment(const sink_t *sink, const char *key, nanos_t nanos)
{
    GDateTime *utc = g_date_time_new_from_unix_utc(nanos / SECOND);
    int year = 0;
    int month = 0;
    int day = 0;
    g_date_time_get_ymd(utc, &year, &month, &day);
    put_text(sink, key,
             label_printf("%04d-%02d-%02dT%02d:%02d:%02d%sZ", year, month, day, g_date_time_get_hour(utc),
                          g_date_time_get_minute(utc), g_date_time_get_second(utc), fraction(nanos).text)
                 .text);
    g_date_time_unref(utc);
}

void put_texts(const sink_t *sink, const char *key, const GPtrArray *texts)
{
    put_mark(sink, key, VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < texts->len; i++)
        put_text(sink, NULL, texts->pdata[i]);
    put_mark(sink, NULL, VALUE_END_LIST);
}
