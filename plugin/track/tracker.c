#include "track/tracker.h"

#include "base/lasting.h"
#include "facts/capture.h"
#include "facts/context.h"
#include "facts/core_hosts.h"
#include "facts/coverage.h"
#include "facts/event_log.h"
#include "facts/frame_list.h"
#include "facts/gaps.h"
#include "facts/routing_area.h"
#include "track/forgetting.h"
#include "track/identity/cells.h"
#include "track/identity/identify.h"
#include "track/identity/temporary_ids.h"
#include "track/legs/leg_matching.h"
#include "track/legs/leg_news.h"
#include "track/legs/leg_owners.h"
#include "track/network/multihoming.h"
#include "track/network/node_states.h"
#include "track/network/peers.h"
#include "track/quality/extract_frames.h"
#include "track/quality/links.h"
#include "track/recording.h"
#include "track/settling.h"
#include "track/state/attach_detach.h"
#include "track/state/common_procedures.h"
#include "track/state/registration.h"
#include "track/update/answer.h"
#include "track/update/departures.h"
#include "track/update/iu_signals.h"
#include "track/update/lower_layers.h"
#include "track/update/other_traffic.h"
#include "track/update/radio_witness.h"
#include "track/update/ready_timer.h"
#include "track/update/receipt.h"
#include "track/update/request.h"
#include "track/update/rerouting.h"
#include "track/update/update.h"

void tracker_stop(void)
{
    temporary_ids_stop();
    lasting_shut_down();
}

/* What is recorded stays, but nothing that follows is taken for an MS that is known. */
static void start_identifying(void)
{
    ms_start();
    identify_start();
    temporary_ids_start();
    connections_start();
    cells_start();
    leg_matching_start();
}

void tracker_start(void)
{
    lasting_restart();
    clock_start();
    gaps_start();
    link_tracking_start();
    event_log_start();
    subscribers_start();
    procedures_start();
    start_identifying();
    multihoming_start();
    peers_start();
    node_states_start();
    core_hosts_start();
    routing_areas_start();
    coverage_start();
    radio_witness_start();
    frame_list_start();
    extract_frames_start();
    settling_start();
    forgetting_start();
}

void tracker_begin_frame(const frame_t *frame)
{
    nanos_t earlier = clock_now();
    clock_take_frame(frame->number, frame->stamp, frame->time, frame->follows_step);
    if (frame->follows_unseen || frame->blind_since)
        gaps_add(frame->blind_since ? frame->blind_since : earlier, clock_now());
    if (frame->has_stray_probe)
        coverage_take_stray_probe();
    if (frame->is_apart)
        start_identifying();
    context_begin_frame(frame->context);
}

void tracker_drop_frame(uint32_t number)
{
    event_log_drop_frame(number);
    leg_matching_drop_frame(number);
}

static void on_request(const pdu_t *pdu)
{
    request_take(pdu);
    if (pdu->event->part != PART_REQUEST)
        return;
    leg_owners_take_request(pdu->event->procedure);
    leg_news_recall_questions(ms_procedure(pdu->ms));
    leg_news_recall_lookup(ms_procedure(pdu->ms));
}

static void on_attach_request(const pdu_t *pdu)
{
    other_traffic_take_attach(pdu);
    attach_on_request(pdu);
}

static void on_reject(const pdu_t *pdu)
{
    if (is_handed_back(pdu->carrier))
        rerouting_hand_back(pdu);
    else
        answer_take(pdu);
    leg_news_recall_lookup(ms_procedure(pdu->ms));
}

/* One that is handed back to the RAN says nothing about the MS. */
static void on_refusal(const pdu_t *pdu)
{
    if (!is_handed_back(pdu->carrier))
        attach_on_refusal(pdu);
}

static void on_status(const pdu_t *pdu)
{
    receipt_take_status(pdu);
    update_join(pdu);
}

static void (*const gmm_steps[GMM_TYPE_COUNT])(const pdu_t *pdu) = {
    [ATTACH_REQUEST] = on_attach_request,
    [ATTACH_ACCEPT] = attach_on_accept,
    [ATTACH_COMPLETE] = reallocation_on_complete,
    [ATTACH_REJECT] = on_refusal,
    [DETACH_REQUEST] = detach_on_request,
    [DETACH_ACCEPT] = detach_on_accept,
    [RAU_REQUEST] = on_request,
    [RAU_ACCEPT] = answer_take,
    [RAU_COMPLETE] = update_on_complete,
    [RAU_REJECT] = on_reject,
    [SERVICE_REQUEST] = other_traffic_on_service_request,
    [SERVICE_REJECT] = on_refusal,
    [REALLOCATION_COMMAND] = reallocation_on_command,
    [REALLOCATION_COMPLETE] = reallocation_on_complete,
    [AUTHENTICATION_REQUEST] = authentication_on_request,
    [AUTHENTICATION_RESPONSE] = authentication_on_step,
    [AUTHENTICATION_FAILURE] = authentication_on_step,
    [AUTHENTICATION_REJECT] = authentication_on_reject,
    [IDENTITY_REQUEST] = update_join,
    [IDENTITY_RESPONSE] = update_join,
    [GMM_STATUS] = on_status,
};

