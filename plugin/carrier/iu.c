#include "carrier/iu.h"

#define RUA_PS_DOMAIN 1
#define RANAP_COORDINATION_REQUIRED 5
#define SUA_CONNECTIONLESS 7
#define SUA_CONNECTION_ORIENTED 8

void iu_take_point_codes(uint32_t from, uint32_t to, carrier_t *carrier)
{
    carrier->has_point_codes = true;
    carrier->from.node = from;
    carrier->to.node = to;
}

void iu_read_point_codes(const layer_t *layer, carrier_t *carrier)
{
    if (layer_find(layer, WATCH_OPC))
        iu_take_point_codes((uint32_t)layer_number(layer, WATCH_OPC), (uint32_t)layer_number(layer, WATCH_DPC),
                            carrier);
}

static void set_connection(carrier_t *carrier, signal_t signal, int64_t sender, int64_t receiver)
{
    carrier->naming = NAMED_BY_CONNECTION;
    carrier->direction = DIRECTION_UNKNOWN;
    carrier->signal = signal;
    carrier->sender_reference = sender;
    carrier->receiver_reference = receiver;
}

static signal_t signal_of(const signal_t *by_type, size_t count, int64_t type)
{
    return type >= 0 && type < (int64_t)count ? by_type[type] : SIGNAL_NONE;
}

/* ITU-T Q.713 table 1 */
void iu_take_sccp(int64_t type, int64_t sender, int64_t receiver, carrier_t *carrier)
{
    static const signal_t signals[] = {[1] = SIGNAL_OPEN, SIGNAL_CONFIRM, SIGNAL_REFUSE, SIGNAL_RELEASE,
                                       SIGNAL_RELEASE,    SIGNAL_DATA,    SIGNAL_DATA};
    set_connection(carrier, signal_of(signals, G_N_ELEMENTS(signals), type), sender, receiver);
}

/* RFC 3868 3.1.3 */
static void read_sua(const layer_t *layer, carrier_t *carrier)
{
    static const signal_t signals[] = {[1] = SIGNAL_OPEN, SIGNAL_CONFIRM, SIGNAL_REFUSE,
                                       SIGNAL_RELEASE,    SIGNAL_RELEASE, [8] = SIGNAL_DATA};
    bool connected = layer_number(layer, WATCH_SUA_CLASS) == SUA_CONNECTION_ORIENTED;
    set_connection(carrier,
                   signal_of(signals, G_N_ELEMENTS(signals), connected ? layer_number(layer, WATCH_SUA_TYPE) : 0),
                   layer_number(layer, WATCH_SUA_SENDER), layer_number(layer, WATCH_SUA_RECEIVER));
}

/* TS 25.468: one context identity serves both ends, and both domains. */
static void read_rua(const layer_t *layer, carrier_t *carrier)
{
    static const signal_t signals[] = {[1] = SIGNAL_OPEN, SIGNAL_DATA, SIGNAL_RELEASE};
    bool packet_domain = layer_number(layer, WATCH_RUA_DOMAIN) == RUA_PS_DOMAIN;
    int64_t context = layer_number(layer, WATCH_RUA_CONTEXT);
    set_connection(
        carrier,
        signal_of(signals, G_N_ELEMENTS(signals), packet_domain ? layer_number(layer, WATCH_RUA_PROCEDURE) : 0),
        context, context);
}

void iu_read_connection(const layer_t *layer, carrier_t *carrier)
{
    if (layer->hits->id == LAYER_SCCP)
        iu_take_sccp(layer_number(layer, WATCH_SCCP_TYPE), layer_number(layer, WATCH_SCCP_SENDER),
                     layer_number(layer, WATCH_SCCP_RECEIVER), carrier);
    else if (layer->hits->id == LAYER_SUA)
        read_sua(layer, carrier);
    else
        read_rua(layer, carrier);
}

void iu_take_session_for_connection(const layer_t *ranap, carrier_t *carrier)
{
    bool opens = layer_number(ranap, WATCH_RANAP_PROCEDURE) == RANAP_INITIAL_UE_MESSAGE;
    set_connection(carrier, opens ? SIGNAL_OPEN : SIGNAL_DATA, carrier->session, carrier->session);
}

int64_t iu_return_cause(const layer_t *layer)
{
    bool connectionless_sua = layer_number(layer, WATCH_SUA_CLASS) == SUA_CONNECTIONLESS;
    return layer_number(layer, connectionless_sua ? WATCH_SUA_CAUSE : WATCH_SCCP_RETURN_CAUSE);
}

static rai_t ranap_cell(const layer_t *layer)
{
    const hit_t *lai = layer_find(layer, WATCH_RANAP_LAI);
    int64_t rac = layer_number(layer, WATCH_RANAP_RAC);
    if (!lai || rac == ABSENT)
        return 0;
    const layer_t from_lai = {lai, (size_t)(layer->hits + layer->count - lai)};
    int64_t lac = layer_number(&from_lai, WATCH_RANAP_LAC);
    return lac == ABSENT ? 0
                         : rai_make((uint32_t)layer_number(&from_lai, WATCH_RANAP_PLMN), (unsigned)lac, (unsigned)rac);
}

static redirection_t ranap_redirection(const layer_t *layer)
{
    if (!layer_find(layer, WATCH_RANAP_REDIRECTION))
        return layer_find(layer, WATCH_RANAP_REDIRECT_ATTEMPT) ? REDIRECTION_ATTEMPT : REDIRECTION_NONE;
    return layer_number(layer, WATCH_RANAP_REDIRECTION_CAUSE) == RANAP_COORDINATION_REQUIRED ? REDIRECTION_ORDERED
                                                                                             : REDIRECTION_REFUSED;
}

void iu_read_ranap(const layer_t *layer, carrier_t *carrier)
{
    carrier->access = ACCESS_IU;
    carrier->trust = LENGTH_PROVEN;
    carrier->cell = ranap_cell(layer);
    carrier->cell_id = (int)layer_number(layer, WATCH_RANAP_SAC);
    imsi_t imsi = imsi_parse(hit_string(layer_find(layer, WATCH_IMSI)));
    carrier->imsi = imsi || !carrier->session ? imsi : carrier->imsi;
    carrier->cause = (int)layer_number(layer, WATCH_RANAP_CAUSE);
    carrier->ranap_procedure = (int)layer_number(layer, WATCH_RANAP_PROCEDURE);
    carrier->ranap_kind = (int)layer_number(layer, WATCH_RANAP_CHOICE);
    carrier->redirection = ranap_redirection(layer);
    if (carrier->ranap_procedure == RANAP_INITIAL_UE_MESSAGE)
        carrier->direction = UPLINK;
}
