/* The Request against what the MS was told before, beyond its identities and timers. */
#include "rules/evidence.h"
#include "rules/history.h"

/* The answers of one attempt have passed one tap, and so their frames are in order. */
static bool is_of_last_attempt(const facts_t *facts, const deviation_t *deviation)
{
    const past_attempt_t *last = previous(facts);
    return last && last->response.frame && deviation->since.frame >= last->response.frame &&
           deviation->since.frame <= MAX(last->last.frame, last->response.frame);
}

static const deviation_t *find(const facts_t *facts, deviation_kind_t kind)
{
    return deviation_among(facts->procedure->deviations, kind);
}

/* Unless the MS may have missed the message, or have been told otherwise out of sight. */
static const deviation_t *find_binding(const facts_t *facts, deviation_kind_t kind)
{
    const deviation_t *deviation = find(facts, kind);
    if (!deviation || (is_of_last_attempt(facts, deviation) && answer_may_be_lost(facts)))
        return NULL;
    return has_been_elsewhere(facts) ? NULL : deviation;
}

/* An MS of R99 takes #15 for an abnormal case, and tries again after T3311 or T3302, or for a reason. */
static bool may_not_know_cause(const facts_t *facts, const deviation_t *ban)
{
    nanos_t passed = elapsed(ban->since, facts->event->at);
    if (ban->due == CAUSE_ROAMING_NOT_ALLOWED || sent(facts)->release >= RELEASE_4 || settings.release == RELEASE_15)
        return false;
    return !is_of_last_attempt(facts, ban) || has_reason_to_ask(facts) || passed >= earliest_expiry(settings.t3302) ||
           at_least(ABS(passed - settings.t3311 * SECOND)) <= latest_expiry(settings.t3311) - settings.t3311 * SECOND;
}

/* An MS that misses the Reject retransmits. It does not make one single attempt after another. */
static bool may_have_missed_ban(const facts_t *facts, const deviation_t *ban)
{
    const unsigned too_many_to_miss = 3;
    if (ban->seen >= too_many_to_miss && !(facts->procedure->history->signs & SIGN_RADIO_FAILED))
        return false;
    /* One that leaves for LTE does not retransmit, and it is the network that sends it back for a call. */
    return facts->procedure->opening.mapped ||
           (is_of_last_attempt(facts, ban) ? answer_may_be_lost(facts) : !ban->confirmed);
}

static void in_forbidden_area(const facts_t *facts)
{
    const deviation_t *ban = find(facts, DEVIATION_FORBIDDEN_AREA);
    if (!ban || facts->procedure->emergency || is(facts, TRAIT_AFTER_HANDOVER) ||
        !can_be_timed(ban->since, facts->event->at) ||
        (ban->due != CAUSE_ROAMING_NOT_ALLOWED && settings.release == RELEASE_99))
        return;
    bool missed = may_have_missed_ban(facts, ban);
    flag_with_doubt(
        facts, missed || may_not_know_cause(facts, ban),
        "The MS updates in location area %s, %s after the Reject #%u in frame %u forbade it; another area was due%s",
        lai_label(facts->procedure->cell).text, duration_label(elapsed(ban->since, facts->event->at)).text,
        (unsigned)ban->due, ban->since.frame, missed ? ", unless it missed the Reject" : "");
}

static void combined_while_barred(const facts_t *facts)
{
    const deviation_t *ban = find_binding(facts, DEVIATION_COMBINED_WHILE_BARRED);
    if (ban)
        flag(facts,
             "The update is combined, although cause #2 in frame %u made the SIM invalid for non-GPRS services; \"RA "
             "updating\" was due",
             ban->since.frame);
}

static void not_first(const facts_t *facts)
{
    const deviation_t *stray = find(facts, DEVIATION_NOT_FIRST);
    if (stray && !is(facts, TRAIT_AFTER_HANDOVER) && facts->event->uplink_sequence != SEQUENCE_SKIPS)
        flag(facts, "The MS has sent frame %u from outside its routing area; the Request was due first",
             stray->since.frame);
}

static void tmsi_status(const facts_t *facts)
{
    const deviation_t *denied = find_binding(facts, DEVIATION_TMSI_DENIED);
    const deviation_t *claimed = find_binding(facts, DEVIATION_TMSI_CLAIMED);
    if (denied)
        flag(facts,
             "The MS says that it has no TMSI, and was given 0x%08x in frame %u; only MM or a failed update takes that "
             "away",
             (uint32_t)denied->due, denied->since.frame);
    if (claimed)
        flag(facts,
             "The MS was told to delete its TMSI in frame %u; TMSI status \"no valid TMSI\" was due, unless MM has "
             "given it another",
             claimed->since.frame);
}

static void other_nri(const facts_t *facts)
{
    const deviation_t *nri = find_binding(facts, DEVIATION_NRI);
    if (nri)
        flag(facts, "The NRI container has %u; %u, of the TMSI from frame %u, was due, unless MM has given another",
             (unsigned)nri->seen, (unsigned)nri->due, nri->since.frame);
}

