/* Other GMM procedures that meet the update (4.7.5.1.5 g, h and k; 4.7.5.1.6 e). */
#include "rules/evidence.h"

/* Before the sender can have had the answer, and before the MS can have given up. */
static bool is_in_mid_update(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const event_t *event = facts->event;
    if (!procedure->request || has_ciphered_answer(procedure) || has_seen(procedure, SEEN_MISSING_MESSAGE))
        return false;
    if (!procedure->response)
        return !procedure->complete && !procedure_blind_spot(procedure) && !procedure->losses->reported.frame;
    return before(event->at, procedure->response->at);
}

/* The last message of that type and direction before the one in hand. */
static const event_t *earlier(const facts_t *facts, gmm_type_t type, direction_t direction)
{
    const event_t *found = NULL;
    for (const event_t *event = facts->procedure->first; event != facts->event; event = event->next_in_procedure)
        if (is_message(event, type) && event->direction == direction)
            found = event;
    return found;
}

static bool is_sent(const facts_t *facts, gmm_type_t type, direction_t direction)
{
    return is_message(facts->event, type) && facts->event->direction == direction && facts->event->part == PART_NONE &&
           is_in_mid_update(facts);
}

static void ms_detaches(const facts_t *facts)
{
    if (is_sent(facts, DETACH_REQUEST, UPLINK) && !(facts->event->values->other.kind & DETACH_POWER_OFF))
        flag(facts, "The MS asks to detach in mid-update; unless it is switched off or its SIM is removed, it was due "
                    "to finish the update first");
}

static void flag_reply(const facts_t *facts, gmm_type_t reply, direction_t direction, gmm_type_t to, const char *text)
{
    const event_t *question =
        is_sent(facts, reply, direction) ? earlier(facts, to, direction == UPLINK ? DOWNLINK : UPLINK) : NULL;
    if (question && question->part == PART_NONE)
        flag(facts, "%s in frame %u in mid-update; the update was due to go first", text, question->at.frame);
}

static void ms_takes_reallocation(const facts_t *facts)
{
    flag_reply(facts, REALLOCATION_COMPLETE, UPLINK, REALLOCATION_COMMAND, "The MS completes the P-TMSI reallocation");
}

static void ms_takes_imsi_detach(const facts_t *facts)
{
    flag_reply(facts, DETACH_ACCEPT, UPLINK, DETACH_REQUEST, "The MS accepts the network's IMSI detach");
}

static void network_takes_detach(const facts_t *facts)
{
    flag_reply(facts, DETACH_ACCEPT, DOWNLINK, DETACH_REQUEST, "The network accepts the MS's detach");
}

// clang-format off
const rule_t collision_rules[] = {
    RULE(COLLISION_MISHANDLED, ON_OTHER_GMM, MS, "4.7.5.1.5 k", COURSE, ms_detaches),
    RULE(COLLISION_MISHANDLED, ON_OTHER_GMM, MS, "4.7.5.1.5 h", COURSE, ms_takes_reallocation),
    RULE(COLLISION_MISHANDLED, ON_OTHER_GMM, MS, "4.7.5.1.5 g", COURSE, ms_takes_imsi_detach),
    RULE(COLLISION_MISHANDLED, ON_OTHER_GMM, NETWORK, "4.7.5.1.6 e", COURSE, network_takes_detach),
    END_OF_RULES,
};
// clang-format on
