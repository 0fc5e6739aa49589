#include "track/state/instructions.h"

#include "base/lasting.h"
#include "base/settings.h"
#include "facts/outcome.h"

/* The lists of 4.4.1 need hold no more. */
#define MOST_FORBIDDEN_AREAS 10
/* After a message without integrity protection, T3247 may lift a ban this soon (4.1.1.6A). */
#define SHORTEST_BAN (SECOND * 30 * 60)
#define TIME_TO_RESELECT (10 * SECOND)

struct forbidden_area {
    forbidden_area_t *next;
    rai_t lai;
    moment_t since;
    uint8_t cause;
    uint8_t times; /* that the MS has asked there once, and been rejected, in a row */
    bool confirmed;
};

/* To read, or to clear. */
static further_instructions_t *further(const instructions_t *instructions)
{
    static further_instructions_t none;
    return instructions->further ? instructions->further : &none;
}

static further_instructions_t *own_further(instructions_t *instructions)
{
    if (!instructions->further)
        instructions->further = lasting_copy(further(instructions), sizeof *instructions->further);
    return instructions->further;
}

static void keep_forbidden(instructions_t *instructions, unsigned most, rai_t except)
{
    for (forbidden_area_t **place = &further(instructions)->forbidden; *place;) {
        forbidden_area_t *area = *place;
        if (most > 0 && area->lai != except) {
            most--;
            place = &area->next;
        } else {
            *place = area->next;
            wmem_free(lasting_scope(), area);
        }
    }
}

void instructions_forget(instructions_t *instructions)
{
    keep_forbidden(instructions, 0, 0);
    lasting_free(instructions->further, sizeof *instructions->further);
    *instructions = (instructions_t){0};
}

/* Whatever the capture has missed may have changed these. */
static void forget_registration(instructions_t *instructions)
{
    further(instructions)->tmsi = instructions->dropped = (given_t){0};
    further(instructions)->lai_frame = instructions->cell_notification_frame = 0;
}

static void take_circuit_part(instructions_t *instructions, const pdu_t *pdu, bool combined)
{
    const answer_values_t *accept = &pdu->values->answer;
    uint32_t frame = pdu->event->at.frame;
    if (accept->cause == CAUSE_IMSI_UNKNOWN && !combined)
        own_further(instructions)->barred_from_cs = pdu->event->at;
    if (!combined) { /* the MS may update its location by MM */
        further(instructions)->tmsi.frame = further(instructions)->lai_frame = 0;
        return;
    }
    further(instructions)->barred_from_cs = (moment_t){0};
    own_further(instructions)->lai = lai_of(accept->common.rai);
    further(instructions)->lai_frame = frame;
    if (has_ie(&accept->common, IE_MS_IDENTITY))
        own_further(instructions)->tmsi = (given_t){frame, accept->gives_tmsi ? accept->tmsi : VOID_TMSI};
}

void instructions_take_accept(instructions_t *instructions, const pdu_t *pdu, const procedure_t *procedure)
{
    const common_values_t *given = &pdu->values->common;
    uint32_t frame = pdu->event->at.frame;
    bool combined = procedure ? has_result(&pdu->values->answer, RESULT_COMBINED)
                              : (pdu->values->kind & KIND_MASK) == ATTACH_COMBINED;
    if (procedure && !procedure->history->registration.allocated.frame)
        forget_registration(instructions);
    if (combined || !procedure || request_of(procedure)->update_type != UPDATE_PERIODIC)
        take_circuit_part(instructions, pdu, combined);
    keep_forbidden(instructions, MOST_FORBIDDEN_AREAS, lai_of(given->rai));
    instructions->dropped = (given_t){frame, procedure ? procedure_dropped_nsapis(procedure) : 0};
    instructions->cell_notification_frame = has_ie(given, IE_CELL_NOTIFICATION) ? frame : 0;
    instructions->strayed_frame = 0;
    instructions->connection = (given_t){frame, pdu->carrier->naming == NAMED_BY_CONNECTION ? pdu->event->path : 0};
}

static const forbidden_area_t *find_forbidden(const instructions_t *instructions, rai_t cell)
{
    const forbidden_area_t *area = further(instructions)->forbidden;
    while (area && area->lai != lai_of(cell))
        area = area->next;
    return area;
}

void instructions_take_reject(instructions_t *instructions, const pdu_t *pdu, const procedure_t *procedure)
{
    int cause = pdu->values->answer.cause;
    if ((cause != CAUSE_ROAMING_NOT_ALLOWED && cause != CAUSE_NO_SUITABLE_CELLS) || !procedure->cell ||
        has_seen(procedure, SEEN_AMBIGUITY))
        return;
    const forbidden_area_t *known = find_forbidden(instructions, procedure->cell);
    bool goes_on = known && procedure->requests == 1 && !(procedure->history->signs & SIGN_RADIO_FAILED);
    uint8_t times = (uint8_t)(goes_on ? MIN(known->times + 1, UINT8_MAX) : procedure->requests == 1);
    keep_forbidden(instructions, MOST_FORBIDDEN_AREAS - 1, lai_of(procedure->cell));
    const forbidden_area_t area = {
        further(instructions)->forbidden, lai_of(procedure->cell), pdu->event->at, (uint8_t)cause, times, false};
    own_further(instructions)->forbidden = wmem_memdup(lasting_scope(), &area, sizeof area);
}

