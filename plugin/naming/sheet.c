#include "naming/sheet.h"

#define LINE_ENDS "\r\n"

/* The one that is in the most lines, outside quotes. With none, blanks divide a line in two. */
static char separator_of(const char *text)
{
    static const char candidates[] = "\t;,|";
    char best = ' ';
    unsigned most = 0;
    if (g_ascii_strncasecmp(text, "sep=", 4) == 0 && text[4])
        return text[4];
    for (const char *candidate = candidates; *candidate; candidate++) {
        unsigned lines = 0;
        bool quoted = false;
        bool seen = false;
        for (const char *at = text; *at; at++) {
            quoted ^= *at == '"';
            lines += !seen && !quoted && *at == *candidate;
            seen = !strchr(LINE_ENDS, *at) && (seen || (!quoted && *at == *candidate));
        }
        if (lines > most) {
            most = lines;
            best = *candidate;
        }
    }
    return best;
}

typedef struct {
    const char *at;
    unsigned line;
} cursor_t;

static void read_quoted(cursor_t *cursor, GString *cell)
{
    for (cursor->at++; *cursor->at; cursor->at++) {
        if (*cursor->at == '"' && *++cursor->at != '"')
            return;
        cursor->line += *cursor->at == '\n';
        g_string_append_c(cell, *cursor->at);
    }
}

/* A spreadsheet keeps leading zeros in ="001" and in '001. */
static char *read_cell(cursor_t *cursor, const char *ends)
{
    GString *cell = g_string_new("");
    cursor->at += strspn(cursor->at, " ");
    cursor->at += g_str_has_prefix(cursor->at, "=\"");
    if (*cursor->at == '"')
        read_quoted(cursor, cell);
    size_t rest = strcspn(cursor->at, ends);
    g_string_append_len(cell, cursor->at, (gssize)rest);
    cursor->at += rest;
    g_string_replace(cell, "\xC2\xA0", " ", 0);
    if (cell->len > 2 && g_str_has_prefix(cell->str, "=\"") && cell->str[cell->len - 1] == '"')
        g_string_erase(g_string_truncate(cell, cell->len - 1), 0, 2);
    if (cell->str[0] == '\'' && g_ascii_isdigit(cell->str[1]))
        g_string_erase(cell, 0, 1);
    return g_strstrip(g_string_free(cell, false));
}

static GPtrArray *read_cells(cursor_t *cursor, char separator)
{
    const char ends[] = {separator, '\r', '\n', '\0'};
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, read_cell(cursor, ends));
    while (*cursor->at == separator) {
        cursor->at++;
        g_ptr_array_add(cells, read_cell(cursor, separator == ' ' ? LINE_ENDS : ends));
    }
    cursor->at += g_str_has_prefix(cursor->at, "\r\n") ? 2 : *cursor->at != '\0';
    cursor->line++;
    return cells;
}

static bool says_something(const GPtrArray *cells)
{
    for (unsigned i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        if (cell[0])
            return cell[0] != '#' && g_ascii_strncasecmp(cell, "sep=", 4) != 0;
    }
    return false;
}

static void clear_row(void *row)
{
    g_ptr_array_unref(((row_t *)row)->cells);
}

GArray *sheet_rows(const char *text)
{
    GArray *rows = g_array_new(false, false, sizeof(row_t));
    g_array_set_clear_func(rows, clear_row);
    char separator = separator_of(text);
    for (cursor_t cursor = {text, 1}; *cursor.at;) {
        row_t row = {.line = cursor.line};
        row.cells = read_cells(&cursor, separator);
        if (says_something(row.cells))
            g_array_append_val(rows, row);
        else
            clear_row(&row);
    }
    return rows;
}
