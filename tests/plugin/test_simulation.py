"""The plugin against the truth of a small simulation. tests/benchmark/accuracy.py makes the large one."""
import functools
from itertools import pairwise

import pytest
from builder import Capture, gmm
from simulator import REPORT_OPTIONS, SETTINGS, Score, explain, read_report, simulate
from simulator.core import Signal
from simulator.faults import FAULTS
from simulator.lapses import ABSENT, IMPLICIT_DETACH, MOBILE_REACHABLE
from simulator.messages import RAU_MESSAGES, Accept, AttachAccept, AuthenticationFailure, Reject, Request
from simulator.offload import is_offload
from simulator.origins import PARTIES
from simulator.outages import CACHED_FAILURE, DEAD_PATH
from simulator.score import Report, party_of
from simulator.spec import T3330

PROCEDURES = 4000
SCORED_PROCEDURES = 20_000  # in a shorter run, the tap's gap of 90 s weighs too much
ACCESSES = "gb", "iu"
UNASKED = CACHED_FAILURE.origin, DEAD_PATH.origin
TARGETS = SETTINGS["perfect"].targets


@functools.cache
def run_of(setting):
    return simulate(SETTINGS[setting], PROCEDURES)


def missed(score, targets):
    return [title for title, _, _, met in score.figures(targets) if not met]


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_plugin_meets_the_targets(tshark, setting):
    run = simulate(SETTINGS[setting], SCORED_PROCEDURES)
    score = Score(run, read_report(tshark.run(run.tap.pcap(), *REPORT_OPTIONS)))
    if missed(score, SETTINGS[setting].targets):
        pytest.fail(f"{missed(score, SETTINGS[setting].targets)}\n{explain(score, 0)}", pytrace=False)


@pytest.mark.parametrize("setting", ["perfect", "flawed"])
def test_every_fault_is_planted_with_its_proof(setting):
    assert {planted.fault.name for planted in run_of(setting).planted if planted.provable} == {fault.name for fault in FAULTS}


def test_every_outcome_occurs():
    assert {procedure.outcome for procedure in run_of("perfect").procedures if procedure.captured} == {
        "accepted", "ra_only", "rejected", "no_response", "aborted", "incomplete"}


def procedures_on(access):
    return [procedure for procedure in run_of("perfect").procedures
            if procedure.captured and procedure.events_of(Request)[0].link.access == access]


def test_every_failure_has_an_origin():
    assert all(bool(procedure.origin) == (procedure.outcome != "accepted") for access in ACCESSES
               for procedure in procedures_on(access))


@pytest.mark.parametrize("access", ACCESSES)
def test_every_party_causes_failures(access):
    assert {procedure.origin.party for procedure in procedures_on(access) if procedure.origin} == set(PARTIES)


@pytest.mark.parametrize("party, peers", [
    ("dns", {"dns"}), ("vlr", {"vlr"}), ("scf", {"scf"}), ("gateway", {"ggsn", "sgw"}), ("old_sgsn", {"sgsn", "mme"})])
def test_a_node_that_is_to_blame_was_asked(party, peers):
    for procedure in run_of("perfect").procedures:
        if procedure.origin and procedure.origin.party == party and procedure.origin not in UNASKED:
            # An SGSN may go on with a new attempt where it was with the one before.
            assert any(isinstance(event.content, Signal) and event.link.peer.name.rstrip("0123456789") in peers
                       and -30 < event.time - procedure.start < 90 for event in procedure.handset.story)


def test_a_gateway_causes_no_reject_and_a_vlr_none_either():
    procedures = run_of("perfect").procedures
    assert not any(each.origin.party in ("gateway", "vlr") for each in procedures if each.outcome == "rejected")
    assert all(each.origin.party == "vlr" for each in procedures if each.outcome == "ra_only")
    assert any(each.context_lost and each.outcome == "accepted" for each in procedures)


def test_one_resynchronisation_is_no_failure():
    assert any(procedure.events_of(AuthenticationFailure) and procedure.outcome == "accepted" and not procedure.security_failed
               for procedure in run_of("perfect").procedures)


