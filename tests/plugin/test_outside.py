"""Real captures and messages, from the folder that GMM_RAU_OUTSIDE names."""
import csv

import pytest
from builder import Capture, Handset
from harness import expert_items, values
from xml.etree import ElementTree


def brief(tshark, path, *keys):
    return [tuple(record[key] for key in keys) for record in tshark.records(path)]


def test_handset_2g_3g(tshark, outside):
    assert tshark.outcomes(outside / "handset-2g-3g.pcap") == ["accepted"] * 3
    assert tshark.verdicts(outside / "handset-2g-3g.pcap", above="note") == []


def test_handset_logged_twice(tshark, outside):
    records = tshark.records(outside / "handset-logged-twice.pcap")
    assert sum(record["requests"] for record in records) == 3
    assert records[-1]["outcome"] == "accepted" and records[-1]["complete_frame"]
    assert [name for _, name, _ in tshark.verdicts(outside / "handset-logged-twice.pcap", above="note")] == ["no_response"]


def test_iu_ps_m3ua(tshark, outside):
    assert brief(tshark, outside / "iu-ps-m3ua.pcap", "outcome", "imsi", "complete_frame") == [
        ("accepted", "286010000000002", 85), ("accepted", "286010000000006", None)]
    assert tshark.verdicts(outside / "iu-ps-m3ua.pcap", above="note") == []


def test_iuh_two_legs(tshark, outside):
    assert brief(tshark, outside / "iuh-two-legs.pcap", "outcome", "requests") == [("no_response", 5)]
    assert [name for _, name, _ in tshark.verdicts(outside / "iuh-two-legs.pcap", above="note")] == ["no_response"]


def logged(outside, real_only, padding=b""):
    with open(outside / "messages.tsv") as table:
        messages = [bytes.fromhex(row["hex"]) for row in csv.DictReader(table, delimiter="\t")
                    if row["origin"].startswith("real") or not real_only]
    capture = Capture()
    for number, message in enumerate(messages, 1):
        Handset(capture, number).up(message + padding)
    return capture


@pytest.mark.parametrize("padding", [b"", b"\0"])
def test_real_messages_decode_to_their_last_octet(tshark, outside, padding):
    trees = tshark.trees(logged(outside, True, padding))
    assert len(trees) > 30
    for (tree,) in trees:
        assert not values(tree, "unknown_ie") and not values(tree, "surplus")
        assert values(tree, "trailing_data") == ["00"] * len(padding)
        assert {severity for _, severity, _ in expert_items(tree)} <= {"note"}


