#include "carrier/legs.h"

#include "base/octets.h"
#include "carrier/leg_readers.h"

const leg_message_t *leg_read(const layer_t *layer, const transaction_t *transaction, const packet_info *pinfo)
{
    static leg_message_t *(*const readers[WATCH_COUNT])(const leg_source_t *) = {
        [LAYER_GTP] = leg_read_gtp,           [LAYER_GTPV2] = leg_read_gtp, [LAYER_BSSAP_PLUS] = leg_read_gs,
        [LAYER_TCAP] = leg_read_tcap,         [LAYER_MAP] = leg_read_map,   [LAYER_CAP] = leg_read_cap,
        [LAYER_DIAMETER] = leg_read_diameter, [LAYER_GSUP] = leg_read_gsup, [LAYER_DNS] = leg_read_dns,
        [LAYER_RANAP] = leg_read_srns,
    };
    watch_t id = layer->hits->id;
    return readers[id] ? readers[id](&(leg_source_t){layer, transaction, pinfo->pool, frame_is_snapped(pinfo)}) : NULL;
}
