/* GMM in UDP or Frame Relay, where Wireshark sees only data. A conversation must first show a payload that proves
 * itself; from then on, one that merely has the right shape will do. */
#include "carrier/heuristics.h"

#include "base/guard.h"
#include "base/numbering.h"
#include "carrier/bssgp.h"
#include "carrier/llc.h"
#include "message/message.h"

#include <epan/conversation.h>

#define FRAME_RELAY_ADDRESS 2
#define DLCI_COUNT 1024

typedef enum {
    FOREIGN,
    PLAUSIBLE,
    PROVEN
} verdict_t;

typedef enum {
    BARE_GMM,
    BARE_LLC,
    GB,
    HEURISTIC_COUNT
} heuristic_t;

typedef struct {
    uint32_t proven_in[HEURISTIC_COUNT]; /* the first such frame, or 0 */
} proof_t;

static dissector_handle_t handles[HEURISTIC_COUNT];
static uint32_t circuits_proven_in[DLCI_COUNT];

static verdict_t judge_gmm(tvbuff_t *tvb, packet_info *pinfo)
{
    message_t message;
    if (!message_split(&message, tvb, LENGTH_PROVEN))
        return FOREIGN;
    bool opens = is_rau(message.type) || message.type == ATTACH_REQUEST;
    if (!opens || !message.whole || message.span_count == 0 || tvb_get_uint8(tvb, 0) != PROTOCOL_GMM)
        return PLAUSIBLE;
    if (message.type == RAU_COMPLETE && tvb_get_uint8(tvb, GMM_HEADER_LENGTH) != message.kind->optional->iei)
        return PLAUSIBLE; /* its containers take any octets, and only the N-PDU list does not */
    if (is_rau(message.type))
        message_check(&message, pinfo->pool, LENGTH_PROVEN);
    for (const span_t *span = message.spans; span < message.spans + message.span_count; span++)
        if (!span_is_ordinary(&message, span))
            return PLAUSIBLE;
    for (const finding_t *finding = message.findings; finding; finding = finding->next)
        if (finding->severity > SEVERITY_NOTE)
            return PLAUSIBLE;
    return PROVEN;
}

static verdict_t judge_llc(tvbuff_t *tvb, packet_info *pinfo G_GNUC_UNUSED)
{
    const unsigned assigned_sapis = 1 << 1 | 1 << 2 | 1 << 3 | 1 << 5 | 1 << 7 | 1 << 8 | 1 << 9 | 1 << 11;
    llc_frame_t frame;
    if (!llc_read(tvb, &frame) || tvb_get_uint8(tvb, 0) & 0x30 || !(assigned_sapis >> frame.sapi & 1))
        return FOREIGN;
    if (llc_frame_fcs_holds(&frame))
        return PROVEN;
    return frame.cipher_bit || frame.snapped ? PLAUSIBLE : FOREIGN;
}

/* TS 48.016 9.2.5: Cause, NS-VCI and NSEI, and nothing else. */
static bool is_ns_reset(tvbuff_t *tvb)
{
    return tvb_reported_length(tvb) == 12 && tvb_bytes_exist(tvb, 0, 12) && tvb_get_ntoh24(tvb, 0) == 0x020081 &&
           tvb_get_ntohs(tvb, 4) == 0x0182 && tvb_get_ntohs(tvb, 8) == 0x0482;
}

/* Ciphering hides the FCS. The IE that each UNITDATA starts with, and a GMM frame that ends with the payload, must do.
 */
static bool is_ciphered_in_exact_form(tvbuff_t *tvb, tvbuff_t *llc, direction_t direction)
{
    const unsigned lifetime = 0x1682;
    const unsigned cell = 0x0888;
    const unsigned ciphered_gmm = direction == DOWNLINK ? 0x41C002 : 0x01C002;
    int end = tvb_raw_offset(llc) + (int)tvb_reported_length(llc) - tvb_raw_offset(tvb);
    return tvb_bytes_exist(llc, 0, LLC_UI_HEADER) && (tvb_get_ntoh24(llc, 0) & 0xFFE802) == ciphered_gmm &&
           tvb_get_ntohs(tvb, NS_HEADER + BSSGP_FIXED_PART) == (direction == DOWNLINK ? lifetime : cell) &&
           end == (int)tvb_reported_length(tvb);
}

