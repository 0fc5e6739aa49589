#include "report/choice.h"

#include "base/settings.h"
#include "facts/outcome.h"

#include <wsutil/report_message.h>

typedef enum {
    TERM_FAILED,
    TERM_IMSI,
    TERM_PROCEDURE,
    TERM_FRAME,
    TERM_FROM,
    TERM_TO,
    TERM_KINDS
} term_kind_t;

typedef struct {
    term_kind_t kind;
    uint64_t value;
} term_t;

static GArray *terms; /* NULL if all are wanted */

void choice_free(void)
{
    g_clear_pointer(&terms, g_array_unref);
}

static bool read_term(const char *text, term_t *term)
{
    static const char *const prefixes[TERM_KINDS] = {"failed", "imsi=", "procedure=", "frame=", "from=", "to="};
    *term = (term_t){0};
    while (term->kind < TERM_KINDS && !g_str_has_prefix(text, prefixes[term->kind]))
        term->kind++;
    if (term->kind == TERM_KINDS)
        return false;
    const char *value = text + strlen(prefixes[term->kind]);
    guint64 number = 0;
    bool is_number = g_ascii_string_to_unsigned(value, 10, 0, INT64_MAX, &number, NULL);
    term->value = term->kind == TERM_IMSI ? imsi_parse(value) : number;
    return term->kind == TERM_FAILED ? !value[0] : is_number;
}

void choice_load(void)
{
    choice_free();
    if (!settings.select || !settings.select[0])
        return;
    char **texts = g_strsplit(settings.select, ",", 0);
    terms = g_array_new(false, false, sizeof(term_t));
    for (char **text = texts; *text; text++) {
        term_t term;
        if (read_term(g_strstrip(*text), &term))
            g_array_append_val(terms, term);
        else
            report_failure("gmm_rau: select: \"%s\" is no term, and is passed over", *text);
    }
    g_strfreev(texts);
}

static bool has_frame(const event_t *event, uint64_t frame)
{
    while (event->at.frame != frame && event->procedure && event->next_in_procedure)
        event = event->next_in_procedure;
    return event->at.frame == frame;
}

/* `first` opens a procedure, or stands alone. */
static bool holds(const term_t *term, const event_t *first)
{
    const procedure_t *procedure = first->procedure;
    uint64_t second = (uint64_t)MAX(event_stamp(first), 0) / SECOND;
    switch (term->kind) {
    case TERM_FAILED:
        return procedure && outcome_is_failure(procedure_outcome(procedure));
    case TERM_IMSI:
        return term->value && event_subscriber(first) && event_subscriber(first)->imsi == term->value;
    case TERM_PROCEDURE:
        return procedure && procedure->number == term->value;
    case TERM_FRAME:
        return has_frame(first, term->value);
    default:
        return term->kind == TERM_FROM ? second >= term->value : second <= term->value;
    }
}

bool choice_has_event(const event_t *event)
{
    unsigned given = 0;
    unsigned met = 0;
    for (unsigned i = 0; terms && i < terms->len; i++) {
        const term_t *term = &g_array_index(terms, term_t, i);
        given |= 1U << term->kind;
        met |= (unsigned)holds(term, event) << term->kind;
    }
    return met == given;
}

bool choice_has_procedure(const procedure_t *procedure)
{
    return choice_has_event(procedure->first);
}
