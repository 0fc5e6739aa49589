/* The root cause where the capture has the MS's side: the radio's blocks, or a handset's log. */
#include "facts/departure.h"
#include "rules/blame.h"

const root_cause_t *blame_by_radio_log(const inquiry_t *inquiry, proof_t proof)
{
    const procedure_t *procedure = inquiry->procedure;
    if (has_seen(procedure, SEEN_COMPLETE_ON_AIR) && !procedure->complete)
        return blame(inquiry, PARTY_RAN, proof,
                     "The MS sends its Complete on the air, and the BSS does not pass it on");
    if (!has_seen(procedure, SEEN_REPEAT_ON_AIR))
        return NULL;
    if (!has_seen(procedure, SEEN_ANSWER_ON_AIR | SEEN_BLOCKS_FOR_MS))
        return blame(inquiry, PARTY_RAN, proof, "The Accept leaves the SGSN, and the BSS never sends it on the air");
    if (has_seen(procedure, SEEN_ANSWER_ON_AIR) && !has_seen(procedure, SEEN_BLOCKS_ACKNOWLEDGED))
        return blame(inquiry, PARTY_RADIO, proof,
                     "The Accept is sent on the air, and the MS never acknowledges its blocks");
    return NULL;
}

const root_cause_t *blame_access(const inquiry_t *inquiry)
{
    const event_t *setback = procedure_access_setback(inquiry->procedure);
    const proof_t proof = PROOF(frame_of(inquiry->procedure->request), frame_of(setback));
    if (is_notice(setback, NOTICE_RRC_REJECT))
        return blame(inquiry, PARTY_RAN, proof,
                     "The RNC rejects the RRC connection, so the SGSN may never have had the Request");
    /* All MSs of the cell hear it, and only their own random reference tells whose it is. */
    if (is_notice(setback, NOTICE_ASSIGNMENT_REJECT))
        return infer(inquiry, PARTY_RAN, proof,
                     "The cell sends Immediate Assignment Rejects, so the SGSN may never have had the Request",
                     "no channel is assigned");
    return setback
               ? blame(inquiry, PARTY_UNKNOWN, proof,
                       "The RRC connection is released before the answer. A tap on Iu would tell the RNC from the SGSN")
               : NULL;
}
