#include "report/incidents/telling.h"

#include "base/zone.h"
#include "naming/given_names.h"
#include "report/counts/odds.h"
#include "spec/troubles.h"
#include "view/names.h"

#define DATE_LENGTH (sizeof "2026-01-01 " - 1)

sentence_t incident_times(const incident_t *incident)
{
    const label_t start = time_label(incident->start);
    const label_t end = time_label(incident->end);
    nanos_t span = incident->end - incident->start;
    nanos_t unit = span < 100 * SECOND ? SECOND : 60 * SECOND;
    if (!incident->is_over)
        return sentence_printf("%s until now: still going on", start.text);
    if (g_str_equal(start.text, end.text))
        return sentence_printf("%s", start.text);
    return sentence_printf("%s to %s (%s)", start.text,
                           end.text + (strncmp(start.text, end.text, DATE_LENGTH) == 0 ? DATE_LENGTH : 0),
                           span_label((span + unit / 2) / unit * unit).text);
}

/* A name often starts with the role. */
static sentence_t in_role(const char *role, const char *node)
{
    bool names_role = g_ascii_strncasecmp(node, role, strlen(role)) == 0;
    return sentence_printf("%s%s%s", names_role ? "" : role, node[0] && !names_role ? " " : "", node);
}

/* A leg's place has only the part of the node's address that is the same by any way. */
static sentence_t subject_of(const incident_t *incident)
{
    const char *place = text_of(incident->place);
    const sentence_t node =
        with_name(incident->node.value ? text_of(incident->node.value) : "", text_of(incident->node.name));
    for (node_t role = FIRST_LEG; role < NODE_COUNT; role++)
        if (party_of_leg(role) == incident->party && role != NODE_RNC)
            return in_role(node_name(role), node.text);
    if (incident->party == PARTY_RADIO)
        return sentence_printf("The radio at %s", place);
    if (node.text[0] && g_str_has_prefix(place, "SGSN "))
        return in_role("SGSN", node.text);
    if (!node.text[0] || strstr(place, node.text))
        return sentence_printf("%s", place);
    return sentence_printf("%s, at %s", in_role(incident->party == PARTY_SGSN ? "SGSN" : "RAN node", node.text).text,
                           place);
}

static label_t rates_of(const incident_t *incident)
{
    if (incident->rate < 0)
        return (label_t){""};
    return incident->usual_rate < 0
               ? label_printf(" (%s of its attempts)", rate_label(incident->rate).text)
               : label_printf(" (%s of its attempts, against %s at other times)", rate_label(incident->rate).text,
                              rate_label(incident->usual_rate).text);
}

sentence_t incident_gist(const incident_t *incident)
{
    sentence_t subject = subject_of(incident);
    const char *trouble = trouble_text(incident->trouble);
    subject.text[0] = g_ascii_toupper(subject.text[0]);
    if (incident->failures == 0)
        return sentence_printf("%s %s; no update is seen to fail for it", g_strchomp(subject.text), trouble);
    return sentence_printf("%s%s%s: %u update%s of %u subscriber%s fail%s%s", g_strchomp(subject.text),
                           trouble[0] ? " " : "", trouble, incident->failures, incident->failures == 1 ? "" : "s",
                           incident->subscribers, incident->subscribers == 1 ? "" : "s",
                           incident->failures == 1 ? "s" : "", rates_of(incident).text);
}

void incident_write(const sink_t *sink, const incident_t *incident)
{
    const sentence_t gist = incident_gist(incident);
    char *text = g_strjoin(". ", gist.text, text_of(incident->cause), NULL);
    put_text(sink, "party", party_key(incident->party));
    put_text(sink, "node", text_of(incident->node.value));
    put_text(sink, "node_name", text_of(incident->node.name));
    put_text(sink, "place", text_of(incident->place));
    put_text(sink, "text", text);
    put_moment(sink, "start", incident->start);
    if (incident->is_over)
        put_moment(sink, "end", incident->end);
    else
        put_mark(sink, "end", VALUE_NULL);
    put_number(sink, "failures", incident->failures);
    put_number(sink, "subscribers", incident->subscribers);
    put_number(sink, "procedure", incident->procedure);
    put_number(sink, "frame", incident->example.frame);
    put_number(sink, "capture", incident->example.capture);
    put_text(sink, "times", incident_times(incident).text);
    put_text(sink, "gist", gist.text);
    put_text(sink, "cause", text_of(incident->cause));
    g_free(text);
}
