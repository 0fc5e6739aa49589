/* The Complete against its Accept. */
#include "rules/evidence.h"

static const answer_values_t *accept_of(const facts_t *facts)
{
    return answer_of(facts->procedure);
}

static const common_values_t *complete_of(const facts_t *facts)
{
    return event_common(facts->procedure->complete);
}

static void no_list(const facts_t *facts)
{
    uint16_t offered = event_npdus(facts->procedure->last_response)->nsapis;
    if (offered && lacks_ie(complete_of(facts), IE_NPDU))
        flag(facts,
             "The Complete in frame %u has no Receive N-PDU Number list; one was due, because the Accept in frame %u "
             "has one (NSAPI %s)",
             facts->procedure->complete->at.frame, facts->procedure->response->at.frame, nsapi_label(offered).text);
}

/* The numbers count opposite directions, so only the NSAPIs are compared. */
static void other_nsapis(const facts_t *facts)
{
    uint16_t offered = event_npdus(facts->procedure->last_response)->nsapis;
    uint16_t listed = event_npdus(facts->procedure->complete)->nsapis;
    if (offered && has_ie(complete_of(facts), IE_NPDU) && listed != offered)
        flag(facts, "The Complete lists N-PDU numbers for NSAPI %s; those of the Accept, %s, were due",
             nsapi_label(listed).text, nsapi_label(offered).text);
}

/* An MS that does not know the IE skips it. */
static void no_inter_rat(const facts_t *facts)
{
    if (accept_of(facts)->asks_inter_rat && lacks_ie(complete_of(facts), IE_INTER_RAT))
        flag(facts, "The Complete has no Inter RAT handover information; it was due, because the Accept asked for it");
}

static void no_eutran_inter_rat(const facts_t *facts)
{
    if (accept_of(facts)->asks_eutran_inter_rat && lacks_ie(complete_of(facts), IE_EUTRAN_INTER_RAT))
        flag(facts, "The Complete has no E-UTRAN inter RAT handover information, for which the Accept asked");
}

/* An MS that announces no integrity protection does not know the replayed IEs. */
static void wrong_replay_taken(const facts_t *facts)
{
    element_id_t differs = wrongly_replayed(&asked(facts)->common, &accept_of(facts)->common);
    if (differs != IE_COUNT && can(facts, CAN_GIA) && facts->procedure->answers == 1)
        flag(facts,
             "The MS completes the update although %s differs from what it sent; it was due to ignore the Accept",
             elements[differs].name);
}

static void not_due(const facts_t *facts)
{
    if (!procedure_complete_is_due(facts->procedure) && accept_of(facts)->common.whole &&
        !accept_of(facts)->asks_eutran_inter_rat)
        flag(facts,
             "A Complete comes although the Accept has no new identity, N-PDU list or request that calls for one");
}

static void old_tlli(const facts_t *facts)
{
    uint32_t given = accept_of(facts)->common.ptmsi;
    if (facts->event == facts->procedure->complete && facts->event->has_tlli && !is_from_radio(facts->event) && given &&
        facts->event->tlli != given)
        flag(facts, "The Complete uses TLLI 0x%08x; the new local TLLI 0x%08x was due", facts->event->tlli, given);
}

static void no_accept(const facts_t *facts)
{
    flag(facts, "A Complete comes with no Accept before it in the capture");
}

// clang-format off
const rule_t complete_rules[] = {
    RULE(NPDU_MISSING, ON_COMPLETE, MS, "9.4.16.1", PAIR, no_list),
    RULE(NPDU_NSAPI_MISMATCH, ON_COMPLETE, MS, "4.7.5.1.3", PAIR, other_nsapis),
    RULE(INTER_RAT_MISSING, ON_COMPLETE, MS, "9.4.16.2", PAIR, no_inter_rat, SINCE(6, ERROR), .lenience = LENIENT_DOUBTS_OLD_MS),
    RULE(INTER_RAT_MISSING, ON_COMPLETE, MS, "9.4.16.3", PAIR, no_eutran_inter_rat, AS(NOTE)),
    RULE(REPLAY_ACCEPTED, ON_COMPLETE, MS, "4.7.5.1.3", PAIR, wrong_replay_taken),
    RULE(COMPLETE_UNEXPECTED, ON_COMPLETE, MS, "4.7.5.1.3", PAIR, not_due),
    RULE(TLLI_WRONG, ON_COMPLETE, MS, "4.7.1.5.1", PAIR, old_tlli),
    RULE(COMPLETE_UNEXPECTED, ON_PART(STRAY_COMPLETE), MS, "4.7.5.1.3", NOTHING, no_accept),
    END_OF_RULES,
};
// clang-format on
