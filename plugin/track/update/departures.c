#include "track/update/departures.h"

#include "facts/departure.h"
#include "facts/outcome.h"
#include "track/identity/connection.h"
#include "track/identity/identify.h"
#include "track/recording.h"
#include "track/state/registration.h"
#include "track/update/update.h"

/* An MS that is seeking an LTE cell lets T3330 pass without a retransmission. */
static bool is_cut_short(const procedure_t *procedure, notice_t notice)
{
    if (!procedure || procedure->response || procedure->closing.concluded || procedure->routing->handed_back)
        return false;
    return procedure_is_pending(procedure) ||
           (notice != NOTICE_IMSI_DETACH && procedure->last_request && !has_ciphered_answer(procedure) &&
            !procedure->complete && procedure->closing.stop == STOP_NONE && procedure->requests < MAX_TRANSMISSIONS &&
            clock_now() - procedure->last_request->at.time <= longest_attempt(procedure));
}

static void depart(ms_t *ms, const carrier_t *carrier, moment_t at, notice_t notice)
{
    procedure_t *procedure = ms_procedure(ms);
    if (is_cut_short(procedure, notice))
        procedure_add_abort(procedure, record_notice(ms, carrier, at, notice));
    update_leave_behind(ms);
}

static ms_t *owner_of_log(const carrier_t *carrier)
{
    connection_t *connection = connection_for(carrier, 0, NULL);
    if (!connection->ms)
        connection_take_imsi(connection, 0, ms_new());
    return ms_root(connection->ms);
}

void departure_on_emm(const carrier_t *carrier, const emm_message_t *message, moment_t at)
{
    ms_t *ms = owner_of_log(carrier);
    if (message->kind != EMM_ASSIGNMENT) {
        depart(ms, carrier, at, message->kind == EMM_ATTACH_REQUEST ? NOTICE_LTE_ATTACH : NOTICE_LTE_UPDATE);
        registration_take_emm_request(&ms->registration, message->guti);
    } else {
        registration_take_guti(&ms->registration, message->guti, at);
    }
}

void departure_on_imsi_detach(const carrier_t *carrier, moment_t at)
{
    ms_t *ms = is_handset_log(carrier) ? identify_by_carrier(carrier) : NULL;
    if (ms && is_cut_short(ms_procedure(ms), NOTICE_IMSI_DETACH))
        depart(ms, carrier, at, NOTICE_IMSI_DETACH);
}

void departure_on_suspend(ms_t *ms, const carrier_t *carrier, moment_t at)
{
    procedure_t *procedure = ms_procedure(ms);
    if (procedure_is_pending(procedure) && !procedure_departure(procedure))
        procedure_add_other_traffic(procedure, record_notice(ms, carrier, at, NOTICE_SUSPEND));
}

void departure_on_context_request(procedure_t *procedure, const carrier_t *carrier, moment_t at)
{
    ms_t *ms = procedure ? ms_of(procedure->subscriber) : NULL;
    if (!ms || procedure != ms_procedure(ms) || procedure->closing.concluded || procedure->complete)
        return;
    /* A shared RAN may be trying the next SGSN. */
    const event_t *request = procedure->last_request;
    bool may_go_on = request && distance(request->at, at) <= CROSSING && request->may_be_rerouted;
    if (is_cut_short(procedure, NOTICE_CONTEXT_FETCHED) && !may_go_on) {
        depart(ms, carrier, at, NOTICE_CONTEXT_FETCHED);
        registration_forget(&ms->registration);
    } else if (!procedure_departure(procedure)) {
        procedure_add_other_traffic(procedure, record_notice(ms, carrier, at, NOTICE_CONTEXT_FETCHED));
    }
}
