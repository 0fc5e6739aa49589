/* Records as JSON Lines. */
#include "report/record.h"
#include "report/report.h"

#include <wsutil/json_dumper.h>

static void write_value(void *context, const char *key, value_kind_t kind, const char *value)
{
    json_dumper *dumper = context;
    if (key)
        json_dumper_set_member_name(dumper, key);
    switch (kind) {
    case VALUE_NULL:
        json_dumper_value_string(dumper, NULL);
        break;
    case VALUE_NUMBER:
        json_dumper_value_anyf(dumper, "%s", value);
        break;
    case VALUE_TEXT:
        json_dumper_value_string(dumper, value);
        break;
    case VALUE_BEGIN_LIST:
        json_dumper_begin_array(dumper);
        break;
    case VALUE_END_LIST:
        json_dumper_end_array(dumper);
        break;
    case VALUE_BEGIN_OBJECT:
        json_dumper_begin_object(dumper);
        break;
    case VALUE_END_OBJECT:
        json_dumper_end_object(dumper);
        break;
    }
}

static void add_procedure(void *report, const procedure_t *procedure)
{
    json_dumper *dumper = report;
    json_dumper_begin_object(dumper);
    record_write(procedure, write_value, dumper);
    json_dumper_end_object(dumper);
    json_dumper_finish(dumper);
}

void *json_new(void)
{
    json_dumper *dumper = g_new0(json_dumper, 1);
    dumper->output_file = stdout;
    return dumper;
}

const report_kind_t json_report = {.add_procedure = add_procedure, .release = g_free};
