#include "base/label.h"

label_t label_copy(const char *text)
{
    label_t label;
    g_strlcpy(label.text, text, sizeof label.text);
    return label;
}

label_t label_printf(const char *format, ...)
{
    label_t label;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

sentence_t sentence_printf(const char *format, ...)
{
    sentence_t sentence;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence.text, sizeof sentence.text, format, arguments);
    va_end(arguments);
    return sentence;
}

label_t duration_label(nanos_t span)
{
    const char *sign = span < 0 ? "-" : "";
    int64_t millis = (ABS(span) + MILLISECOND / 2) / MILLISECOND;
    int64_t seconds = millis / 1000;
    if (millis % 1000 != 0 && seconds == 0)
        return label_printf("%s%" PRId64 " ms", sign, millis);
    if (millis % 1000 >= 100)
        return label_printf("%s%" PRId64 ".%" PRId64 " s", sign, seconds, millis % 1000 / 100);
    if (seconds >= 3600 && seconds % 3600 == 0)
        return label_printf("%s%" PRId64 " h", sign, seconds / 3600);
    if (seconds >= 60 && seconds % 60 == 0)
        return label_printf("%s%" PRId64 " min", sign, seconds / 60);
    return label_printf("%s%" PRId64 " s", sign, seconds);
}

label_t nsapi_label(uint16_t nsapis)
{
    label_t label = {""};
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++)
        if (nsapis >> nsapi & 1)
            label = label_printf("%s%s%u", label.text, label.text[0] ? ", " : "", nsapi);
    return nsapis ? label : label_copy("none");
}

label_t span_label(nanos_t span)
{
    int64_t minutes = (span + 30 * SECOND) / (60 * SECOND);
    if (minutes < 10)
        return duration_label(span);
    return minutes < 60 ? label_printf("%" PRId64 " min", minutes)
                        : label_printf("%" PRId64 " h %02d min", minutes / 60, (int)(minutes % 60));
}