RADIO = {
    "band": "acc_tech_type", "length": "acc_cap_struct_len", "gprs_class": "rac.gprs_multi_slot_class",
    "gprs_ext_dynamic": "rac.gprs_ext_dyn_alloc_cap", "hscsd_class": "rac.hscsd_multi_slot_class",
    "egprs_class": "rac.egprs_multi_slot_class", "egprs_ext_dynamic": "rac.egprs_ext_dyn_alloc_cap",
    "es_ind": "rac.ctrled_early_cm_sending", "pseudo_sync": "rac.pseudo_sync", "vgcs": "rac.vgcs", "vbs": "rac.vbs",
    "dtm_gprs_class": "rac.dtm_gprs_multi_slot_class", "dtm_egprs_class": "rac.dtm_egprs_multi_slot_class",
    "single_slot_dtm": "rac.single_slt_dtm", "compact": "rac.comp_int_meas_cap", "umts_fdd": "rac.umts_fdd_cap",
    "umts_tdd_384": "rac.umts_384_tdd_ra_cap", "cdma2000": "rac.cdma2000_cap", "umts_tdd_128": "rac.umts_128_tdd_ra_cap",
    "geran_feature_package_1": "rac.geran_feat_pkg", "modulation_based_multislot": "rac.mod_based_multi_slot_class_support",
    "multiple_tbf": "rac.mult_tbf_cap", "darp": "rac.down_adv_rec_perf", "dtm_enhancements": "rac.dtm_enh_cap",
    "ext_rlcmac_segmentation": "rac.ext_rlc_mac_ctrl_msg_seg_cap", "ps_handover": "rac.ps_ho_cap",
    "dtm_gprs_high_class": "rac.dtm_gprs_high_multi_slot_class", "dtm_handover": "rac.dtm_ho_cap",
    "dtm_egprs_high_class": "rac.dtm_egprs_high_multi_slot_class", "flexible_timeslot": "rac.flex_ts_assign",
    "gan_ps_handover": "rac.gan_ps_ho_cap", "rlc_non_persistent": "rac.rlc_non_pers_mode",
    "reduced_latency": "rac.reduced_lat_cap", "egprs2_uplink": "rac.ul_egprs2", "egprs2_downlink": "rac.dl_egprs2",
    "eutra_fdd": "rac.eutra_fdd_support", "eutra_tdd": "rac.eutra_tdd_support",
    "geran_to_eutra": "rac.geran_to_eutra_support_in_geran_ptm", "priority_reselection": "rac.prio_based_resel_support",
    "upper_pdu_start": "rac.ind_up_layer_pdu_start_cap_for_rlc_um", "emst": "rac.emst_cap", "mtti": "rac.mtti_cap",
    "utra_csg_reporting": "rac.utra_csg_cell_report", "eutra_csg_reporting": "rac.eutra_csg_cell_report",
    "dtr": "rac.dtr_cap", "emsr": "rac.emsr_cap", "fast_switching": "rac.fast_down_freq_switch_cap",
    "tighter": "rac.tighter_cap",
}


def test_radio_capabilities_agree_with_the_builtin_decoder(tshark, outside):
    capture = logged(outside, False)
    ours = tshark.fields(capture, *(f".ra_cap.{name}" for name in RADIO))
    theirs = tshark.fields(capture, *(f"gsm_a.gm.gmm.{name}" for name in RADIO.values()))

    def numbers(cell):
        """The built-in decoder gives 255 for a class that is absent, where the plugin gives no field."""
        return [int({"True": "1", "False": "0"}.get(value, value), 0) for value in cell.split(",") if value not in ("", "255")]

    differences = [(frame, name) for frame, rows in enumerate(zip(ours, theirs), 1)
                   for name, our, their in zip(RADIO, *rows) if numbers(our) != numbers(their)]
    # One synthetic Request has 61 octets of capability, mostly ones. The built-in decoder throws on it.
    assert sorted({frame for frame, _ in differences}) == tshark.frames(capture, "_ws.malformed && gmm_rau.length == 61")
    assert sum(len(numbers(cell)) for row in ours for cell in row) > 1000


def masked_fields(tree, start, end):
    """What a tree says of single bits and bit groups in those octets: {(octet, picture of the bits)}."""
    return {(field.get("pos"), field.get("showname")[:9]) for field in tree.iter("field")
            if start <= int(field.get("pos", -1)) < end and field.get("showname", "")[9:12] == " = "}


def test_flag_capabilities_agree_with_the_builtin_decoder(tshark, outside):
    compared = 0
    for packet in ElementTree.fromstring(tshark.run(logged(outside, False), "-T", "pdml")):
        builtin = packet.find("proto[@name='gsm_a.dtap']")
        for ie in packet.iterfind("proto[@name='gmm_rau']/field"):
            if ie.get("name") in ("gmm_rau.ie.net_cap", "gmm_rau.ie.ue_cap", "gmm_rau.ie.voice_domain"):
                span = int(ie.get("pos")) + 2, int(ie.get("pos")) + int(ie.get("size"))
                ours, theirs = masked_fields(ie, *span), masked_fields(builtin, *span)
                assert ours - theirs == set()
                compared += len(ours)
    assert compared > 700
