#include "naming/operators.h"

#include <epan/dissectors/packet-e212.h>
#include <epan/epan_dissect.h>

#define MCC_DIGITS 3

/* epan does not export the table, so its dissector is asked. That labels the MNC "NAME (01)". */
static const char *ask_dissector(const char *mcc, const char *mnc)
{
    const uint8_t plmn[] = {(uint8_t)((mcc[1] & 0xF) << 4 | (mcc[0] & 0xF)),
                            (uint8_t)((mnc[2] ? mnc[2] & 0xF : 0xF) << 4 | (mcc[2] & 0xF)),
                            (uint8_t)((mnc[1] & 0xF) << 4 | (mnc[0] & 0xF))};
    epan_dissect_t *dissection = epan_dissect_new(NULL, true, true);
    tvbuff_t *tvb = tvb_new_real_data(plmn, sizeof plmn, sizeof plmn);
    dissect_e212_mcc_mnc(tvb, &dissection->pi, dissection->tree, 0, E212_NONE, true);
    const field_info *item = dissection->tree->last_child ? PNODE_FINFO(dissection->tree->last_child) : NULL;
    const char *start = item && item->rep ? strstr(item->rep->representation, ": ") : NULL;
    const char *end = start ? g_strrstr(start, " (") : NULL;
    const char *name = end > start && !g_str_has_prefix(start, ": Unknown (")
                           ? wmem_strndup(wmem_epan_scope(), start + 2, (size_t)(end - start) - 2)
                           : "";
    epan_dissect_free(dissection);
    tvb_free(tvb);
    return name;
}

const char *operator_name(const char *network)
{
    static wmem_map_t *known;
    if (strlen(network) < sizeof "001-01" - 1 || strspn(network, "0123456789-") != strlen(network))
        return NULL;
    if (!known)
        known = wmem_map_new(wmem_epan_scope(), g_str_hash, g_str_equal);
    const char *name = wmem_map_lookup(known, network);
    if (!name) {
        name = ask_dissector(network, network + MCC_DIGITS + 1);
        wmem_map_insert(known, wmem_strdup(wmem_epan_scope(), network), (void *)name);
    }
    return name[0] ? name : NULL;
}
