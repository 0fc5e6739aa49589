/* The two inter-RAT containers, which belong to Wireshark's RRC decoders. */
#include "base/guard.h"
#include "ie/decoder.h"

static void hand_over(decoder_t *decoder, const char *dissector, const char *content)
{
    if (!decoder->tree || decoder->length == 0)
        return;
    dissector_handle_t handle = find_dissector(dissector);
    /* A second decode would double the rrc fields in users' existing output. */
    bool decode_here = handle && !decoder->builtin_has_decoded;
    const char *place = decode_here ? "below" : "above, under GSM A-I/F DTAP";
    show_text(decoder, 0, 0, decoder->end, place);
    summarise(decoder, "%s, %u octets, decoded %s", content, decoder->length, place);
    if (!decode_here)
        return;
    packet_info *pinfo = decoder->pinfo;
    bool writable = col_get_writable(pinfo->cinfo, -1);
    col_set_writable(pinfo->cinfo, -1, false);
    call_guarded(handle, tvb_new_subset_length(decoder->tvb, decoder->offset, (int)decoder->length), pinfo,
                 decoder->tree);
    col_set_writable(pinfo->cinfo, -1, writable);
}

static void decode_utran(decoder_t *decoder)
{
    hand_over(decoder, "rrc.irat.irat_ho_info", "INTER RAT HANDOVER INFO");
}

static void decode_eutran(decoder_t *decoder)
{
    hand_over(decoder, "lte-rrc.ue_eutra_cap", "UE-EUTRA-Capability");
}

static const field_t container_fields[] = {STRING("decoded", "Decoded"), END_OF_FIELDS};

const coding_t utran_container_coding = {"10.5.5.24", 1, LONGEST_VALUE, container_fields, .decode = decode_utran};
const coding_t eutran_container_coding = {"10.5.5.27", 1, LONGEST_VALUE, container_fields, .decode = decode_eutran};
