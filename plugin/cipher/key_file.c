#include "cipher/key_file.h"

#include "base/text_file.h"
#include "cipher/key_lines.h"

#include <wsutil/report_message.h>

#define LISTED_FAULTS 10
#define TALLEST_ROW 20

static bool has_open_quote(const char *line)
{
    bool open = false;
    for (; *line && (open || *line != '#'); line++)
        open ^= *line == '"';
    return open;
}

/* A quoted cell may hold line breaks. Returns the number of lines that the first row takes. */
static unsigned row_height(char **lines)
{
    user_key_t pair;
    if (!has_open_quote(lines[0]))
        return 1;
    for (unsigned i = 0; i < TALLEST_ROW && lines[i] && !key_line_is_pair(lines[i], &pair); i++)
        if (i > 0 && has_open_quote(lines[i]))
            return i + 1;
    return 1;
}

static const char *read_tall_row(key_reader_t *reader, char **lines, unsigned height)
{
    GString *row = g_string_new(lines[0]);
    for (unsigned i = 1; i < height; i++)
        g_string_append_printf(row, " %s", lines[i]);
    const char *fault = key_line_read(reader, row->str);
    g_string_free(row, true);
    return fault;
}

static size_t read_lines(char *text, const char *path, wmem_array_t *keys)
{
    GString *faults = g_string_new("");
    unsigned fault_count = 0;
    key_reader_t reader = {.keys = keys};
    char **lines = text_lines(text);
    for (unsigned i = 0, height; lines[i]; i += height) {
        height = row_height(lines + i);
        const char *fault = read_tall_row(&reader, lines + i, height);
        if (fault && ++fault_count <= LISTED_FAULTS)
            g_string_append_printf(faults, "%sgmm_rau: key file %s, line %u: %s", faults->len ? "\n" : "", path, i + 1,
                                   fault);
    }
    if (fault_count > LISTED_FAULTS)
        g_string_append_printf(faults, " (and %u more lines)", fault_count - LISTED_FAULTS);
    if (fault_count > 0)
        report_failure("%s", faults->str);
    else if (reader.key_count == 0)
        report_failure("gmm_rau: key file %s holds no key", path);
    g_strfreev(lines);
    g_string_free(faults, true);
    return reader.key_count;
}

size_t key_file_read(const char *path, wmem_array_t *keys)
{
    char *text = text_file_read(path, "key file");
    size_t count = text ? read_lines(text, path, keys) : 0;
    g_free(text);
    return count;
}
