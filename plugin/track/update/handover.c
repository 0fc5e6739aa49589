#include "track/update/handover.h"

#include "track/identity/identify.h"
#include "track/identity/temporary_ids.h"

/* The SGSN names the TLLI that the MS will go by in its new cell. */
void handover_on_gb(const carrier_t *carrier, bss_signal_t signal)
{
    if (!carrier->imsi || !carrier->tlli)
        return;
    ms_t *ms = ms_by_imsi(carrier->imsi);
    if (!ms)
        ms = identify_by_carrier(carrier);
    ms = identify_learn_imsi(ms ? ms : ms_new(), carrier->imsi);
    ms_take_nodes(ms, carrier, signal == BSS_HANDOVER_REQUEST ? DOWNLINK : UPLINK);
    temporary_id_allocate(ms, tlli_key(carrier->tlli), carrier->cell, ms->location.core_node);
    if (signal == BSS_HANDOVER_COMPLETE)
        ms_add_sign(ms, SIGN_HANDED_OVER);
    if (ms->extras->cipher) /* the target cell may use another (4.7.7c) */
        cipher_take_algorithm(ms->extras->cipher, ABSENT);
}

/* The keys come with the relocation, so no Security Mode Command need follow. */
void handover_on_iu(const carrier_t *carrier)
{
    connection_t *connection = connection_for(carrier, 0, NULL);
    if (!connection)
        return;
    connection_take_relocation(connection);
    if (carrier->imsi)
        connection_take_imsi(connection, carrier->imsi, ms_by_imsi(carrier->imsi));
}