# An origin's kind, the sign that a perfect tap has of it, and how many seconds it may precede the update.
SIGNS = [
    ("the RNC resets", "ranap.Reset_element && ranap.rNC_ID", 1),
    ("the BSS blocks the BVC", "bssgp.pdu_type == 0x20", 1),
    ("DUNA", "m3ua.message_class == 2 && m3ua.message_type == 1", 25),
    ("subsystem prohibited", "sccpmg.message_type == 2 && sccpmg.ssn == 6", 25),
    ("SCTP ABORT", "sctp.chunk_type == 6", 25),
    ("Diameter disconnect", "diameter.Disconnect-Cause", 25),
    ("has restarted", "gtp.recovery == 1", 7000),
    ("Version Not Supported", "gtp.message == 3", 20),
    ("NXDOMAIN for the NAPTR record's host", 'dns.flags.rcode == 3 && dns.qry.name contains "topoff"', 20),
    ("access restriction", "gsm_map.ms.accessRestrictionData & c0 || diameter.Access-Restriction-Data & 3", 20),
    ("has purged the context too soon", "gsm_old.localValue == 67 || diameter.cmd.code == 321 || gsup.msg_type == 12", 2000),
]


def matching(stock, frames, display_filter):
    capture = Capture().with_frames((stamp, event.data) for stamp, event in frames)
    return [frames[number - 1] for number in stock.frames(capture, display_filter)]


def test_a_failed_node_leaves_its_sign(stock):
    run = run_of("perfect")
    # One pass over the whole capture leaves few frames for the filters to tell apart.
    wanted = " || ".join(["_ws.malformed", *(f"({sign})" for _, sign, _ in SIGNS)])
    kept = matching(stock, run.tap.frames, wanted)
    assert matching(stock, kept, "_ws.malformed") == []
    for kind, sign, seconds in SIGNS:
        times = [event.time for _, event in matching(stock, kept, sign)]
        spans = [(procedure.start - seconds, procedure.events[-1].time + T3330) for procedure in run.procedures
                 if procedure.captured and procedure.origin and procedure.origin.kind == kind]
        assert spans and all(any(first <= time <= last for time in times) for first, last in spans), kind


def test_an_implicit_detach_follows_an_absence_beyond_the_timers():
    absent = [procedure for procedure in run_of("perfect").procedures if procedure.origin == ABSENT[0].origin]
    assert absent
    for procedure in absent:
        heard = [event for event in procedure.handset.story
                 if isinstance(event.content, Accept | AttachAccept) and not event.lost and event.time < procedure.start][-1]
        assert procedure.start - heard.time > heard.content.t3312 + MOBILE_REACHABLE + IMPLICIT_DETACH


def test_the_capture_has_the_keys_of_what_is_ciphered(tshark):
    run = simulate(SETTINGS["perfect"], 1000)
    assert any(event.ciphered and isinstance(event.content, Accept) for _, event in run.tap.frames)
    assert "ciphered" not in tshark.outcomes(run.tap.pcap())


def test_a_tmsi_alone_calls_for_a_complete():
    assert any(procedure.completed and procedure.answer.tmsi and not (procedure.answer.ptmsi or procedure.answer.npdus)
               for procedure in run_of("perfect").procedures if isinstance(procedure.answer, Accept))


def handed_back(procedure):
    return [event.content for event in procedure.events if event.handed_back]


@pytest.mark.parametrize("access", ACCESSES)
def test_a_shared_ran_reroutes_within_one_procedure(access):
    rerouted = [procedure for procedure in procedures_on(access) if procedure.rerouted]
    assert 0.015 < len(rerouted) / len(procedures_on(access)) < 0.05
    for procedure in rerouted:
        assert len({event.link.sgsn.profile.operator for event in procedure.events_of(Request) if event.data}) == 2
    assert any(isinstance(procedure.answer, Accept) for procedure in rerouted)


@pytest.mark.parametrize("access", ACCESSES)
def test_a_reject_handed_back_is_the_answer_only_if_the_ran_delivers_it(access):
    delivered = 0
    for procedure in filter(handed_back, procedures_on(access)):
        by_ran = [event.content for event in procedure.events_of(Reject) if not event.data]
        assert any(procedure.answer is reject for reject in handed_back(procedure)) == bool(by_ran)
        if by_ran:
            delivered += 1
            # Without cause 25, Annex N's ranks follow the numbers.
            assert procedure.answer.cause == max(reject.cause for reject in handed_back(procedure)[-2:])
    assert delivered


@pytest.mark.parametrize("access", ACCESSES)
def test_an_offload_moves_the_handset_to_another_sgsn_within_seconds(access):
    kinds = set()
    for offload in (procedure for procedure in procedures_on(access) if is_offload(procedure.answer)):
        accept = offload.events_of(Accept)[-1]
        assert (accept.content.t3312, accept.content.standby) == (4, access == "gb")
        for event in offload.handset.story:
            if (isinstance(event.content, Request) and event.data and event.content.old_rai == accept.content.rai
                    and 4 < event.time - accept.time < 8 and event.link.access == access):
                kinds.add((event.content.kind == gmm.PERIODIC, event.link.sgsn is accept.link.sgsn))
    assert kinds >= {(True, False), (False, False)}


