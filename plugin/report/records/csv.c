/* Records as RFC 4180 CSV. A list or an object becomes one cell: "key=value, key=value | key=value, ...". A list within
 * an object is "key=value value". */
#include "report/records/record.h"
#include "report/report.h"

typedef struct {
    GString *line, *cell;
    int depth, inner_list; /* the depth of the members of a list within an object, or 0 */
    bool at_start, header_written;
} csv_t;

static void add_cell(GString *line, const char *value, bool is_text)
{
    bool is_formula = is_text && value[0] && strchr("=+-@\t\r", value[0]);
    bool quoted = strpbrk(value, "\",\r\n") != NULL;
    g_string_append(line, quoted ? "\"" : "");
    g_string_append(line, is_formula ? "'" : "");
    for (const char *at = value; *at; at++)
        g_string_append_len(line, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    g_string_append(line, quoted ? "\"," : ",");
}

static void add_to_cell(csv_t *csv, const char *key, value_kind_t kind, const char *value)
{
    const char *gap = csv->depth == csv->inner_list ? " " : key ? ", " : " | ";
    if (kind == VALUE_NULL)
        return;
    g_string_append_printf(csv->cell, "%s%s%s%s", csv->at_start ? "" : gap, key ? key : "", key ? "=" : "",
                           value ? value : "");
    csv->at_start = !value;
    if (kind == VALUE_BEGIN_LIST)
        csv->inner_list = csv->depth + 1;
}

static void write_value(void *context, const char *key, value_kind_t kind, const char *value)
{
    csv_t *csv = context;
    bool begins = kind == VALUE_BEGIN_LIST || kind == VALUE_BEGIN_OBJECT;
    if (kind == VALUE_END_LIST || kind == VALUE_END_OBJECT) {
        csv->inner_list = 0;
        csv->at_start = false;
        if (--csv->depth == 0)
            add_cell(csv->line, csv->cell->str, true);
    } else if (csv->depth > 0) {
        add_to_cell(csv, key, kind, value);
    } else if (begins) {
        g_string_truncate(csv->cell, 0);
        csv->at_start = true;
    } else {
        add_cell(csv->line, kind == VALUE_NULL ? "" : value, kind == VALUE_TEXT);
    }
    csv->depth += begins;
}

static void write_key(void *context, const char *key, value_kind_t kind G_GNUC_UNUSED, const char *value G_GNUC_UNUSED)
{
    if (key)
        add_cell(((csv_t *)context)->line, key, true);
}

static void write_line(csv_t *csv, const procedure_t *procedure, verdict_t verdict, value_writer_t writer)
{
    g_string_truncate(csv->line, 0);
    record_write(&(sink_t){writer, csv}, procedure, verdict);
    g_string_append(g_string_truncate(csv->line, csv->line->len - 1), CRLF);
    fputs(csv->line->str, stdout);
}

/* The header is the keys of a procedure whose lists are empty. */
static void write_header(void *report)
{
    csv_t *csv = report;
    if (!csv->header_written)
        write_line(csv, procedure_blank(), (verdict_t){0}, write_key);
    csv->header_written = true;
}

static void add_procedure(void *report, const procedure_t *procedure, verdict_t verdict)
{
    write_header(report);
    write_line(report, procedure, verdict, write_value);
}

static void *make(void)
{
    csv_t *csv = g_new0(csv_t, 1);
    csv->line = g_string_new("");
    csv->cell = g_string_new("");
    return csv;
}

static void release(void *report)
{
    csv_t *csv = report;
    g_string_free(csv->line, true);
    g_string_free(csv->cell, true);
    g_free(csv);
}

const report_kind_t csv_report = {
    .make = make, .add_procedure = add_procedure, .print = write_header, .release = release};
