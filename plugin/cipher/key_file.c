#include "cipher/key_file.h"

#include "cipher/key_text.h"

#include <wsutil/report_message.h>

#define LISTED_FAULTS 10

/* The text in UTF-8, with no byte-order mark. NULL if it is not text. */
static char *decode_text(const char *contents, size_t length)
{
    if (length >= 2 && (memcmp(contents, "\xFF\xFE", 2) == 0 || memcmp(contents, "\xFE\xFF", 2) == 0))
        return g_convert(contents, (gssize)length, "UTF-8", "UTF-16", NULL, NULL, NULL);
    if (memchr(contents, 0, length))
        return NULL;
    return g_strdup(g_str_has_prefix(contents, "\xEF\xBB\xBF") ? contents + 3 : contents);
}

/* Drops the comment and the quotes, and makes no-break spaces plain. */
static char *tidy(char *line)
{
    line[strcspn(line, "#")] = '\0';
    for (char *space = strstr(line, "\xC2\xA0"); space; space = strstr(space, "\xC2\xA0"))
        memset(space, ' ', 2);
    g_strstrip(g_strdelimit(line, "\"'", ' '));
    for (size_t end = strlen(line); end > 0 && strchr(",; \t", line[end - 1]); end--)
        line[end - 1] = '\0'; /* a spreadsheet's empty columns */
    return line;
}

static const char *parse_line(char *line, user_key_t *parsed)
{
    size_t first_column = strcspn(line, ",;");
    if (!line[first_column]) {
        /* Blanks separate the columns only after an IMSI, since a key may have blanks of its own. */
        first_column = strcspn(line, " \t");
        bool starts_with_imsi = line[first_column] && first_column > 8 && first_column < 2 * (size_t)KC_LENGTH;
        if (!starts_with_imsi)
            return key_parse("", line, parsed);
    }
    line[first_column] = '\0';
    return key_parse(line, line + first_column + 1, parsed);
}

static void read_lines(char *text, const char *path, wmem_array_t *keys)
{
    GString *faults = g_string_new("");
    unsigned fault_count = 0;
    unsigned keys_before = wmem_array_get_count(keys);
    char **lines = g_strsplit(text, strchr(text, '\n') ? "\n" : "\r", -1);
    for (unsigned i = 0; lines[i]; i++) {
        char *line = tidy(lines[i]);
        if (!line[0] || g_ascii_strncasecmp(line, "imsi", 4) == 0) /* a header row */
            continue;
        user_key_t parsed;
        const char *fault = parse_line(line, &parsed);
        if (!fault)
            wmem_array_append_one(keys, parsed);
        else if (++fault_count <= LISTED_FAULTS)
            g_string_append_printf(faults, "%sgmm_rau: key file %s, line %u: %s", faults->len ? "\n" : "", path, i + 1,
                                   fault);
    }
    if (fault_count > LISTED_FAULTS)
        g_string_append_printf(faults, " (and %u more lines)", fault_count - LISTED_FAULTS);
    if (fault_count > 0)
        report_failure("%s", faults->str);
    else if (wmem_array_get_count(keys) == keys_before)
        report_failure("gmm_rau: key file %s holds no key", path);
    g_strfreev(lines);
    g_string_free(faults, true);
}

void key_file_read(const char *path, wmem_array_t *keys)
{
    char *contents = NULL;
    gsize length = 0;
    GError *error = NULL;
    if (!g_file_get_contents(path, &contents, &length, &error)) {
        report_failure("gmm_rau: key file: %s", error->message);
        g_error_free(error);
        return;
    }
    char *text = decode_text(contents, length);
    if (text)
        read_lines(text, path, keys);
    else
        report_failure("gmm_rau: key file %s is not text; save it as UTF-8", path);
    g_free(text);
    g_free(contents);
}