void instructions_take_authentication(instructions_t *instructions, const pdu_t *pdu)
{
    int8_t cksn = pdu->values->request.cksn;
    if (pdu->event->type == AUTHENTICATION_RESPONSE && further(instructions)->offered_cksn.frame)
        own_further(instructions)->cksn = further(instructions)->offered_cksn;
    else if (pdu->event->type == AUTHENTICATION_RESPONSE || cksn != ABSENT)
        further(instructions)->cksn.frame = 0;
    if (cksn == ABSENT)
        further(instructions)->offered_cksn = (given_t){0};
    else
        own_further(instructions)->offered_cksn = (given_t){pdu->event->at.frame, (uint32_t)cksn};
}

void instructions_take_activation(instructions_t *instructions, unsigned nsapi)
{
    instructions->dropped.value &= ~(1U << nsapi);
    instructions->stale.value &= ~(1U << nsapi);
}

void instructions_take_stray_frame(instructions_t *instructions, uint32_t frame)
{
    if (!instructions->strayed_frame)
        instructions->strayed_frame = frame;
}

void instructions_take_release(instructions_t *instructions, uint32_t path)
{
    if (instructions->connection.value == path)
        instructions->connection.value = 0;
}

static void note(procedure_t *procedure, deviation_kind_t kind, uint32_t frame, uint64_t seen, uint64_t due)
{
    if (frame && seen != due)
        deviations_add(procedure_deviations(procedure),
                       (deviation_t){.since.frame = frame, .seen = seen, .due = due, .kind = (uint8_t)kind});
}

/* An MS that has had the Reject looks for another area at once. One that has not asks again after T3311. */
static bool shuns_retry(const past_attempt_t *last, const pdu_t *pdu)
{
    nanos_t since = pdu->event->at.time - last->released_at;
    return since < TIME_TO_RESELECT || since > latest_expiry(settings.t3311);
}

static void compare_bans(instructions_t *instructions, const pdu_t *pdu, procedure_t *procedure)
{
    const past_attempt_t *last = previous_attempt(procedure->history);
    forbidden_area_t *latest = further(instructions)->forbidden;
    if (latest && last && last->outcome == OUTCOME_REJECTED && lai_of(last->cell) == latest->lai) {
        /* Iu's signalling is acknowledged, and only after such a Reject does a moving MS ask for an IMSI attach. */
        latest->confirmed = !(procedure->history->signs & SIGN_RADIO_FAILED) && last->delivery != DELIVERY_MISSED &&
                            !procedure->opening.mapped &&
                            ((last->attempt.access == ACCESS_IU && last->released && shuns_retry(last, pdu)) ||
                             (last->attempt.update_type == UPDATE_COMBINED &&
                              pdu->values->request.update_type == UPDATE_COMBINED_IMSI_ATTACH));
    }
    const forbidden_area_t *area = procedure->cell ? find_forbidden(instructions, procedure->cell) : NULL;
    if (area && distance(area->since, pdu->event->at) < SHORTEST_BAN)
        deviations_add(procedure_deviations(procedure), (deviation_t){.since = area->since,
                                                                      .seen = area->times,
                                                                      .due = area->cause,
                                                                      .kind = DEVIATION_FORBIDDEN_AREA,
                                                                      .confirmed = area->confirmed});
    if (is_combined(pdu->values->request.update_type) &&
        distance(further(instructions)->barred_from_cs, pdu->event->at) < SHORTEST_BAN)
        note(procedure, DEVIATION_COMBINED_WHILE_BARRED, further(instructions)->barred_from_cs.frame, true, false);
}

static void compare_circuit_part(const instructions_t *instructions, const gmm_values_t *sent, procedure_t *procedure)
{
    const given_t *tmsi = &further(instructions)->tmsi;
    bool denies_tmsi = has_ie(&sent->common, IE_TMSI_STATUS) && !sent->request.has_tmsi;
    if (!is_combined(sent->request.update_type))
        return;
    if (tmsi->value == VOID_TMSI)
        note(procedure, DEVIATION_TMSI_CLAIMED, tmsi->frame, denies_tmsi, true);
    else
        note(procedure, DEVIATION_TMSI_DENIED, tmsi->frame, denies_tmsi ? VOID_TMSI : tmsi->value, tmsi->value);
    if (tmsi->value != VOID_TMSI && has_ie(&sent->common, IE_NRI))
        note(procedure, DEVIATION_NRI, tmsi->frame, sent->nri, tmsi->value >> 14 & 0x3FF);
    if (sent->old_lai || (sent->request.capabilities & CAN_EMM_COMBINED && sent->common.release >= RELEASE_10))
        note(procedure, DEVIATION_OLD_LAI, further(instructions)->lai_frame, sent->old_lai, further(instructions)->lai);
}

