/* The root cause where the capture has the MS's side: the radio's blocks, or a handset's log. */
#include "rules/blame.h"

const root_cause_t *blame_by_radio_log(const inquiry_t *inquiry, proof_t proof)
{
    const procedure_t *procedure = inquiry->procedure;
    if (!has_seen(procedure, SEEN_REPEAT_ON_AIR))
        return NULL;
    if (!has_seen(procedure, SEEN_ANSWER_ON_AIR | SEEN_BLOCKS_FOR_MS))
        return blame(inquiry, PARTY_RAN, proof, "The Accept leaves the SGSN, and the BSS never sends it on the air");
    if (has_seen(procedure, SEEN_ANSWER_ON_AIR) && !has_seen(procedure, SEEN_BLOCKS_ACKNOWLEDGED))
        return blame(inquiry, PARTY_RADIO, proof,
                     "The Accept is sent on the air, and the MS never acknowledges its blocks");
    return NULL;
}
