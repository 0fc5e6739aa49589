/* wsutil's json_dumper writes a character at a time, which took an eighth of a whole run. */
#include "report/records/json.h"

static void append_string(GString *line, const char *text)
{
    g_string_append_c(line, '"');
    while (*text) {
        const char *end = text;
        while ((unsigned char)*end >= ' ' && *end != '"' && *end != '\\')
            end++;
        g_string_append_len(line, text, end - text);
        if (*end)
            g_string_append_printf(line, "\\u%04x", (unsigned)*end++);
        text = end;
    }
    g_string_append_c(line, '"');
}

static void write_value(void *context, const char *key, value_kind_t kind, const char *value)
{
    static const char *const tokens[] = {[VALUE_NULL] = "null",
                                         [VALUE_BEGIN_LIST] = "[",
                                         [VALUE_END_LIST] = "]",
                                         [VALUE_BEGIN_OBJECT] = "{",
                                         [VALUE_END_OBJECT] = "}"};
    GString *line = context;
    char last = line->str[line->len - 1];
    if (last != '{' && last != '[' && kind != VALUE_END_LIST && kind != VALUE_END_OBJECT)
        g_string_append_c(line, ',');
    if (key) {
        g_string_append_c(line, '"');
        g_string_append(line, key);
        g_string_append_c(line, '"');
        g_string_append_c(line, ':');
    }
    if (kind == VALUE_TEXT)
        append_string(line, value);
    else
        g_string_append(line, kind == VALUE_LITERAL ? value : tokens[kind]);
}

sink_t json_begin(GString *line)
{
    return (sink_t){write_value, g_string_assign(line, "{")};
}

void json_print(const sink_t *sink)
{
    fputs(g_string_append(sink->context, "}\n")->str, stdout);
}

void json_put_raw(const sink_t *sink, const char *key, const char *json)
{
    sink->write(sink->context, key, json ? VALUE_LITERAL : VALUE_NULL, json);
}

void *json_line_new(void)
{
    return g_string_new("");
}

void json_line_free(void *line)
{
    g_string_free(line, true);
}
