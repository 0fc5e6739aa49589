#include "view/analysis_tree.h"

#include "facts/leg_failure.h"
#include "view/names.h"

static int hf_subscriber = UNREGISTERED;
static int hf_imsi = UNREGISTERED;
static int hf_imei = UNREGISTERED;
static int hf_home_network = UNREGISTERED;
static int hf_procedure = UNREGISTERED;
static int hf_access = UNREGISTERED;
static int hf_cell = UNREGISTERED;
static int hf_cell_id = UNREGISTERED;
static int hf_sgsn = UNREGISTERED;
static int hf_ran_node = UNREGISTERED;
static int hf_handed_back_by = UNREGISTERED;
static int hf_traits[TRAIT_COUNT];
static int hf_request_in = UNREGISTERED;
static int hf_response_in = UNREGISTERED;
static int hf_complete_in = UNREGISTERED;
static int hf_attach_in = UNREGISTERED;
static int hf_reject_in = UNREGISTERED;
static int hf_time = UNREGISTERED;
static int hf_attempt = UNREGISTERED;
static int hf_attempt_counter = UNREGISTERED;
static int hf_retransmission = UNREGISTERED;
static int hf_deciphered = UNREGISTERED;
static int hf_held_back = UNREGISTERED;
static int hf_llc_mac = UNREGISTERED;
static int hf_outcome = UNREGISTERED;
static int hf_failed = UNREGISTERED;
static int hf_root_cause = UNREGISTERED;
static int hf_party = UNREGISTERED;
static int hf_basis = UNREGISTERED;
static int hf_blamed_node = UNREGISTERED;
static int hf_cause_frame = UNREGISTERED;
static int hf_severity = UNREGISTERED;
static int hf_scope = UNREGISTERED;
static int hf_ms_state = UNREGISTERED;
static int hf_update_status = UNREGISTERED;
static int hf_t3312 = UNREGISTERED;
static int hf_t3302 = UNREGISTERED;
static int hf_ready = UNREGISTERED;
static int hf_dropped_nsapi = UNREGISTERED;
static int hf_leg = UNREGISTERED;
static int hf_leg_time = UNREGISTERED;
static int hf_failed_leg = UNREGISTERED;
static int hf_pending_nsapi = UNREGISTERED;
static int hf_pending = UNREGISTERED;

static const value_string severities[] = {
    {SEVERITY_NOTE, "Note"}, {SEVERITY_WARNING, "Warning"}, {SEVERITY_ERROR, "Error"}, {0, NULL}};
static const unit_name_string in_seconds = {" second", " seconds"};

