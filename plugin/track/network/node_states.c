#include "track/network/node_states.h"

#include "base/lasting.h"
#include "facts/core_hosts.h"
#include "facts/outcome.h"
#include "track/network/peers.h"
#include "track/quality/links.h"

/* Of the latest procedures, so many may be under way. */
#define MOST_UNDER_WAY 8192
#define GTP_USER_PORT 2152
#define SSN_HLR 6
#define SSN_EIR 9
#define SSN_CAP 146

/* Each GTP node's restart counter, and 1 more, by its host. */
static wmem_map_t *restart_counters;

void node_states_start(void)
{
    paths_start();
    restart_counters = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
}

static uint32_t place_of(const carrier_t *carrier, endpoint_t end)
{
    return carrier->has_point_codes ? end.node : end.host;
}

void node_states_hear(const carrier_t *carrier, bool is_answer)
{
    path_t *path = path_find(carrier->to.host, place_of(carrier, carrier->from));
    if (path)
        path_take_message(path, is_answer);
}

const path_t *node_states_take_leg(const leg_pdu_t *pdu, step_t step)
{
    const carrier_t *carrier = pdu->carrier;
    interface_t interface = pdu->message->interface;
    path_t *path = step_kinds[step].role == ROLE_ASKS && interface != VIA_RANAP
                       ? path_for(carrier->from.host, place_of(carrier, carrier->to))
                       : NULL;
    if (path)
        path_take_leg(path, step_kinds[step].leg, pdu->receiver, carrier->to.host, interface <= VIA_GTPV2);
    return path;
}

static bool is_met(const procedure_t *procedure, const carrier_t *carrier, node_news_t news)
{
    const event_t *request = procedure->last_request;
    bool is_status = news.trouble == TROUBLE_BSSGP_STATUS || news.trouble == TROUBLE_NS_STATUS;
    if (!request || (news.subject > 0 && news.subject != request->bvci) || !procedure_is_pending(procedure) ||
        (is_status && elapsed(procedure->last->at, moment_now()) > SECOND))
        return false;
    return (news.trouble < TROUBLE_NS_RESET && news.trouble != TROUBLE_ABORT) ||
           (request->link && request->link == link_beneath(carrier));
}

static void interrupt(procedure_t *procedure, node_news_t news, bool by_sgsn)
{
    const refusal_t cause = news.detail == ABSENT ? (refusal_t){0} : refusal_make(REFUSAL_BSSGP, news.detail);
    losses_take_interruption(procedure_losses(procedure),
                             (interruption_t){moment_now(), cause, (uint8_t)news.trouble, by_sgsn});
    if (news.trouble == TROUBLE_RANAP_RESET || news.trouble == TROUBLE_ABORT) /* every connection ends with it */
        closing_release(&procedure->closing, RELEASE_ORDINARY, true);
    else if (!by_sgsn && (news.trouble == TROUBLE_BVC_BLOCK || news.trouble == TROUBLE_BVC_RESET))
        losses_take_failure(procedure_losses(procedure), moment_now(), false, false);
}

/* Without `peers`, all on the link, whose way then tells who has sent it. */
static void interrupt_those_under_way(const carrier_t *carrier, node_news_t news, const peers_t *peers, bool by_sgsn)
{
    uint32_t end = procedures_end();
    for (uint32_t age = 1; age <= MIN(end, MOST_UNDER_WAY); age++) {
        procedure_t *procedure = procedure_at(end - age);
        if (procedure && clock_now() - procedure->first->at.time > LONGEST_UPDATE)
            break;
        if (procedure && (!peers || procedure->peers == peers) && is_met(procedure, carrier, news))
            interrupt(procedure, news, peers ? by_sgsn : procedure->last_request->way != way_of(carrier));
    }
}

static void take_on_gb_or_iu(const carrier_t *carrier, node_news_t news, const peers_t *peers, bool by_sgsn)
{
    bool restarts = news.trouble == TROUBLE_RANAP_RESET || (news.trouble == TROUBLE_NS_RESET && !by_sgsn) ||
                    (news.trouble == TROUBLE_BVC_RESET && news.subject == 0);
    if (restarts || news.trouble == TROUBLE_OVERLOAD)
        node_take_trouble(by_sgsn ? peers->sgsn : peers->ran_node, outage_from_now(news.trouble, !restarts));
    if (news.trouble != TROUBLE_OVERLOAD)
        interrupt_those_under_way(carrier, news, peers, by_sgsn);
}

static void take_restart_counter(const carrier_t *carrier, int32_t counter)
{
    uint32_t host = carrier->from.host;
    unsigned known =
        GPOINTER_TO_UINT(wmem_map_insert(restart_counters, GUINT_TO_POINTER(host), GUINT_TO_POINTER(counter + 1)));
    if (!known || known == (unsigned)counter + 1)
        return;
    for (unsigned i = 0; path_at(i); i++)
        if (path_at(i)->is_gtp && path_at(i)->place == host)
            path_take_trouble(path_at(i), TROUBLE_RESTART);
    for (unsigned i = 0; host_owner_at(host, i); i++)
        node_take_trouble(host_owner_at(host, i), outage_from_now(TROUBLE_RESTART, false));
}

/* Of all that lies behind the other end. */
static void take_between_hosts(const carrier_t *carrier, trouble_t trouble)
{
    for (unsigned i = 0; path_at(i); i++) {
        path_t *path = path_at(i);
        if (!path->is_gtp &&
            digest_of_pair(path->local_host, path->remote_host) == digest_of_pair(carrier->from.host, carrier->to.host))
            path_take_trouble(path, trouble);
    }
}

static void take_destination(const carrier_t *carrier, node_news_t news)
{
    /* The circuit side's subsystems are not the SGSN's concern. */
    node_t role = news.detail == SSN_HLR || news.detail == SSN_EIR ? NODE_HLR
                  : news.detail == SSN_CAP                         ? NODE_SCF
                                                                   : NODE_COUNT;
    path_t *path = news.detail == ABSENT || role != NODE_COUNT ? path_for(carrier->to.host, (uint32_t)news.subject)
                                                               : path_find(carrier->to.host, (uint32_t)news.subject);
    if (!path)
        return;
    path_take_role(path, role);
    path_take_trouble(path, news.trouble);
}

static void take_echo(const carrier_t *carrier)
{
    path_t *path = path_for(carrier->from.host, carrier->to.host);
    if (path)
        path_take_trouble(path, TROUBLE_NO_ECHO);
    node_states_hear(carrier, false);
}

void node_states_take_news(const carrier_t *carrier, node_news_t news)
{
    if (carrier->from.port == GTP_USER_PORT || carrier->to.port == GTP_USER_PORT) /* its restart counter is always 0 */
        return;
    if (news.trouble >= TROUBLE_RANAP_RESET) {
        for (direction_t direction = UPLINK; direction <= DOWNLINK; direction++)
            if (peers_known(carrier, direction))
                take_on_gb_or_iu(carrier, news, peers_known(carrier, direction), direction == DOWNLINK);
    } else if (news.trouble == TROUBLE_RESTART) {
        take_restart_counter(carrier, news.subject);
    } else if (news.trouble == TROUBLE_NO_ECHO) {
        take_echo(carrier);
    } else if (news.subject != ABSENT) {
        take_destination(carrier, news);
    } else if (news.trouble == TROUBLE_NONE) {
        node_states_hear(carrier, true);
    } else {
        take_between_hosts(carrier, news.trouble);
        if (news.trouble == TROUBLE_ABORT)
            interrupt_those_under_way(carrier, news, NULL, false);
    }
}
