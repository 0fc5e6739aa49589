#include "base/text_file.h"

#include <wsutil/report_message.h>

static char *decode_text(const char *contents, size_t length)
{
    if (length >= 2 && (memcmp(contents, "\xFF\xFE", 2) == 0 || memcmp(contents, "\xFE\xFF", 2) == 0))
        return g_convert(contents, (gssize)length, "UTF-8", "UTF-16", NULL, NULL, NULL);
    if (memchr(contents, 0, length))
        return NULL;
    return g_strdup(g_str_has_prefix(contents, "\xEF\xBB\xBF") ? contents + 3 : contents);
}

char *text_file_read(const char *path, const char *kind)
{
    char *contents = NULL;
    gsize length = 0;
    GError *error = NULL;
    if (!g_file_get_contents(path, &contents, &length, &error)) {
        report_failure("gmm_rau: %s: %s", kind, error->message);
        g_error_free(error);
        return NULL;
    }
    char *text = decode_text(contents, length);
    if (!text)
        report_failure("gmm_rau: %s %s is not text; save it as UTF-8", kind, path);
    g_free(contents);
    return text;
}

char **text_lines(const char *text)
{
    return g_strsplit(text, strchr(text, '\n') ? "\n" : "\r", -1);
}