void analysis_tree_register(void)
{
    // clang-format off
    static hf_register_info hf[] = {
        {&hf_subscriber, {"Subscriber", "gmm_rau.subscriber", FT_UINT32, BASE_DEC, NULL, 0x0, NULL, HFILL}},
        {&hf_imsi, {"IMSI", "gmm_rau.imsi", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_imei, {"IMEI or IMEISV", "gmm_rau.imei", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_home_network, {"Home network", "gmm_rau.home_network", FT_STRING, BASE_NONE, NULL, 0x0, "The IMSI's MCC-MNC", HFILL}},
        {&hf_procedure, {"Procedure", "gmm_rau.procedure", FT_UINT32, BASE_DEC, NULL, 0x0, NULL, HFILL}},
        {&hf_access, {"Access", "gmm_rau.access", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_cell, {"Serving cell's RAI", "gmm_rau.cell.rai", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_cell_id, {"Serving cell's CI or SAC", "gmm_rau.cell.id", FT_UINT16, BASE_DEC, NULL, 0x0, NULL, HFILL}},
        {&hf_sgsn, {"SGSN", "gmm_rau.sgsn", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_ran_node, {"BSS or RNC", "gmm_rau.ran_node", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_traits[TRAIT_FROM_LTE], {"Comes from LTE", "gmm_rau.from_lte", FT_BOOLEAN, BASE_NONE, NULL, 0x0, "The identity is mapped from a GUTI", HFILL}},
        {&hf_traits[TRAIT_REROUTED], {"Rerouted by the RAN", "gmm_rau.rerouted", FT_BOOLEAN, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_handed_back_by, {"Handed back by", "gmm_rau.handed_back_by", FT_STRING, BASE_NONE, NULL, 0x0, "An SGSN that was tried", HFILL}},
        {&hf_traits[TRAIT_AFTER_HANDOVER], {"Follows a relocation or PS handover", "gmm_rau.after_handover", FT_BOOLEAN, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_traits[TRAIT_OFFLOADED], {"Offloaded to another SGSN of the pool", "gmm_rau.offloaded", FT_BOOLEAN, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_traits[TRAIT_AFTER_OFFLOAD], {"Follows an offload", "gmm_rau.after_offload", FT_BOOLEAN, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_request_in, {"Request in", "gmm_rau.request_in", FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_REQUEST), 0x0, NULL, HFILL}},
        {&hf_response_in, {"Response in", "gmm_rau.response_in", FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE), 0x0, NULL, HFILL}},
        {&hf_complete_in, {"Complete in", "gmm_rau.complete_in", FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_ACK), 0x0, NULL, HFILL}},
        {&hf_attach_in, {"Attach that follows in", "gmm_rau.attach_in", FT_FRAMENUM, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_reject_in, {"Follows the Reject in", "gmm_rau.reject_in", FT_FRAMENUM, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_time, {"Time since the first Request", "gmm_rau.time", FT_RELATIVE_TIME, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_attempt, {"Start of an attempt", "gmm_rau.attempt", FT_NONE, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_attempt_counter, {"Attempt counter", "gmm_rau.attempt_counter", FT_UINT8, BASE_DEC, NULL, 0x0, "Failed attempts before this one", HFILL}},
        {&hf_retransmission, {"Retransmission of frame", "gmm_rau.retransmission_of", FT_FRAMENUM, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_held_back, {"Held back until the clocks are put in order; a second pass (-2) shows the analysis", "gmm_rau.held_back", FT_NONE, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_deciphered, {"Deciphered", "gmm_rau.deciphered", FT_NONE, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_llc_mac, {"Integrity protected in LLC", "gmm_rau.llc_integrity", FT_NONE, BASE_NONE, NULL, 0x0, "A MAC follows the message. It is not verified", HFILL}},
        {&hf_outcome, {"Outcome", "gmm_rau.outcome", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_failed, {"The attempt failed", "gmm_rau.failed", FT_NONE, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_root_cause, {"Root cause", "gmm_rau.root_cause", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_basis, {"How that is known", "gmm_rau.root_cause.basis", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_blamed_node, {"Node to look at", "gmm_rau.root_cause.node", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_party, {"Party to look at", "gmm_rau.root_cause.party", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_cause_frame, {"Root cause shown in", "gmm_rau.root_cause.frame", FT_FRAMENUM, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_severity, {"Worst finding", "gmm_rau.severity", FT_UINT8, BASE_DEC, VALS(severities), 0x0, NULL, HFILL}},
        {&hf_scope, {"Scope", "gmm_rau.scope", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_ms_state, {"MS state afterwards", "gmm_rau.ms_state", FT_UINT8, BASE_DEC, VALS(ms_state_names), 0x0, NULL, HFILL}},
        {&hf_update_status, {"GPRS update status afterwards", "gmm_rau.update_status", FT_UINT8, BASE_DEC, VALS(update_status_names), 0x0, NULL, HFILL}},
        {&hf_t3312, {"T3312 in force", "gmm_rau.in_force.t3312", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, &in_seconds, 0x0, NULL, HFILL}},
        {&hf_t3302, {"T3302 in force", "gmm_rau.in_force.t3302", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, &in_seconds, 0x0, NULL, HFILL}},
        {&hf_ready, {"READY timer in force", "gmm_rau.in_force.ready_timer", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, &in_seconds, 0x0, NULL, HFILL}},
        {&hf_dropped_nsapi, {"PDP context dropped, NSAPI", "gmm_rau.dropped_nsapi", FT_UINT8, BASE_DEC, NULL, 0x0, NULL, HFILL}},
        {&hf_leg, {"Core network leg", "gmm_rau.leg", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_leg_time, {"Time on the leg", "gmm_rau.leg.time", FT_RELATIVE_TIME, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_failed_leg, {"Failed leg", "gmm_rau.failed_leg", FT_STRING, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_pending_nsapi, {"Transferred context, NSAPI", "gmm_rau.downlink.nsapi", FT_UINT8, BASE_DEC, NULL, 0x0, NULL, HFILL}},
        {&hf_pending, {"Downlink N-PDUs not yet received", "gmm_rau.downlink.pending", FT_UINT8, BASE_DEC, NULL, 0x0, NULL, HFILL}},
    };
    // clang-format on
    for (trait_t trait = 0; trait < TRAIT_COUNT; trait++)
        hf_traits[trait] = UNREGISTERED;
    proto_register_field_array(proto_gmm_rau, hf, array_length(hf));
}

typedef struct {
    proto_tree *tree;
    tvbuff_t *tvb;
    const event_t *event;
    const procedure_t *procedure;
    const root_cause_t *cause;
    bool hindsight; /* a later pass, which knows how the procedure ends */
} branch_t;

static proto_item *generated(proto_item *item)
{
    proto_item_set_generated(item);
    return item;
}

static proto_item *add_number(const branch_t *branch, int field, uint32_t value)
{
    return generated(proto_tree_add_uint(branch->tree, field, branch->tvb, 0, 0, value));
}

static void add_text(const branch_t *branch, int field, const char *text)
{
    if (text)
        generated(proto_tree_add_string(branch->tree, field, branch->tvb, 0, 0, text));
}

static void add_mark(const branch_t *branch, int field)
{
    generated(proto_tree_add_item(branch->tree, field, branch->tvb, 0, 0, ENC_NA));
}

static void add_time(const branch_t *branch, int field, nanos_t nanos)
{
    nstime_t value = nanos_to_nstime(nanos);
    generated(proto_tree_add_time(branch->tree, field, branch->tvb, 0, 0, &value));
}

/* A message does not link to its own kind. */
static void add_link(const branch_t *branch, int field, const event_t *target)
{
    if (target && !(branch->event->kind == EVENT_GMM && branch->event->type == target->type))
        add_number(branch, field, target->at.frame);
}

static void add_timer(const branch_t *branch, int field, int32_t seconds)
{
    if (seconds == DEACTIVATED)
        generated(proto_tree_add_uint_format_value(branch->tree, field, branch->tvb, 0, 0, 0, "deactivated"));
    else if (seconds != ABSENT)
        add_number(branch, field, (uint32_t)seconds);
}

static void add_request_details(const branch_t *branch)
{
    const procedure_t *procedure = branch->procedure;
    if (branch->event == procedure->request)
        add_mark(branch, hf_attempt);
    else if (branch->event->part == PART_REPEATED_REQUEST)
        add_number(branch, hf_retransmission, procedure->request->at.frame);
    add_number(branch, hf_attempt_counter, procedure->opening.attempt_counter);
}

static void add_legs(const branch_t *branch)
{
    const procedure_t *procedure = branch->procedure;
    for (node_t leg = FIRST_LEG; leg < NODE_COUNT; leg++) {
        nanos_t nanos = 0;
        if (leg_time(procedure_leg(procedure, leg), &nanos)) {
            add_text(branch, hf_leg, leg_key(leg));
            add_time(branch, hf_leg_time, nanos);
        }
    }
    const leg_failure_t failed = procedure_failed_leg(procedure);
    if (failed.fault)
        add_text(branch, hf_failed_leg, leg_failure_text(failed).text);
}

static void add_root_cause(const branch_t *branch)
{
    add_text(branch, hf_root_cause, branch->cause->sentence.text);
    add_text(branch, hf_party, party_key(branch->cause->party));
    if (branch->cause->basis)
        add_text(branch, hf_basis, basis_key(branch->cause->basis));
    if (branch->cause->node)
        add_text(branch, hf_blamed_node, branch->cause->node);
    FOR_EACH (uint32_t, frame, branch->cause->frames)
        if (*frame)
            add_number(branch, hf_cause_frame, *frame);
}

static void add_result(const branch_t *branch)
{
    const procedure_t *procedure = branch->procedure;
    const ms_status_t after = procedure_ms_status(procedure);
    outcome_t outcome = procedure_outcome(procedure);
    add_text(branch, hf_outcome, outcome_key(outcome));
    if (outcome_is_failure(outcome))
        add_mark(branch, hf_failed);
    if (branch->cause)
        add_root_cause(branch);
    add_text(branch, hf_scope, scope_key(procedure->scope));
    add_legs(branch);
    if (after.state != MS_STATE_UNKNOWN)
        add_number(branch, hf_ms_state, after.state);
    if (after.update_status != GU_UNKNOWN)
        add_number(branch, hf_update_status, after.update_status);
    if (after.state == MS_STATE_UNKNOWN || after.state == MS_DEREGISTERED)
        return;
    add_timer(branch, hf_t3312, procedure->timers.t3312);
    add_timer(branch, hf_t3302, procedure->timers.t3302);
    if (procedure_access(procedure) != ACCESS_IU)
        add_timer(branch, hf_ready, procedure->timers.ready);
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++)
        if (procedure_dropped_nsapis(procedure) >> nsapi & 1)
            add_number(branch, hf_dropped_nsapi, nsapi);
}

static void add_pending_npdus(const branch_t *branch)
{
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++) {
        int pending = procedure_pending_npdus(branch->procedure, nsapi);
        if (pending != ABSENT) {
            add_number(branch, hf_pending_nsapi, nsapi);
            add_number(branch, hf_pending, (uint32_t)pending);
        }
    }
}

static void add_setting(const branch_t *branch)
{
    add_text(branch, hf_sgsn, branch->procedure->peers->sgsn);
    add_text(branch, hf_ran_node, branch->procedure->peers->ran_node);
    for (trait_t trait = 0; trait < TRAIT_COUNT; trait++)
        if (procedure_has_trait(branch->procedure, trait))
            generated(proto_tree_add_boolean(branch->tree, hf_traits[trait], branch->tvb, 0, 0, true));
}

static void add_procedure(const branch_t *branch)
{
    const event_t *event = branch->event;
    const procedure_t *procedure = branch->procedure;
    bool answers = (is_message(event, RAU_ACCEPT) || is_message(event, RAU_REJECT)) &&
                   (event->part != PART_HANDED_BACK || event == procedure->response);
    add_number(branch, hf_procedure, procedure->number);
    add_text(branch, hf_access, access_key(procedure_access(procedure)));
    if (procedure->cell)
        add_text(branch, hf_cell, rai_label(procedure->cell).text);
    if (procedure->cell && procedure->cell_id != ABSENT)
        add_number(branch, hf_cell_id, (uint32_t)procedure->cell_id);
    if (event == procedure->request || event == procedure->response)
        add_setting(branch);
    if (event->kind == EVENT_LEG)
        add_text(branch, hf_leg, leg_key(step_kinds[event->type].leg));
    add_link(branch, hf_request_in, procedure->request);
    if (!answers)
        add_link(branch, hf_response_in, procedure->response);
    add_link(branch, hf_complete_in, procedure->complete);

    if (is_message(event, RAU_REQUEST))
        add_request_details(branch);
    if (answers && procedure->request && event->at.time >= procedure->request->at.time)
        add_time(branch, hf_time, elapsed(procedure->request->at, event->at));
    if (answers && !is_duplicate(event) && event != procedure->response && procedure->response &&
        event->type == procedure->response->type)
        add_number(branch, hf_retransmission, procedure->response->at.frame);
    if (bears_result(event) && (procedure->response || branch->hindsight))
        add_result(branch);
    if (event == procedure->response && procedure->attach.frame)
        proto_item_append_text(
            add_number(branch, hf_attach_in, procedure->attach.frame), "%s",
            has_seen(procedure, SEEN_ATTACH_OF_LOOKALIKE) ? " (probably: same cell and radio capabilities)" : "");
    if (event == procedure->complete)
        add_pending_npdus(branch);
}

void analysis_tree_add(packet_info *pinfo, proto_tree *tree, const event_t *event, verdict_t verdict, tvbuff_t *tvb)
{
    const branch_t branch = {tree, tvb, event, event->procedure, verdict.cause, PINFO_FD_VISITED(pinfo)};
    const subscriber_t *ms = event_subscriber(event);
    unsigned worst = SEVERITY_NONE;
    for (const finding_t *finding = verdict.findings; finding; finding = finding->next)
        worst = MAX(worst, finding->severity);
    if (worst != SEVERITY_NONE)
        add_number(&branch, hf_severity, worst);
    if (event->is_sketch)
        add_mark(&branch, hf_held_back);
    if (event->deciphered)
        add_mark(&branch, hf_deciphered);
    if (event->has_mac)
        add_mark(&branch, hf_llc_mac);
    if (ms)
        add_number(&branch, hf_subscriber, ms->number);
    if (ms && ms->imsi)
        add_text(&branch, hf_imsi, imsi_label(ms->imsi).text);
    if (ms && ms->imsi && event->procedure)
        add_text(&branch, hf_home_network, home_network_label(event->procedure).text);
    if (ms && ms->imei)
        add_text(&branch, hf_imei, imei_label(ms->imei).text);
    add_text(&branch, hf_handed_back_by, event->remarks->handed_back_by);
    if (event->remarks->reject_frame)
        add_number(&branch, hf_reject_in, event->remarks->reject_frame);
    else if (event->procedure)
        add_procedure(&branch);
}
