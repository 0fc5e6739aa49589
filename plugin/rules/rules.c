#include "rules/rule.h"

#include "track/census.h"

finding_t *flag(const scene_t *scene, finding_id_t id, severity_t severity, const char *format, ...)
{
    static finding_t discarded;
    if (severity == SEVERITY_NONE)
        return &discarded;
    if (severity == SEVERITY_USUAL)
        severity = finding_kinds[id].severity;
    /* A Warning assumes that no frame is missing, which a snap length may have disproved. */
    if (severity == SEVERITY_WARNING && census.obscured > 0)
        severity = SEVERITY_NOTE;
    severity = MIN(severity, scene->ceiling);
    if (scene->procedure)
        severity = MIN(severity, scene->procedure->ceiling);

    va_list arguments;
    va_start(arguments, format);
    finding_t *finding = finding_addv(&scene->event->findings, wmem_file_scope(), id, severity, scene->event->direction,
                                      format, arguments);
    va_end(arguments);
    return finding;
}

void rules_on_request(const scene_t *scene)
{
    check_request_contents(scene);
    check_access(scene);
    if (scene->values->common.rai)
        check_request_history(scene);
}

void rules_on_answer(const scene_t *scene)
{
    explain_outcome(scene);
    explain_core_failure(scene->procedure, scene->event);
    check_access(scene);
    if (scene->event->type == RAU_ACCEPT) {
        check_accept(scene);
        check_core(scene);
    }
}
