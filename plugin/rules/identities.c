/* The identities in a Request against those that the MS was given. */
#include "rules/evidence.h"
#include "rules/history.h"
#include "rules/request_flaws.h"

static bool signature_differs(const facts_t *facts)
{
    const registration_t *registration = held(facts);
    int32_t signature = sent(facts)->signature;
    int32_t due = registration->now.signature;
    int32_t older = registration->before.signature;
    return registration_stands(facts) && !has_been_elsewhere(facts) && due != SIGNATURE_UNKNOWN && signature != due &&
           !(registration->unconfirmed && (signature == older || older == SIGNATURE_UNKNOWN));
}

static void no_signature(const facts_t *facts)
{
    if (lacks(facts, IE_SIGNATURE) && !held(facts)->signature_spent && signature_differs(facts))
        flag(facts, "The Request has no P-TMSI signature; 0x%06x from frame %u was due", held(facts)->now.signature,
             held(facts)->allocated.frame);
}

static void deleted_signature(const facts_t *facts)
{
    int32_t signature = sent(facts)->signature;
    if (held(facts)->now.signature == ABSENT && signature_differs(facts))
        flag_with_doubt(facts, signature != held(facts)->before.signature,
                        "The Request has P-TMSI signature 0x%06x; none was due, because frame %u gave none", signature,
                        held(facts)->allocated.frame);
}

static void other_signature(const facts_t *facts)
{
    if (has(facts, IE_SIGNATURE) && held(facts)->now.signature != ABSENT && signature_differs(facts))
        flag(facts, "The Request has P-TMSI signature 0x%06x; 0x%06x from frame %u was due", sent(facts)->signature,
             held(facts)->now.signature, held(facts)->allocated.frame);
}

static void other_old_rai(const facts_t *facts)
{
    const registration_t *registration = held(facts);
    rai_t old = sent(facts)->rai;
    if (!registration_stands(facts) || has_been_elsewhere(facts) || !registration->now.rai ||
        old == registration->now.rai ||
        (registration->unconfirmed && (old == registration->before.rai || !registration->before.rai)))
        return;
    flag(facts, "The old RAI is %s; %s from frame %u was due", rai_label(old).text,
         rai_label(registration->now.rai).text, registration->allocated.frame);
}

static void other_ptmsi(const facts_t *facts)
{
    if (!holds_allocation(facts) || registration_stands(facts) || has_been_elsewhere(facts) ||
        is(facts, TRAIT_AFTER_HANDOVER))
        return;
    if (facts->procedure->opening.identity == held(facts)->before.ptmsi)
        flag(facts, "The MS goes by its old P-TMSI 0x%08x; 0x%08x from frame %u, which it has confirmed, was due",
             facts->procedure->opening.identity, held(facts)->now.ptmsi, held(facts)->allocated.frame);
    else
        flag(facts,
             "The MS goes by P-TMSI 0x%08x; 0x%08x from frame %u was due, unless it was given another out of sight",
             facts->procedure->opening.identity, held(facts)->now.ptmsi, held(facts)->allocated.frame);
}

static void flag_mapping(const facts_t *facts, const char *what, label_t seen, label_t due)
{
    flag(facts, "The mapped %s is %s; %s was due, from the GUTI as of frame %u", what, seen.text, due.text,
         held(facts)->allocated.frame);
}

static void other_mapping(const facts_t *facts)
{
    const allocation_t *due = &held(facts)->now;
    uint32_t identity = facts->procedure->opening.identity;
    if (!held(facts)->holds_guti || !facts->procedure->opening.mapped)
        return;
    if (sent(facts)->rai != due->rai)
        flag_mapping(facts, "old RAI", rai_label(sent(facts)->rai), rai_label(due->rai));
    if (identity && identity != due->ptmsi)
        flag_mapping(facts, "P-TMSI", label_printf("0x%08x", identity), label_printf("0x%08x", due->ptmsi));
    if (has(facts, IE_SIGNATURE) && sent(facts)->signature >> 16 != due->signature >> 16)
        flag_mapping(facts, "signature", label_printf("0x%06x", sent(facts)->signature),
                     label_printf("0x%02x....", due->signature >> 16));
}

/* The SGSN may drop a silent MS in the end, so only a retry within T3302 counts. */
static void unknown_to_sgsn(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const past_attempt_t *last = previous(facts);
    if (answer(facts)->cause != CAUSE_IDENTITY_UNKNOWN || !last || !last->response.frame || is_rerouted(procedure) ||
        !facts->event->link || facts->event->link != procedure->history->link)
        return;
    bool unfinished = last->outcome == OUTCOME_INCOMPLETE ||
                      (held(facts)->awaits_complete && held(facts)->allocated.frame == last->response.frame);
    bool is_either = procedure->opening.identity && (procedure->opening.identity == held(facts)->now.ptmsi ||
                                                     procedure->opening.identity == held(facts)->before.ptmsi);
    if (unfinished && is_either && distance(last->last, facts->event->at) <= latest_expiry(settings.t3302) &&
        !is_grave(request_flaw(procedure, FLAW_OF_IDENTITY, facts->scope)))
        flag(facts,
             "Cause #9 for P-TMSI 0x%08x; it was due to stay valid, as the MS never confirmed the Accept in frame %u",
             procedure->opening.identity, last->response.frame);
}

static void given_twice(const facts_t *facts)
{
    if (facts->event->remarks->other_holder_frame)
        flag(facts, "P-TMSI 0x%08x is another subscriber's in this routing area, since frame %u; an unused one was due",
             sent(facts)->ptmsi, facts->event->remarks->other_holder_frame);
}

static void native_called_mapped(const facts_t *facts)
{
    if (asked(facts)->says_mapped && !facts->procedure->opening.mapped)
        flag(facts, "The MS calls its P-TMSI mapped; \"native\" was due, as the SGSN gave it in frame %u",
             held(facts)->allocated.frame);
}

// clang-format off
const rule_t identity_rules[] = {
    RULE(SIGNATURE_MISSING, ON_OLD_RAI, MS, "9.4.14.1", HISTORY, no_signature),
    RULE(SIGNATURE_MISMATCH, ON_OLD_RAI, MS, "4.7.5.1.3", HISTORY, deleted_signature),
    RULE(SIGNATURE_MISMATCH, ON_OLD_RAI, MS, "4.7.5.1.1", HISTORY, other_signature),
    RULE(OLD_RAI_MISMATCH, ON_OLD_RAI, MS, "4.7.5.1.3", HISTORY, other_old_rai),
    RULE(PTMSI_MISMATCH, ON_OLD_RAI, MS, "4.7.1.5", HISTORY, other_ptmsi),
    RULE(MAPPED_IDENTITY_ODD, ON_OLD_RAI, MS, "TS 23.003 2.8.2.1", HISTORY, other_mapping, AS(WARNING)),
    RULE(MAPPED_IDENTITY_ODD, ON_OLD_RAI, MS, "4.7.5.1.1", OCTETS, native_called_mapped, AS(WARNING)),
    RULE(PTMSI_SHARED, ON_ACCEPT, NETWORK, "4.7.6.0", OCTETS, given_twice),
    RULE(PTMSI_FORGOTTEN, ON_REJECT, NETWORK, "4.7.5.1.6 a", HISTORY, unknown_to_sgsn),
    END_OF_RULES,
};
// clang-format on