/* With both values unknown here, the MS has been registered elsewhere. */
static void compare_native_identity(const instructions_t *instructions, const registration_t *held,
                                    procedure_t *procedure)
{
    if (held->holds_guti || held->unconfirmed || held->state != MS_NORMAL_SERVICE || !held->now.ptmsi || !held->now.rai)
        return;
    if (!further(instructions)->native_rai || further(instructions)->native_rai == held->now.rai)
        note(procedure, DEVIATION_ADDITIONAL_PTMSI, held->allocated.frame, further(instructions)->native_ptmsi,
             held->now.ptmsi);
    else if (further(instructions)->native_ptmsi == held->now.ptmsi)
        note(procedure, DEVIATION_ADDITIONAL_RAI, held->allocated.frame, further(instructions)->native_rai,
             held->now.rai);
}

void instructions_take_over(instructions_t *instructions, instructions_t *earlier, const registration_t *held,
                            procedure_t *procedure)
{
    if (!further(instructions)->forbidden && further(earlier)->forbidden)
        own_further(instructions)->forbidden = g_steal_pointer(&further(earlier)->forbidden);
    if (procedure && procedure->opening.mapped && request_of(procedure)->common.whole &&
        !procedure->history->registration.allocated.frame)
        compare_native_identity(instructions, held, procedure);
}

static void compare_capabilities(instructions_t *instructions, const pdu_t *pdu, procedure_t *procedure)
{
    static const element_id_t ids[] = {IE_NETWORK_CAPABILITY, IE_RADIO_ACCESS};
    const common_values_t *sent = &pdu->values->common;
    const uint32_t digests[] = {sent->network_capability_digest, sent->radio_access_digest};
    bool comparable = pdu->values->request.update_type == UPDATE_PERIODIC && instructions->access == pdu->event->access;
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        if (!has_ie(sent, ids[i]))
            continue;
        if (comparable && digests[i] != instructions->capabilities[i].value)
            note(procedure, DEVIATION_CAPABILITY, instructions->capabilities[i].frame, ids[i], IE_COUNT);
        instructions->capabilities[i] = (given_t){pdu->event->at.frame, digests[i]};
    }
    instructions->access = pdu->event->access;
    instructions->knows_null_frame = pdu->values->request.capabilities & CAN_R99;
}

void instructions_take_request(instructions_t *instructions, const pdu_t *pdu, procedure_t *procedure)
{
    const gmm_values_t *sent = pdu->values;
    const registration_t *held = &procedure->history->registration;
    const past_attempt_t *last = previous_attempt(procedure->history);
    if (!held->allocated.frame || procedure->opening.mapped) {
        forget_registration(instructions);
        further(instructions)->cksn.frame = instructions->capabilities[0].frame = instructions->capabilities[1].frame =
            0;
    }
    if (last && last->outcome != OUTCOME_ACCEPTED) /* a failure may make the MS delete both (4.7.5.2.5) */
        further(instructions)->tmsi.frame = further(instructions)->lai_frame = 0;
    compare_bans(instructions, pdu, procedure);
    if (held->now.rai == sent->common.rai)
        note(procedure, DEVIATION_NOT_FIRST, instructions->strayed_frame, true, false);
    if (pdu->carrier->ranap_procedure == RANAP_INITIAL_UE_MESSAGE && instructions->connection.value &&
        held->allocating_host == pdu->carrier->to.host)
        note(procedure, DEVIATION_OLD_CONNECTION, instructions->connection.frame, instructions->connection.value,
             pdu->event->path);
    if (sent->additional_ptmsi || sent->additional_rai)
        own_further(instructions);
    further(instructions)->native_ptmsi = sent->additional_ptmsi;
    further(instructions)->native_rai = sent->additional_rai;
    if (sent->common.whole && procedure->opening.mapped)
        compare_native_identity(instructions, held, procedure);
    if (sent->common.whole) {
        compare_circuit_part(instructions, sent, procedure);
        compare_capabilities(instructions, pdu, procedure);
        note(procedure, DEVIATION_CKSN, further(instructions)->cksn.frame, (uint64_t)sent->request.cksn,
             further(instructions)->cksn.value);
        note(procedure, DEVIATION_CONTEXT_KEPT, instructions->dropped.frame,
             sent->common.pdp_status & instructions->dropped.value, 0);
    }
    instructions->strayed_frame = 0;
    instructions->connection.value = 0;
    instructions->stale =
        (given_t){pdu->event->at.frame, has_ie(&sent->common, IE_PDP_STATUS) ? (uint16_t)~sent->common.pdp_status : 0};
}
