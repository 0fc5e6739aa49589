/* Retransmissions, and the LLC fault that causes some. */
#include "carrier/llc.h"
#include "rules/rule.h"
#include "track/clock.h"

/* A receiver drops an N(U) that it has had among the last 32 (TS 44.064 8.4.2). */
#define DUPLICATE_RANGE 32

void sequence_follow(const scene_t *scene)
{
    subscriber_t *ms = scene->ms;
    int sequence = scene->carrier->sequence;
    direction_t direction = scene->event->direction;
    if (sequence == ABSENT || direction == DIRECTION_UNKNOWN)
        return;
    int last = ms->sequences[direction];
    ms->sequences[direction] = (int16_t)sequence;
    if (direction == UPLINK) {
        ms->counts_uplink |= sequence != 0;
        return;
    }
    /* Some probes write 0 into every frame. */
    bool restarted = sequence == 0 && last != ABSENT && last < DUPLICATE_RANGE && (last > 0 || ms->counts_uplink);
    if (!restarted || !scene->procedure || scene->procedure->sequence_restarted)
        return;
    scene->procedure->sequence_restarted = true;
    flag(scene, FINDING_LLC_SEQUENCE_RESTARTED, SEVERITY_NOTE,
         "N(U) is 0 again after %d and no XID reset is captured; an MS that got none drops this frame as a duplicate",
         last);
}

static void answer_not_received(const scene_t *scene)
{
    const procedure_t *procedure = scene->procedure;
    const char *answer = message_kind(procedure->last_response->type)->short_name;
    if (procedure->sequence_restarted)
        flag(
            scene, FINDING_LLC_SEQUENCE_RESTARTED, SEVERITY_USUAL,
            "The MS asks again: it dropped the %s in frame %u because the SGSN restarted N(U). A rising N(U) or an XID "
            "reset was due",
            answer, procedure->last_response->frame);
    else
        flag(scene, FINDING_ANSWER_NOT_RECEIVED, SEVERITY_USUAL,
             "The MS repeats its Request, so the %s in frame %u did not reach it in time", answer,
             procedure->last_response->frame);
}

void rules_on_repeated_request(const scene_t *scene)
{
    const procedure_t *procedure = scene->procedure;
    const event_t *last = procedure->last_request;
    nanos_t gap = scene->event->stamp - last->stamp;
    if (procedure->response)
        answer_not_received(scene);
    if (procedure->outcome == OUTCOME_CIPHERED)
        return;
    /* A change of cell or a lost connection lets the MS send at once, and only Gb shows that there was neither. */
    bool same_cell = procedure->cell && procedure->access == ACCESS_GB && scene->carrier->cell_id == procedure->cell_id;
    if (clock_is_steady(last, scene->event) && gap < earliest_expiry(settings.t3330))
        flag(scene, FINDING_RETRY_EARLY, same_cell ? SEVERITY_USUAL : SEVERITY_NOTE,
             "The Request is sent again %s after frame %u; T3330 (%s) was due", duration_label(gap).text, last->frame,
             duration_label(settings.t3330 * SECOND).text)
            ->clause = "4.7.5.1.5 c";
    if (procedure->run == MAX_TRANSMISSIONS + 1 && settings.judge_timers)
        flag(scene, FINDING_TOO_MANY_RETRANSMISSIONS, SEVERITY_USUAL,
             "The Request is sent a sixth time in a row; after five, a pause of T3330 and T3311 was due");
}

void rules_on_repeated_answer(const scene_t *scene)
{
    const procedure_t *procedure = scene->procedure;
    uint32_t first = procedure->answer.common.ptmsi;
    uint32_t second = scene->values->common.ptmsi;
    if (scene->event->type != RAU_ACCEPT)
        return;
    if (first && second && first != second)
        flag(scene, FINDING_PTMSI_CONFLICT, SEVERITY_USUAL,
             "This Accept gives P-TMSI 0x%08x, and the one in frame %u gave 0x%08x; one P-TMSI for one update was due",
             second, procedure->response->frame, first);
    /* An Accept that answers a repeated Request does not count (4.7.5.1.6 d.1). */
    if (procedure->answers - MAX(procedure->requests, 1) == MAX_TRANSMISSIONS)
        flag(scene, FINDING_TOO_MANY_RETRANSMISSIONS, SEVERITY_USUAL,
             "The Accept is sent a sixth time; after five, the network was due to give up")
            ->clause = "4.7.5.1.6 c";
}