static void other_lai(const facts_t *facts)
{
    const deviation_t *lai = find_binding(facts, DEVIATION_OLD_LAI);
    if (lai)
        flag(facts, "The old LAI is %s; %s from frame %u was due, unless MM has updated the location since",
             lai->seen ? lai_label(lai->seen).text : "absent", lai_label(lai->due).text, lai->since.frame);
}

static void other_additional_identity(const facts_t *facts)
{
    const deviation_t *ptmsi = find(facts, DEVIATION_ADDITIONAL_PTMSI);
    const deviation_t *rai = find(facts, DEVIATION_ADDITIONAL_RAI);
    if (ptmsi)
        flag(facts,
             "The additional identity is %s; P-TMSI 0x%08x from frame %u was due, unless the MS has lost it or had "
             "another since",
             ptmsi->seen ? label_printf("0x%08x", (uint32_t)ptmsi->seen).text : "absent", (uint32_t)ptmsi->due,
             ptmsi->since.frame);
    else if (rai)
        flag(facts, "The additional old RAI is %s; %s from frame %u was due", rai_label(rai->seen).text,
             rai_label(rai->due).text, rai->since.frame);
}

static void other_key(const facts_t *facts)
{
    const deviation_t *key = find_binding(facts, DEVIATION_CKSN);
    bool rightly_withheld = key && key->seen == CKSN_NO_KEY && can(facts, CAN_GIA) && held(facts)->gsm_authenticated;
    if (key && !rightly_withheld && registration_stands(facts))
        flag(facts,
             "The key sequence number is %s; %u from the authentication in frame %u was due, unless the USIM has "
             "dropped that key",
             key->seen == CKSN_NO_KEY ? "\"no key\"" : label_printf("%u", (unsigned)key->seen).text, (unsigned)key->due,
             key->since.frame);
}

static void other_capability(const facts_t *facts)
{
    const deviation_t *change = find_binding(facts, DEVIATION_CAPABILITY);
    if (change)
        flag(facts,
             "%s differs from that in frame %u; a change calls for a normal or combined update, not a periodic one",
             elements[change->seen].name, change->since.frame);
}

static void context_kept(const facts_t *facts)
{
    const deviation_t *kept = find_binding(facts, DEVIATION_CONTEXT_KEPT);
    if (kept)
        flag(facts,
             "The MS shows NSAPI %s active, and the Accept in frame %u showed it inactive; no new activation is "
             "captured",
             nsapi_label((uint16_t)kept->seen).text, kept->since.frame);
}

static void connection_kept(const facts_t *facts)
{
    const deviation_t *old = find(facts, DEVIATION_OLD_CONNECTION);
    const event_t *accept = facts->event;
    const link_t *link = facts->procedure->history->link;
    if (old && !old->ended && clock_reached() - accept->at.time > latest_expiry(settings.t3330) && link &&
        link_has_both_ways(link) && !link_is_lossy(link, accept->at.time) &&
        !link_was_blind(link, held(facts)->allocated.time, accept->at.time + settings.t3330 * SECOND))
        flag(facts, "The MS's earlier connection, of frame %u, is not released; that was due with this Accept",
             old->since.frame);
}

// clang-format off
const rule_t deviation_rules[] = {
    RULE(FORBIDDEN_AREA, ON_OLD_RAI, MS, "4.7.5.1.4", HISTORY, in_forbidden_area),
    RULE(UPDATE_TYPE_WRONG, ON_OLD_RAI, MS, "4.7.5.2.3.2", HISTORY, combined_while_barred, AS(NOTE)),
    RULE(UPDATE_NOT_FIRST, ON_OLD_RAI, MS, "4.7.5.1", HISTORY, not_first),
    RULE(CS_IDENTITY_WRONG, ON_REQUEST, MS, "9.4.14.4", HISTORY, tmsi_status),
    RULE(CS_IDENTITY_WRONG, ON_REQUEST, MS, "9.4.14.22", HISTORY, other_nri),
    RULE(CS_IDENTITY_WRONG, ON_REQUEST, MS, "9.4.14.20", HISTORY, other_lai),
    RULE(ADDITIONAL_IDENTITY_WRONG, ON_REQUEST, MS, "9.4.14.10", HISTORY, other_additional_identity, AS(NOTE)),
    RULE(CKSN_UNEXPECTED, ON_REQUEST, MS, "4.7.5.1.1", HISTORY, other_key),
    RULE(CAPABILITY_CHANGED, ON_REQUEST, MS, "4.7.5.1", HISTORY, other_capability),
    RULE(CONTEXT_KEPT, ON_REQUEST, MS, "4.7.5.1.3", HISTORY, context_kept),
    RULE(CONNECTION_KEPT, ON_ACCEPT, NETWORK, "4.7.5", COURSE, connection_kept),
    END_OF_RULES,
};
// clang-format on
