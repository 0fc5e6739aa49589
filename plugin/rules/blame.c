#include "rules/blame.h"

#include "facts/coverage.h"

static void add_frame(uint32_t *frames, uint32_t frame)
{
    for (size_t i = 0; frame && i < ROOT_CAUSE_FRAMES && frames[i] != frame; i++) {
        if (frames[i] && frames[i] < frame)
            continue;
        uint32_t displaced = frames[i];
        frames[i] = frame;
        frame = displaced;
    }
}

static const char *const faults[PARTY_COUNT] = {
    [PARTY_MS] = "the MS's doing",
    [PARTY_RADIO] = "on the radio",
    [PARTY_RAN] = "the RAN's fault",
    [PARTY_SGSN] = "the SGSN's own fault",
    [PARTY_OLD_SGSN] = "the old SGSN's fault",
    [PARTY_HLR] = "the HLR's fault",
    [PARTY_VLR] = "the VLR's fault",
    [PARTY_GATEWAY] = "the gateway's fault",
    [PARTY_DNS] = "the DNS's fault",
    [PARTY_SCF] = "the gsmSCF's fault",
};

static const char *node_of(const procedure_t *procedure, party_t party)
{
    if (party == PARTY_SGSN || party == PARTY_RAN)
        return party == PARTY_SGSN ? procedure->peers->sgsn : procedure->peers->ran_node;
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++)
        if (party_of_leg(node) == party)
            return leg_node(procedure_leg(procedure, node));
    return NULL;
}

root_cause_t *blame(const inquiry_t *inquiry, party_t party, proof_t proof, const char *format, ...)
{
    root_cause_t *cause = wmem_new0(inquiry->scope, root_cause_t);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause->sentence.text, sizeof cause->sentence.text, format, arguments);
    va_end(arguments);
    cause->party = party;
    cause->basis = party == PARTY_UNKNOWN ? BASIS_NONE : BASIS_SHOWN;
    cause->node = node_of(inquiry->procedure, party);
    FOR_EACH (uint32_t, frame, proof.numbers)
        add_frame(cause->frames, *frame);
    return cause;
}

root_cause_t *infer(const inquiry_t *inquiry, party_t party, proof_t proof, const char *what, const char *ruled_out)
{
    root_cause_t *cause = blame(inquiry, party, proof, "%s; probably %s, as %s", what, faults[party], ruled_out);
    cause->basis = BASIS_INFERRED;
    return cause;
}

unsigned legs_of_registration(const procedure_t *procedure)
{
    return LEG(HLR) | (may_lack_context(procedure) ? LEG(OLD_SGSN) | LEG(DNS) : 0);
}

static label_t missing_taps(const procedure_t *procedure, unsigned legs, bool in_part)
{
    static const struct tap {
        node_t node;
        const char *name;
    } taps[] = {{NODE_DNS, "DNS"}, {NODE_OLD_SGSN, "Gn or S3/S16"}, {NODE_HLR, "Gr or S6d"}, {NODE_VLR, "Gs"}};
    label_t missing = {""};
    FOR_EACH (struct tap, tap, taps)
        if (legs >> tap->node & 1 &&
            (in_part ? is_half_tapped(procedure, tap->node) : !is_tapped(procedure->peers, tap->node)))
            missing = label_printf("%s%s%s", missing.text, missing.text[0] ? ", " : "", tap->name);
    return missing;
}

static node_t node_with_open_question(const procedure_t *procedure)
{
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++)
        if (node != NODE_GATEWAY && procedure_leg(procedure, node).unanswered)
            return node;
    return NODE_MS;
}

static bool has_gap(const procedure_t *procedure, unsigned legs)
{
    const event_t *request = procedure->request;
    if (!request || link_was_blind(request->link, request->at.time, procedure->last->at.time) ||
        coverage_was_blind(procedure->peers, at_least(request->at.time), at_most(procedure->last->at.time)))
        return true;
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++)
        if (legs >> node & 1 && coverage_has_loss(procedure, node))
            return true;
    return false;
}

/* What the capture lacks to rule those legs out, as the end of a sentence. Empty if it lacks nothing. */
static sentence_t lack_of_proof(const procedure_t *procedure, unsigned legs)
{
    if (coverage_has_stray_probe())
        return sentence_printf(". The files do not line up, so they cannot tell why");
    const label_t missing = missing_taps(procedure, legs, false);
    if (missing.text[0])
        return sentence_printf(". A tap is missing to tell why: %s", missing.text);
    const label_t halves = missing_taps(procedure, legs, true);
    if (halves.text[0])
        return sentence_printf(". A tap on all links would tell why, and some updates show no %s", halves.text);
    node_t asked = node_with_open_question(procedure);
    if (asked != NODE_MS)
        return sentence_printf(", and the capture lacks the answer from the %s", node_name(asked));
    if (has_gap(procedure, legs))
        return sentence_printf(", and the capture has a gap here");
    /* An SGSN that has not fetched the context cannot have asked the HLR either. */
    if (legs & (LEG(HLR) | LEG(VLR)) && !(legs & LEG(OLD_SGSN)) && !subscriber_root(procedure->subscriber)->imsi)
        return sentence_printf(". The capture lacks the IMSI by which to find its legs");
    return (sentence_t){""};
}

const root_cause_t *blame_sgsn_if_seen(const inquiry_t *inquiry, unsigned legs, proof_t proof, const char *what)
{
    const root_cause_t *cause = blame_outage(inquiry, proof, what);
    cause = cause ? cause : doubt_about_sgsn(inquiry, legs, proof, what);
    if (cause)
        return cause;
    const sentence_t lack = legs ? lack_of_proof(inquiry->procedure, legs) : (sentence_t){""};
    if (lack.text[0])
        return blame(inquiry, PARTY_UNKNOWN, proof, "The SGSN %s%s", what, lack.text);
    return infer(inquiry, PARTY_SGSN, proof, sentence_printf("The SGSN %s", what).text,
                 legs ? "no node behind it has failed" : "it needs no other node for this");
}