static verdict_t judge_gb(tvbuff_t *tvb, packet_info *pinfo)
{
    const unsigned last_ns_type = 0x13;
    if (!tvb_bytes_exist(tvb, 0, 1) || tvb_get_uint8(tvb, 0) > last_ns_type)
        return FOREIGN;
    if (tvb_get_uint8(tvb, 0) != NS_UNITDATA)
        return is_ns_reset(tvb) ? PROVEN : PLAUSIBLE;
    if (!tvb_bytes_exist(tvb, NS_HEADER, 1) || tvb_get_uint8(tvb, 1) > 3)
        return FOREIGN;
    if (tvb_get_ntohs(tvb, 2) < 2) /* user data needs a point-to-point BVC */
        return PLAUSIBLE;
    carrier_t carrier = {0};
    tvbuff_t *llc = bssgp_read(tvb_new_subset_remaining(tvb, NS_HEADER), &carrier);
    if (!llc || (carrier.direction == UPLINK && !carrier.cell))
        return PLAUSIBLE;
    /* With the FCS snapped off, the two fixed octets of a Request or Accept under exact lengths must do. */
    if (tvb_captured_length(llc) < tvb_reported_length(llc) && tvb_bytes_exist(llc, LLC_UI_HEADER, 2) &&
        (tvb_get_ntohs(llc, 0) & 0xBFE8) == 0x01C0 && (tvb_get_ntohs(llc, LLC_UI_HEADER) & 0xFFFE) == 0x0808)
        return PROVEN;
    return judge_llc(llc, pinfo) == PROVEN || is_ciphered_in_exact_form(tvb, llc, carrier.direction) ? PROVEN
                                                                                                     : PLAUSIBLE;
}

bool heuristics_prove(tvbuff_t *tvb, packet_info *pinfo)
{
    return judge_gb(tvb, pinfo) == PROVEN || judge_llc(tvb, pinfo) == PROVEN || judge_gmm(tvb, pinfo) == PROVEN;
}

static bool is_proven_by_now(uint32_t *proven_in, verdict_t verdict, const packet_info *pinfo)
{
    if (verdict == PROVEN && !*proven_in)
        *proven_in = frame_number(pinfo);
    return verdict != FOREIGN && *proven_in && *proven_in <= frame_number(pinfo);
}

static bool claim(heuristic_t heuristic, verdict_t verdict, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    if (verdict == FOREIGN || !handles[heuristic])
        return false;
    conversation_t *conversation = find_or_create_conversation(pinfo);
    proof_t *proof = conversation_get_proto_data(conversation, proto_gmm_rau);
    if (verdict == PROVEN && !proof) {
        proof = wmem_new0(wmem_file_scope(), proof_t);
        conversation_add_proto_data(conversation, proto_gmm_rau, proof);
    }
    if (!proof || !is_proven_by_now(&proof->proven_in[heuristic], verdict, pinfo))
        return false;
    call_dissector(handles[heuristic], tvb, pinfo, tree);
    return true;
}

static epan_bool claim_gmm(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    return claim(BARE_GMM, judge_gmm(tvb, pinfo), tvb, pinfo, tree);
}

static epan_bool claim_llc(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    return claim(BARE_LLC, judge_llc(tvb, pinfo), tvb, pinfo, tree);
}

static epan_bool claim_gb(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    return claim(GB, judge_gb(tvb, pinfo), tvb, pinfo, tree);
}

/* Wireshark's Frame Relay has no list of heuristics, so this runs after it. DLCI 0 manages the link. */
void heuristics_try_frame_relay(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    if (!tvb || !handles[GB] || !tvb_bytes_exist(tvb, 0, FRAME_RELAY_ADDRESS + 1) ||
        proto_is_frame_protocol(pinfo->layers, "gprs-ns"))
        return;
    unsigned address = tvb_get_ntohs(tvb, 0);
    unsigned dlci = (address >> 6 & 0x3F0) | (address >> 4 & 0xF);
    tvbuff_t *payload = tvb_new_subset_remaining(tvb, FRAME_RELAY_ADDRESS);
    if ((address & 0x0101) == 1 && dlci > 0 &&
        is_proven_by_now(&circuits_proven_in[dlci], judge_gb(payload, pinfo), pinfo))
        call_guarded(handles[GB], payload, pinfo, tree);
}

void heuristics_start(void)
{
    memset(circuits_proven_in, 0, sizeof circuits_proven_in);
}

void heuristics_register(dissector_handle_t named_dissector)
{
    handles[BARE_GMM] = named_dissector;
    handles[BARE_LLC] = find_dissector("llcgprs");
    handles[GB] = find_dissector("gprs_ns");
    heur_dissector_add("udp", claim_gmm, "Bare GMM in UDP", "gmm_rau_udp", proto_gmm_rau, HEURISTIC_ENABLE);
    heur_dissector_add("udp", claim_llc, "GPRS LLC in UDP", "gmm_rau_llc_udp", proto_gmm_rau, HEURISTIC_ENABLE);
    heur_dissector_add("udp", claim_gb, "Gb on any UDP port", "gmm_rau_gb_udp", proto_gmm_rau, HEURISTIC_ENABLE);
}