static event_t draft_message(const sighting_t *sighting)
{
    const carrier_t *carrier = &sighting->carrier;
    const nas_message_t *nas = sighting->message.nas;
    static const event_kind_t kinds[] = {
        [NAS_GMM] = EVENT_GMM, [NAS_SESSION] = EVENT_SESSION, [NAS_STUB] = EVENT_UNREADABLE};
    event_t draft = draft_event(carrier, kinds[nas->kind], sighting_direction(sighting));
    draft.type = (uint8_t)nas->type;
    draft.digest = nas->digest;
    if (nas->kind != NAS_STUB)
        draft.octets = sighting->message.place;
    return draft;
}

static void count_message(const carrier_t *carrier, const nas_message_t *nas)
{
    if (nas->kind == NAS_GMM)
        capture_count(is_rau(nas->type) ? COUNT_UPDATES : COUNT_OTHER_GMM);
    if (nas->kind == NAS_STUB && tvb_reported_length(nas->tvb) >= GMM_HEADER_LENGTH) {
        capture_count(COUNT_SNAPPED);
        lower_layers_take_snapped(carrier);
    }
}

/* Those that stand in no frame, or NULL. */
static const uint8_t *octets_to_keep(const sighted_message_t *message)
{
    return message->nas->kind == NAS_STUB || message->in_frame ? NULL
                                                               : tvb_get_ptr(message->tvb, 0, message->place.captured);
}

/* False if the radio tells the story itself. A witness's message is shown, and changes nothing. */
static bool take_as_witness(const sighting_t *sighting)
{
    const nas_message_t *nas = sighting->message.nas;
    event_t draft = draft_message(sighting);
    const event_t *original = nas->kind == NAS_GMM ? radio_witness_take_air(&sighting->carrier, &draft) : NULL;
    if (!is_only_witness(&sighting->carrier))
        return false;
    if (nas->kind != NAS_GMM)
        return true;
    const ms_t *ms = identify_by_carrier(&sighting->carrier);
    draft.subscriber = ms ? ms_subscriber(ms) : NULL;
    event_t *event = record_alone(&draft, &nas->gmm, octets_to_keep(&sighting->message));
    if (original) {
        event_set_original(event, original);
        procedure_add(procedure_at(original->procedure->number), event);
    }
    return true;
}

void track_message(const sighting_t *sighting, const cipher_t *cipher)
{
    const carrier_t *carrier = &sighting->carrier;
    const nas_message_t *nas = sighting->message.nas;
    bool is_session = nas->kind == NAS_SESSION;
    if (nas->kind == NAS_IMSI_DETACH) {
        departure_on_imsi_detach(carrier, moment_now());
        return;
    }
    if (is_on_air(carrier) && take_as_witness(sighting))
        return;
    if (is_session && nas->ignored && !cipher) {
        lower_layers_take_llc(carrier, moment_now());
        return;
    }
    count_message(carrier, nas);
    const remarks_t remarks = {.flaws = nas_keep_flaws(nas)};
    const gmm_values_t *values = nas->kind == NAS_GMM ? &nas->gmm : &no_values;
    event_t draft = draft_message(sighting);
    draft.remarks = nas->flaws ? &remarks : NULL;
    const uint8_t *octets = octets_to_keep(&sighting->message);
    if (nas->ignored && !is_session) {
        record_alone(&draft, values, octets);
        return;
    }

    pdu_t pdu = record_and_follow((pdu_t){.event = &draft, .carrier = carrier, .values = values, .octets = octets},
                                  gmm_steps[nas->type]);
    radio_witness_take_gb(&pdu);
    if (pdu.event->direction == DOWNLINK)
        ready_timer_take_frame(ms_root(pdu.ms), carrier);
    if (is_session && !nas->ignored && !is_duplicate(pdu.event)) {
        other_traffic_take_session(&pdu, &nas->session);
        pdp_contexts_take_message(ms_pdp_contexts(pdu.ms), &nas->session);
    }
    if (cipher)
        cipher_take_success(ms_cipher(ms_root(pdu.ms)), cipher);
    if (pdu.event->procedure)
        leg_matching_retry(ms_root(pdu.ms));
}

const event_t *tracker_sketch(const sighting_t *sighting, const frame_t *frame, wmem_allocator_t *scope)
{
    const nas_message_t *nas = sighting->message.nas;
    if (nas->kind != NAS_GMM || !is_rau(nas->type))
        return NULL;
    event_t draft = draft_message(sighting);
    draft.at = (moment_t){frame->stamp, frame->number, 0};
    draft.remarks = wmem_memdup(scope, &(remarks_t){.flaws = nas->flaws}, sizeof(remarks_t));
    return event_sketch(scope, &draft, values_to_keep(&draft, &nas->gmm, NULL));
}

