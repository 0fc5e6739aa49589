#include "track/lower_layers.h"

#include "facts/outcome.h"
#include "track/duplicates.h"
#include "track/identify.h"

void lower_layers_take_xid(const carrier_t *carrier, const llc_xid_t *xid)
{
    ms_t *ms = identify_by_carrier(carrier);
    if (!ms)
        return;
    cipher_take_xid(ms_cipher(ms), xid);
    if (xid->reset)
        ms_reset_sequences(ms);
}

static void take_release(const carrier_t *carrier)
{
    procedure_t *procedure = ms_procedure(identify_by_carrier(carrier));
    if (!procedure)
        return;
    /* The release of an older connection says nothing about the update under way. */
    const event_t *opening = procedure->last_request ? procedure->last_request : procedure->first;
    if (opening->path == path_make(carrier, connection_reference(connection_find(carrier))))
        procedure_release(procedure, procedure_is_pending(procedure));
}

void lower_layers_take_connection(const carrier_t *carrier)
{
    if (carrier->signal == SIGNAL_RELEASE)
        take_release(carrier);
    connection_signal(carrier);
}

void lower_layers_take_ranap(const carrier_t *carrier)
{
    if (carrier->naming != NAMED_BY_CONNECTION)
        return;
    bool gives_imsi = carrier->ranap_procedure == RANAP_COMMON_ID;
    connection_t *connection = gives_imsi ? connection_for(carrier, 0, NULL) : connection_find(carrier);
    if (!connection)
        return;
    if (carrier->ranap_procedure == RANAP_SECURITY_MODE)
        connection_secure(connection);
    else if (carrier->ranap_procedure == RANAP_IU_RELEASE)
        take_release(carrier);
    else if (gives_imsi)
        connection_take_imsi(connection, carrier->imsi,
                             connection->ms ? identify_learn_imsi(ms_root(connection->ms), carrier->imsi) : NULL);
}