@pytest.mark.parametrize("access", ACCESSES)
def test_handsets_arrive_from_lte_with_a_new_mapped_identity(access):
    arrivals = [procedure for procedure in procedures_on(access) if procedure.from_lte]
    assert 0.1 < len(arrivals) / len(procedures_on(access)) < 0.2
    for procedure in arrivals:
        first, request = procedure.events_of(Request)[0], procedure.request
        assert procedure.planted or (request.ptmsi or first.tlli) >> 16 & 0xFF == request.old_rai.rac
        assert gmm.UE_CAPABILITY + gmm.additional_identity(request.additional.ptmsi, request.additional.rai) in bytes(request)
    assert any(one.handset is other.handset and other.start - one.start < 120 and one.request.signature != other.request.signature
               for one, other in pairwise(sorted(arrivals, key=lambda procedure: procedure.handset.number)))


@pytest.mark.parametrize("access", ACCESSES)
def test_handsets_leave_for_lte_in_mid_update(access):
    assert any(event.content == "leaves for LTE" for procedure in procedures_on(access) for event in procedure.events)


def test_no_fault_is_planted_where_an_offload_or_lte_would_excuse_it():
    for planted in run_of("perfect").planted:
        procedure = planted.procedure
        assert not is_offload(procedure.answer)
        assert not (procedure.from_lte and planted.grounds and planted.fault.side == "ms")


def test_only_the_flawed_tap_loses_doubles_cuts_and_reorders():
    for setting, flawed in ("perfect", False), ("flawed", True):
        tap = run_of(setting).tap
        events = [event for _, event in tap.frames]
        lost = [event for procedure in run_of(setting).procedures for event in procedure.events
                if event.data and not event.frames and event.time < events[-1].time - 5]
        assert [bool(lost), any(len(event.frames) > 1 for event in events), any(event.snap for event in events),
                any(one.time > other.time for one, other in zip(events, events[1:]))] == 4 * [flawed]


def test_the_flawed_tap_does_not_spare_the_core_network():
    run = run_of("flawed")
    signals = [event for procedure in run.procedures for event in procedure.events_of(Signal) if event.data]
    assert {0, 1, 2} == {len(event.frames) for event in signals}
    assert all(run.tap.skews[event.link] for event in signals)
    assert any(spell.link.access is None for spell in run.tap.spells)


def test_the_seed_decides_the_capture():
    first, again, other = (simulate(SETTINGS["flawed"], 300, seed).tap.pcap() for seed in (7, 7, 8))
    assert first == again != other


def test_stock_wireshark_reads_the_messages_that_the_truth_has(stock):
    tap = simulate(SETTINGS["perfect"], 500).tap
    due = [number for number, (_, event) in enumerate(tap.frames, 1) if isinstance(event.content, RAU_MESSAGES)
           and not event.ciphered]
    assert stock.frames(tap.pcap(), "gsm_a.dtap.msg_gmm_type in {8..11} || _ws.malformed") == due


def test_stock_wireshark_reads_the_redirections_that_the_truth_has(stock):
    tap = simulate(SETTINGS["perfect"], 500).tap
    due = [number for number, (_, event) in enumerate(tap.frames, 1) if event.handed_back]
    assert stock.frames(tap.pcap(), "bssgp.elem_id == 0x88 || ranap.RedirectionIndication") == due != []


def test_stock_wireshark_reads_the_core_frames_that_the_truth_has(stock):
    tap = simulate(SETTINGS["perfect"], 500).tap
    due = [number for number, (_, event) in enumerate(tap.frames, 1) if isinstance(event.content, Signal)]
    protocols = "dns", "gtp", "gtpv2", "tcap", "diameter", "gsup", "bssap_plus"
    path_control = "m3ua.message_class == 2", "sccpmg", "sctp.chunk_type != 0", "tcp.flags.syn == 1"
    assert stock.frames(tap.pcap(), " || ".join((*protocols, *path_control))) == due
    assert {name for stack in stock.column(tap.pcap(), "frame.protocols") for name in stack.split(":")} >= set(protocols)


def finding(frame, name, side, severity="warning"):
    return {"frame": frame, "name": name, "side": side, "severity": severity, "text": ""}


