#include "track/update/iu_signals.h"

#include "base/settings.h"
#include "facts/departure.h"
#include "facts/outcome.h"
#include "track/identity/identify.h"
#include "track/legs/leg_matching.h"
#include "track/quality/duplicates.h"
#include "track/recording.h"
#include "track/state/registration.h"
#include "track/update/handover.h"
#include "track/update/lower_layers.h"
#include "track/update/other_traffic.h"
#include "track/update/receipt.h"

static uint32_t path_of(const carrier_t *carrier)
{
    return path_make(carrier, connection_reference(connection_find(carrier)));
}

static bool is_on_connection(const procedure_t *procedure, const carrier_t *carrier)
{
    const event_t *opening = procedure->request ? procedure_presented(procedure) : procedure->first;
    return opening->path == path_of(carrier);
}

/* Whether the SGSN still had a Complete to wait for. It has none from an MS that has detached or gone elsewhere. */
static bool cuts_wait_short(const procedure_t *procedure, moment_t at)
{
    return procedure_complete_is_due(procedure) && !procedure->complete && !procedure->closing.release &&
           !procedure_abort(procedure) && !procedure_departure(procedure) &&
           elapsed(procedure->last_response->at, at) < settings.t3350 * SECOND / 2;
}

static void take_release(const carrier_t *carrier, release_kind_t kind, moment_t at)
{
    ms_t *ms = identify_by_carrier(carrier);
    procedure_t *procedure = ms_procedure(ms);
    if (ms)
        other_traffic_take_release(ms, path_of(carrier), at);
    /* The release of an older connection says nothing about the update under way. */
    if (!procedure || procedure->routing->handed_back || !is_on_connection(procedure, carrier))
        return;
    /* The connection may have failed before the answer got through, or after. */
    if (kind == RELEASE_BY_RADIO)
        receipt_take_failure(ms, at, false, true);
    bool by_ran =
        carrier->ranap_procedure == RANAP_IU_RELEASE_REQUEST ||
        (carrier->ranap_procedure == ABSENT && connection_direction(connection_find(carrier), carrier) == UPLINK);
    if (!procedure->response)
        losses_take_release(procedure_losses(procedure), (early_release_t){at, (int16_t)carrier->cause, by_ran},
                            procedure->closing.release == RELEASE_NONE);
    if (!by_ran && kind == RELEASE_ORDINARY && cuts_wait_short(procedure, at))
        procedure_observe(procedure, SEEN_RELEASE_BY_SGSN);
    closing_release(&procedure->closing, kind, procedure_is_pending(procedure));
}

static void take_common_id(const carrier_t *carrier)
{
    connection_t *connection = connection_for(carrier, 0, NULL);
    if (!connection)
        return;
    connection_take_imsi(connection, carrier->imsi,
                         connection->ms ? identify_learn_imsi(ms_root(connection->ms), carrier->imsi) : NULL);
    leg_matching_retry(connection->ms);
}

static void take_security_mode(const carrier_t *carrier, moment_t at)
{
    connection_t *connection = connection_find(carrier);
    if (!connection)
        return;
    connection_take_security_mode(connection, carrier->ranap_kind);
    ms_t *ms = ms_root(connection->ms);
    procedure_t *procedure = ms_procedure(ms);
    if (!procedure || procedure->closing.concluded || procedure->complete || !is_on_connection(procedure, carrier))
        return;
    procedure_set_security_command(procedure, carrier->ranap_kind == RANAP_INITIATING ? at : (moment_t){0});
    if (carrier->ranap_kind == RANAP_FAILURE)
        procedure_add(procedure, record_notice(ms, carrier, at, NOTICE_SECURITY_REJECT));
}

static void take_error_indication(const carrier_t *carrier, moment_t at)
{
    procedure_t *procedure = ms_procedure(identify_by_carrier(carrier));
    if (procedure_is_pending(procedure) && is_on_connection(procedure, carrier) &&
        connection_direction(connection_find(carrier), carrier) == UPLINK)
        losses_take_interruption(
            procedure_losses(procedure),
            (interruption_t){at, refusal_make(REFUSAL_RANAP, carrier->cause), TROUBLE_ERROR_INDICATION, false});
}

void iu_signals_take_ranap(const carrier_t *carrier, moment_t at)
{
    bool by_radio = is_radio_failure(carrier->cause);
    if (carrier->naming != NAMED_BY_CONNECTION)
        return;
    switch (carrier->ranap_procedure) {
    case RANAP_COMMON_ID:
        take_common_id(carrier);
        break;
    case RANAP_RELOCATION_REQUEST:
    case RANAP_ENHANCED_RELOCATION_COMPLETE:
        handover_on_iu(carrier);
        break;
    case RANAP_SECURITY_MODE:
        take_security_mode(carrier, at);
        break;
    case RANAP_IU_RELEASE_REQUEST:
    case RANAP_IU_RELEASE:
        take_release(carrier, by_radio ? RELEASE_BY_RADIO : RELEASE_ORDINARY, at);
        break;
    case RANAP_ERROR_INDICATION:
        take_error_indication(carrier, at);
        break;
    case RANAP_REROUTE_NAS:
        lower_layers_take_reroute(carrier, at);
        break;
    case RANAP_PAGING:
        if (ms_by_imsi(carrier->imsi))
            ms_add_sign(ms_by_imsi(carrier->imsi), SIGN_PAGED);
        break;
    default:
        break;
    }
}

void iu_signals_take_connection(const carrier_t *carrier, moment_t at)
{
    if (carrier->signal == SIGNAL_RELEASE || carrier->signal == SIGNAL_REFUSE)
        take_release(carrier, carrier->signal == SIGNAL_REFUSE ? RELEASE_REFUSED : RELEASE_ORDINARY, at);
    connection_signal(carrier);
}
