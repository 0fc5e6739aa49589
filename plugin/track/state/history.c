#include "track/state/history.h"

#include "facts/outcome.h"

history_t history_of(const ms_t *ms)
{
    history_t history = {
        .registration = ms->registration,
        .identity = ms->identity,
        .link = ms->location.link,
        .cell = ms->location.cell,
        .cell_id = ms->location.cell ? ms->location.cell_id : ABSENT,
        .access = ms->location.access,
        .signs = ms->signs,
    };
    if (ms_procedure(ms))
        history.last_attempt = procedure_as_past(ms_procedure(ms));
    else if (ms->extras->settled)
        history.last_attempt = *ms->extras->settled;
    return history;
}

const history_t *history_if_any(const history_t *history)
{
    const registration_t *held = &history->registration;
    return history->last_attempt.last.frame || held->allocated.frame || held->state_changed.frame ||
                   held->gsm_authenticated
               ? history
               : NULL;
}
