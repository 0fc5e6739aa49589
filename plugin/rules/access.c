/* What differs between Gb and Iu. */
#include "message/message.h"
#include "rules/evidence.h"

static bool on(const facts_t *facts, access_t access)
{
    return facts->event->access == access;
}

static void stray_on_gb(const facts_t *facts)
{
    if (on(facts, ACCESS_GB) && has(facts, facts->rule->element))
        flag(facts, "%s is sent on Gb, where it has no use", element_name(facts));
}

static void stray_on_iu(const facts_t *facts)
{
    if (on(facts, ACCESS_IU) && has(facts, facts->rule->element))
        flag(facts, "%s is sent on Iu, where it has no use", element_name(facts));
}

/* It is due after paging during T3346, on any access (4.7.5.1). */
static void follow_on_on_gb(const facts_t *facts)
{
    if (on(facts, ACCESS_GB) && asked(facts)->follow_on &&
        facts->procedure->history->last_attempt.after.wait != WAIT_T3346)
        flag(facts, "The follow-on request is set on Gb, where it has no use");
}

static void closed_cell_on_gb(const facts_t *facts)
{
    if (on(facts, ACCESS_GB) && answer(facts)->cause == CAUSE_NOT_IN_CSG)
        flag(facts, "Cause #25 is sent on Gb, which has no closed cells");
}

static void no_ptmsi_on_iu(const facts_t *facts)
{
    if (on(facts, ACCESS_IU) && lacks(facts, IE_PTMSI))
        flag(facts, "The Request has no P-TMSI IE; on Iu one was due");
}

/* An MS that has been to LTE may have given its DRX parameter there (4.7.5.1.1). With ISR it comes back unmapped. */
static void no_drx_on_arrival(const facts_t *facts)
{
    if (on(facts, ACCESS_IU) && held(facts)->access == ACCESS_GB && held(facts)->now.rai == sent(facts)->rai &&
        !facts->procedure->opening.mapped && !can(facts, CAN_ISR) && lacks(facts, IE_DRX))
        flag(facts, "The Request has no DRX parameter; one was due, as the MS comes from Gb (frame %u)",
             held(facts)->allocated.frame);
}

static void no_cell_notification(const facts_t *facts)
{
    if (on(facts, ACCESS_GB) && lacks(facts, IE_CELL_NOTIFICATION))
        flag(facts, "The Accept has no Cell Notification; Release 15 demands it on Gb");
}

static void standby_on_iu(const facts_t *facts)
{
    if (on(facts, ACCESS_IU) && answer(facts)->force_to_standby)
        flag(facts, "Force to standby is indicated on Iu; \"not indicated\" was due");
}

static bool is_unprotected(const facts_t *facts)
{
    return facts->event->integrity == INTEGRITY_OFF && !facts->procedure->emergency;
}

static bool needs_protection(const facts_t *facts)
{
    return answer_needs_protection(facts->procedure, facts->event);
}

static bool lacks_protection(const facts_t *facts)
{
    return is_unprotected(facts) && needs_protection(facts);
}

static bool protection_may_be_unseen(const facts_t *facts)
{
    return security_command_may_be_unseen(facts->procedure) &&
           !is_dropped_as_unprotected(facts->procedure, facts->event);
}

/* A capture that holds only the GMM messages looks the same, so it takes an MS that acts as if it had no answer. */
static void unprotected_answer(const facts_t *facts)
{
    if (lacks_protection(facts) && !protection_may_be_unseen(facts))
        flag_with_doubt(
            facts, !is_dropped_as_unprotected(facts->procedure, facts->event) && settings.release == RELEASE_LENIENT,
            "No Security Mode Command comes before this answer; one was due, or the MS discards it");
}

static void protection_unseen(const facts_t *facts)
{
    if (lacks_protection(facts) && protection_may_be_unseen(facts))
        flag(facts, "No Security Mode Command is seen before this answer, but the capture loses frames here");
}

static void unprotected_t3302(const facts_t *facts)
{
    if (is_unprotected(facts) && !needs_protection(facts) && has(facts, IE_T3302))
        flag(facts, "T3302 is sent before any Security Mode Command; the MS uses the default");
}

/* A probe that deciphers may set or clear the E bit as it likes, so only a frame that the plugin deciphered counts. */
static void ciphered_needlessly(const facts_t *facts)
{
    if (facts->event->deciphered)
        flag(facts, "The %s is ciphered; it was due in plain", message_kind(facts->event->type)->short_name);
}

static void plain_accept(const facts_t *facts)
{
    int gea = (int)facts->procedure->setting.gea;
    bool is_dropped = answer_discard(facts->procedure) == DISCARD_UNCIPHERED && answer_miss(facts->procedure);
    if (facts->event->in_llc && !facts->event->cipher_bit && gea > 0)
        flag_with_doubt(facts, !is_dropped, "The Accept is in plain although GEA%d is in use, %s", gea,
                        is_dropped ? "and the MS discards it" : "unless the probe has cleared the E bit");
}

