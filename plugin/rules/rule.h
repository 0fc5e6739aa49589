/* What the rule files share. */
#pragma once

#include "base/settings.h"
#include "rules/rules.h"
#include "spec/causes.h"
#include "track/procedure.h"

typedef void (*rule_t)(const scene_t *scene);

/* Puts a finding on the scene's message, no more severe than the evidence bears. SEVERITY_NONE puts none. */
finding_t *flag(const scene_t *scene, finding_id_t id, severity_t severity, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* The severity of a rule that holds from that release on: `strict` if the user judges by such a release. */
static inline severity_t since(release_t release, severity_t strict, severity_t lenient)
{
    if (settings.release == RELEASE_LENIENT)
        return lenient;
    return settings.release >= (int)release ? strict : SEVERITY_NONE;
}

static inline bool asked_has(const scene_t *scene, element_id_t id)
{
    return has_ie(&scene->procedure->asked.common, id);
}

/* Whether the scene's own message has a usable IE, and whether it surely has none. */
static inline bool has(const scene_t *scene, element_id_t id)
{
    return has_ie(&scene->values->common, id);
}

static inline bool lacks(const scene_t *scene, element_id_t id)
{
    return scene->values->common.whole && !(scene->values->seen & IE_BIT(id));
}

/* Whether the Request is whole, so that what it lacks can be held against the answer. */
static inline bool request_is_known(const scene_t *scene)
{
    return scene->procedure->request && scene->procedure->asked.common.whole;
}

void check_request_contents(const scene_t *scene);
void check_request_history(const scene_t *scene);
void check_accept(const scene_t *scene);
void check_access(const scene_t *scene);
void check_core(const scene_t *scene);
void explain_outcome(const scene_t *scene);
void explain_core_failure(const procedure_t *procedure, event_t *event);
