#include "report/summary/hints.h"

#include "base/label.h"

#define hint(...) g_ptr_array_add(hints, g_strdup_printf(__VA_ARGS__))

static void explain_emptiness(GPtrArray *hints, const capture_t *seen)
{
    if (seen->counts[COUNT_UPDATES] > 0) {
        hint("The capture has RAU messages, but the filter leaves out their procedures, or they start none.");
        return;
    }
    if (seen->user_dlt && !seen->counts[COUNT_OTHER_GMM] && !seen->counts[COUNT_LLC]) {
        hint(
            "The capture has a user DLT. If it holds bare GMM, add: -o 'uat:user_dlts:\"User %u (DLT=%u)\",\"gmm_rau\","
            "\"0\",\"\",\"0\",\"\"'",
            seen->user_dlt - FIRST_USER_DLT, seen->user_dlt);
        hint("For LLC or Gb, put llcgprs or gprs_ns in the place of gmm_rau.");
    }
    if (seen->counts[COUNT_SNAPPED])
        hint("The snap length has cut signalling frames. Capture whole frames.");
    if (seen->counts[COUNT_OTHER_GMM] || seen->counts[COUNT_CIPHERED])
        hint("It has %" PRIu64 " other GMM messages and %" PRIu64 " ciphered ones.", seen->counts[COUNT_OTHER_GMM],
             seen->counts[COUNT_CIPHERED]);
}

static void add_unread(GPtrArray *hints, const capture_t *seen)
{
    if (seen->counts[COUNT_UNREAD_BLOCKS])
        hint("The capture has RLC/MAC blocks that cannot be read (%" PRIu64
             " with data). Only whole blocks of GPRS and EGPRS in GSMTAP are. Capture on Gb, or log the LLC frames or "
             "NAS messages too.",
             seen->counts[COUNT_UNREAD_BLOCKS]);
    if (seen->counts[COUNT_UNOWNED_BLOCKS])
        hint("The capture has RLC/MAC blocks whose MS is not known (%" PRIu64
             " with data). Log the control blocks and the CCCH too, which have the assignments.",
             seen->counts[COUNT_UNOWNED_BLOCKS]);
    if (seen->counts[COUNT_REQUESTS_ON_AIR] > seen->counts[COUNT_REQUESTS_ON_BOTH])
        hint("The radio has Requests that Gb lacks (%" PRIu64
             "), which start no procedure. The BSS has dropped them, or sent them on a link that is not captured. "
             "To list them, filter for: gmm_rau.blocks && gmm_rau.msg_type == 8",
             seen->counts[COUNT_REQUESTS_ON_AIR] - seen->counts[COUNT_REQUESTS_ON_BOTH]);
    if (seen->counts[COUNT_UNREAD_SCTP])
        hint("The capture has SCTP that looks like signalling and that Wireshark shows as data (%" PRIu64
             " packets). To read it, add: -d sctp.port==%u,%s",
             seen->counts[COUNT_UNREAD_SCTP], seen->sctp_port, seen->sctp_dissector);
}

void hints_add_reasons(GPtrArray *hints, const capture_t *seen)
{
    explain_emptiness(hints, seen);
    add_unread(hints, seen);
    if (!proto_is_protocol_enabled(find_protocol_by_id(proto_gmm_rau)))
        hint("The protocol GMM-RAU is disabled, so no frame was read. To enable it, add: --enable-protocol gmm_rau");
    if (hints->len > 0)
        return;
    hint(seen->counts[COUNT_FRAMES] ? "No frame has a GMM message." : "The capture has no frames.");
    if (seen->counts[COUNT_LLC] || seen->carriers) /* skipped user data has no layers */
        hint("%s", carrier_hints[seen->counts[COUNT_LLC] ? 0 : g_bit_nth_lsf(seen->carriers, -1)].hint);
}

void hints_add_alerts(GPtrArray *hints, const capture_t *seen)
{
    uint64_t abandoned = seen->counts[COUNT_ABANDONED];
    uint64_t closed = seen->counts[COUNT_CLOSED_TO_KEYS];
    if (closed && !seen->counts[COUNT_OPENED_BY_KEYS])
        hint("No key opened anything, and %" PRIu64
             " ciphered frame%s unread. Check the keys and their IMSIs; the Note \"ciphered\" has each frame's reason.",
             closed, closed == 1 ? " is" : "s are");
    if (abandoned)
        hint("Wireshark gave up on %" PRIu64
             " frame%s with too many layers or chunks%s. To read all of it, add: -o gui.max_tree_depth:5000",
             abandoned, abandoned == 1 ? "" : "s",
             seen->first_abandoned ? label_printf(", first on frame %u", seen->first_abandoned).text : "");
}

GPtrArray *hints_for(const capture_t *seen, bool found_none)
{
    GPtrArray *hints = g_ptr_array_new_with_free_func(g_free);
    if (found_none)
        hints_add_reasons(hints, seen);
    else
        add_unread(hints, seen);
    hints_add_alerts(hints, seen);
    return hints;
}