static void misaddressed(const facts_t *facts)
{
    const event_t *request = facts->procedure->request;
    discard_t discard = answer_discard(facts->procedure);
    if (discard == DISCARD_WRONG_TLLI && answer_miss(facts->procedure))
        flag(facts, "The Accept goes to TLLI 0x%08x, which it gives; the Request's 0x%08x was due", facts->event->tlli,
             request->tlli);
    if (discard == DISCARD_WRONG_CELL && answer_miss(facts->procedure))
        flag(facts, "The Accept goes to BVCI %u; the Request's, %u, was due", facts->event->bvci, request->bvci);
}

/* A probe that deciphers may strip the MAC. A key from a GSM authentication has a rule of its own. */
static void key_without_mac(const facts_t *facts)
{
    bool offers_key = asked(facts)->cksn != CKSN_NO_KEY;
    if (facts->event->in_llc && can(facts, CAN_GIA) && offers_key && !facts->event->has_mac &&
        !held(facts)->gsm_authenticated && !facts->procedure->opening.mapped)
        flag(facts,
             "The MS supports integrity protection and offers key %d in a frame with no MAC; a MAC or \"no key\" was "
             "due",
             asked(facts)->cksn);
}

/* An authentication replays the capabilities itself. */
static void no_replay(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    if (!facts->event->has_mac || !can(facts, CAN_GIA) || has_seen(procedure, SEEN_DOWNLINK_SKIP) ||
        !(lacks(facts, IE_REPLAYED_NETWORK_CAPABILITY) || lacks(facts, IE_REPLAYED_RADIO_ACCESS)))
        return;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (is_message(event, AUTHENTICATION_REQUEST) || is_message(event, AUTHENTICATION_RESPONSE))
            return;
    flag(facts, "The Accept is integrity protected with no new authentication; a replay of both of the MS's "
                "capabilities was due");
}

// clang-format off
const rule_t access_rules[] = {
    RULE(IE_WRONG_ACCESS, ON_REQUEST, MS, "9.4.14.5", OCTETS, stray_on_gb, .element = IE_PTMSI),
    RULE(IE_WRONG_ACCESS, ON_ACCEPT, NETWORK, "9.4.15.8", OCTETS, stray_on_iu, .element = IE_CELL_NOTIFICATION),
    RULE(IE_WRONG_ACCESS, ON_ACCEPT, NETWORK, "9.4.15.4", OCTETS, stray_on_iu, .element = IE_NPDU),
    RULE(IE_WRONG_ACCESS, ON_ACCEPT, NETWORK, "4.7.5.1.3", OCTETS, stray_on_iu, .element = IE_USER_PLANE_INTEGRITY),
    RULE(IE_WRONG_ACCESS, ON_ACCEPT, NETWORK, "4.7.1.2a", OCTETS, stray_on_iu, .element = IE_REPLAYED_NETWORK_CAPABILITY),
    RULE(IE_WRONG_ACCESS, ON_ACCEPT, NETWORK, "4.7.1.2a", OCTETS, stray_on_iu, .element = IE_REPLAYED_RADIO_ACCESS),
    RULE(IE_WRONG_ACCESS, ON_REQUEST, MS, "10.5.5.18", OCTETS, follow_on_on_gb),
    RULE(IE_WRONG_ACCESS, ON_REJECT, NETWORK, "4.7.5.1.4", OCTETS, closed_cell_on_gb),
    RULE(PTMSI_MISSING, ON_REQUEST, MS, "9.4.14.5", OCTETS, no_ptmsi_on_iu),
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.3", HISTORY, no_drx_on_arrival),
    RULE(IE_EXPECTED, ON_ACCEPT, NETWORK, "9.4.15.8", OCTETS, no_cell_notification, SINCE(4, WARNING), .lenience = LENIENT_DROPS),
    RULE(IE_EXPECTED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, no_replay),
    RULE(CKSN_UNEXPECTED, ON_REQUEST, MS, "4.7.5.1.1", OCTETS, key_without_mac),
    RULE(STANDBY_ON_IU, ON_ANSWER, NETWORK, "4.7.2.4", OCTETS, standby_on_iu, AS(WARNING), SINCE(4, ERROR)),
    RULE(UNPROTECTED, ON_ANSWER, NETWORK, "4.1.1.1.1", COURSE, unprotected_answer, AS(WARNING), SINCE(8, WARNING)),
    RULE(UNPROTECTED, ON_ANSWER, CAPTURE, "4.1.1.1.1", NOTHING, protection_unseen, AS(NOTE)),
    RULE(UNPROTECTED, ON_ACCEPT, NETWORK, "9.4.15.7", PAIR, unprotected_t3302, SINCE(8, WARNING)),
    RULE(UNPROTECTED, ON_REJECT, NETWORK, "9.4.17.1", PAIR, unprotected_t3302, SINCE(8, WARNING)),
    RULE(CIPHERING_WRONG, ON_REQUEST | ON_REJECT, SENDER, "4.7.1.2", OCTETS, ciphered_needlessly, AS(WARNING)),
    RULE(CIPHERING_WRONG, ON_ACCEPT, NETWORK, "4.7.1.2", COURSE, plain_accept, AS(WARNING)),
    RULE(ACCEPT_MISADDRESSED, ON_ACCEPT, NETWORK, "4.7.1.4.1", COURSE, misaddressed),
    END_OF_RULES,
};
// clang-format on
