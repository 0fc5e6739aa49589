/* What the capture has done to a message. */
#include "rules/evidence.h"

static void fcs_fails(const facts_t *facts)
{
    if (facts->event->damaged && is_update(facts->event))
        flag(facts, "The LLC FCS is wrong, so these octets may not be the sender's and nothing above a Note is raised");
}

static void frame_is_cut(const facts_t *facts)
{
    const remarks_t *remarks = facts->event->remarks;
    if (remarks->frame_length > 0)
        flag(facts, "The capture holds %u of the frame's %u octets, which hides any GMM message in it",
             remarks->frame_captured, remarks->frame_length);
}

static void captured_again(const facts_t *facts)
{
    flag(facts, "This is the message of frame %u, captured again", facts->event->remarks->original_frame);
}

static void ciphered_answer(const facts_t *facts)
{
    flag(facts, "The answer is ciphered and cannot be read: %s", facts->event->remarks->why_ciphered);
}

static void ciphered_complete(const facts_t *facts)
{
    flag(facts, "This may be the Complete, but it is ciphered: %s", facts->event->remarks->why_ciphered);
}

// clang-format off
const rule_t capture_rules[] = {
    RULE(LLC_FCS_WRONG, ON_ANY, CAPTURE, "TS 44.064 5.5", NOTHING, fcs_fails),
    RULE(SNAPPED, ON_ANY, CAPTURE, "", NOTHING, frame_is_cut),
    RULE(DUPLICATE, ON_PART(DUPLICATE), CAPTURE, "", NOTHING, captured_again),
    RULE(CIPHERED, ON_PART(CIPHERED_ANSWER), CAPTURE, "4.7.1.2", NOTHING, ciphered_answer),
    RULE(CIPHERED, ON_PART(CIPHERED_COMPLETE), CAPTURE, "4.7.1.2", NOTHING, ciphered_complete),
    END_OF_RULES,
};
// clang-format on
