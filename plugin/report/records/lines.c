/* The reports that print a line of JSON for each procedure. */
#include "report/records/json.h"
#include "report/records/story.h"
#include "report/report.h"

static void add_record(void *line, const procedure_t *procedure, verdict_t verdict)
{
    const sink_t sink = json_begin(line);
    record_write(&sink, procedure, verdict);
    json_print(&sink);
}

static void add_story(void *line, const procedure_t *procedure, verdict_t verdict)
{
    const sink_t sink = json_begin(line);
    story_write(&sink, procedure, verdict, UINT_MAX);
    json_print(&sink);
}

const report_kind_t json_report = {.make = json_line_new, .add_procedure = add_record, .release = json_line_free};
const report_kind_t stories_report = {.make = json_line_new, .add_procedure = add_story, .release = json_line_free};