static void on_ciphered(const pdu_t *pdu)
{
    update_on_ciphered(pdu);
    /* A ciphered frame from the network may be any Accept, reallocation, detach or change of QoS. */
    if (pdu->event->direction == DOWNLINK) {
        registration_forget(&pdu->ms->registration);
        ms_forget_pdp_contexts(pdu->ms);
    }
}

void track_ciphered(const sighting_t *sighting, const char *why)
{
    const carrier_t *carrier = &sighting->carrier;
    if (is_only_witness(carrier))
        return;
    ms_t *ms = identify_by_carrier(carrier);
    capture_count(COUNT_CIPHERED);
    if (!ms)
        return;
    event_t draft = draft_event(carrier, EVENT_CIPHERED, carrier->direction);
    draft.digest = digest_tvb(sighting->llc.tvb, 0, (int)tvb_captured_length(sighting->llc.tvb));
    const remarks_t remarks = {.why_ciphered = why};
    draft.remarks = &remarks;
    record_and_follow(
        (pdu_t){
            .event = &draft, .carrier = carrier, .values = &no_values, .ms = identify_learn_imsi(ms, carrier->imsi)},
        on_ciphered);
}

cipher_t tracker_cipher(const carrier_t *carrier, imsi_t *imsi)
{
    const ms_t *ms = identify_by_carrier(carrier);
    *imsi = carrier->imsi || !ms ? carrier->imsi : ms_imsi(ms);
    return ms && ms->extras->cipher ? *ms->extras->cipher : CIPHER_UNKNOWN;
}

imsi_t tracker_cipher_of_neighbour(const carrier_t *carrier, cipher_t *cipher)
{
    const procedure_t *procedure = carrier->direction == UPLINK && !identify_by_carrier(carrier)
                                       ? cell_recall(LAST_STARTED, carrier->cell, carrier->cell_id)
                                       : NULL;
    const ms_t *ms = procedure && !procedure->response ? ms_of(procedure->subscriber) : NULL;
    if (!ms || !ms->extras->cipher)
        return 0;
    *cipher = *ms->extras->cipher;
    return ms_imsi(ms);
}

static void take_snapped(const frame_t *frame, const carrier_t *carrier)
{
    const remarks_t remarks = {.frame_captured = frame->captured, .frame_length = frame->length};
    event_t draft = draft_event(carrier, EVENT_UNREADABLE, carrier->direction);
    draft.remarks = &remarks;
    capture_count(COUNT_SNAPPED);
    record_alone(&draft, &no_values, NULL);
    lower_layers_take_snapped(carrier);
}

void track_sighting(const frame_t *frame, sighting_t *sighting)
{
    const carrier_t *carrier = &sighting->carrier;
    if (is_only_witness(carrier) && sighting->kind != SIGHTING_RADIO_BLOCK)
        return;
    multihoming_unify(&sighting->carrier);
    if (carrier->in_llc)
        capture_count(COUNT_LLC);
    links_take_sighting(frame, sighting);
    if (carrier->cell)
        routing_area_set_link(carrier->cell, link_of(carrier));
    const moment_t at = moment_now();
    switch (sighting->kind) {
    case SIGHTING_OTHER_LLC:
        lower_layers_take_llc(carrier, at);
        break;
    case SIGHTING_BSS_SIGNAL:
        lower_layers_take_bss_signal(carrier, sighting->bss_signal, at);
        break;
    case SIGHTING_XID:
        lower_layers_take_xid(carrier, &sighting->xid);
        break;
    case SIGHTING_CONNECTION:
        iu_signals_take_connection(carrier, at);
        break;
    case SIGHTING_RANAP:
        iu_signals_take_ranap(carrier, at);
        break;
    case SIGHTING_EMM:
        departure_on_emm(carrier, &sighting->emm, at);
        break;
    case SIGHTING_ACCESS:
        lower_layers_take_access(carrier, sighting->access, at);
        break;
    case SIGHTING_NODE_NEWS:
        node_states_take_news(carrier, sighting->news);
        break;
    case SIGHTING_LEG:
        node_states_hear(carrier, step_kinds[sighting->leg->step].role != ROLE_ASKS);
        leg_matching_take(carrier, sighting->leg, at);
        break;
    case SIGHTING_RADIO_BLOCK:
        radio_witness_take_news(carrier, sighting->radio);
        break;
    case SIGHTING_UNREAD_SCTP:
        capture_take_unread_sctp(sighting->sctp.looks_like, MIN(carrier->from.port, carrier->to.port));
        break;
    case SIGHTING_SNAPPED:
        take_snapped(frame, carrier);
        break;
    default:
        break;
    }
}