def true_records(run):
    """What a plugin would report that knew everything."""
    records = []
    for procedure in filter(lambda procedure: procedure.captured, run.procedures):
        frame = next(event.frames[0] for event in procedure.events_of(RAU_MESSAGES) if event.frames)
        fault = procedure.planted and procedure.planted.fault
        findings = [finding(frame, fault.finding, fault.side)] if fault else []
        if procedure.outcome in ("rejected", "ra_only", "no_response", "incomplete"):
            findings.append(finding(frame, procedure.outcome, "network"))
        findings += [finding(frame, name, "network") for name in ("security_failed", "context_lost") if getattr(procedure, name)]
        root_cause = procedure.origin and {"party": procedure.origin.party, "text": "", "frames": [frame]}
        records.append({"procedure": len(records), "subscriber": procedure.handset.number, "imsi": procedure.handset.imsi,
                        "outcome": procedure.outcome, "requests": 1, "request_frame": frame, "response_frame": None,
                        "complete_frame": None, "from_lte": procedure.from_lte, "findings": findings,
                        "root_cause": root_cause})
    return records


def test_the_truth_scores_full_marks():
    score = Score(run_of("perfect"), Report(true_records(run_of("perfect")), []))
    assert (score.misses, missed(score, TARGETS)) == ([], [])


def test_a_record_without_a_request_need_not_know_its_origin():
    records = [{**record, "request_frame": None, "response_frame": record["request_frame"], "from_lte": None}
               for record in true_records(run_of("perfect"))]
    assert Score(run_of("perfect"), Report(records, [])).misses == []


def adding(name, side, severity="warning"):
    return lambda record: {"findings": [*record["findings"], finding(record["request_frame"], name, side, severity)]}


def blaming(party, **more):
    return lambda record: {"root_cause": {"party": party, "text": "", "frames": [], **more}}


@pytest.mark.parametrize("spoil, target", [
    (adding("npdu_missing", "ms", "error"), "False Errors"),
    (adding("rejected", "network"), "False Warnings"),
    (lambda record: adding("incomplete", "ms")(record) if record["outcome"] == "incomplete" else {}, "False Warnings"),
    (adding("complete_missing", "radio"), "False Warnings"),
    (adding("security_failed", "ms"), "False Warnings"),
    (adding("context_lost", "network"), "False Warnings"),
    (lambda record: {"findings": [{**each, "severity": "note"} for each in record["findings"]]}, "Planted faults caught"),
    (lambda record: {"outcome": "accepted"}, "True subscriber and outcome"),
    (lambda record: {"subscriber": 0}, "True subscriber and outcome"),
    (lambda record: {"subscriber": record["procedure"]}, "True subscriber and outcome"),
    (lambda record: {"imsi": "001019999999999"}, "True subscriber and outcome"),
    (lambda record: {"from_lte": False}, "True subscriber and outcome"),
    (lambda record: {"from_lte": True}, "True subscriber and outcome"),
    (lambda record: {"from_lte": None}, "True subscriber and outcome"),
    (lambda record: {} if record["findings"] else {"request_frame": None}, "True subscriber and outcome"),
    (blaming("unknown"), "True root cause"),
    (lambda record: {"root_cause": None}, "True root cause"),
])
def test_the_scorer_can_fail(spoil, target):
    run = run_of("perfect")
    score = Score(run, Report([{**record, **spoil(record)} for record in true_records(run)], []))
    assert missed(score, TARGETS) == [target]
    assert f"IMSI {score.misses[0].event.handset.imsi}" in explain(score, 1)


@pytest.mark.parametrize("spoil, targets", [
    (blaming("sgsn"), ["Wrong party"]),
    (blaming("sgsn", basis="inferred"), ["Wrong party"]),
    (blaming("sgsn", basis="shown"), ["Wrong party", "Wrong and shown"]),
])
def test_a_wrong_party_costs_more_than_unknown(spoil, targets):
    run = run_of("perfect")
    score = Score(run, Report([{**record, **spoil(record)} for record in true_records(run)], []))
    assert (missed(score, TARGETS), score.unknown) == (["True root cause", *targets], 0)


def test_a_wrong_root_cause_is_told_with_the_core_frames():
    run = run_of("perfect")
    records = [{**record, **blaming("sgsn")(record)} if party_of(record) == "dns" else record for record in true_records(run)]
    text = explain(Score(run, Report(records, [])), 1)
    assert "root cause: dns reported as sgsn" in text and "DNS query" in text


def test_a_finding_outside_any_record_is_judged_too():
    report = read_report("1: error: ie_length: An IE is too short [MS, TS 24.008 8.7.1]\n2: note: snapped: Cut [capture]\n")
    score = Score(run_of("perfect"), report._replace(records=true_records(run_of("perfect"))))
    assert [(miss.measure, miss.kind) for miss in score.misses] == [("false error", "ie_length, side ms")]
