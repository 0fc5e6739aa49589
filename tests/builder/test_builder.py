"""Stock Wireshark reads in the builder's messages what they are meant to say."""
from builder import GUTI, RA2, Capture, Core, Gb, Iu, Iuh, Node, Quintuplet, Sua, Triplet, gb, gmm, iu
from builder.core import cap, diameter, dns, gsm_map, gtp1, nodes, sccp

KC, CK, IK = b"\xaa" * 8, b"\xcc" * 16, b"\xdd" * 16
TRIPLET, QUINTUPLET = Triplet(kc=KC), Quintuplet(ck=CK, ik=IK)
IMEISV = "0044000000000101"
THIRD = "203.0.113.9"


def shown(octets):
    return octets.hex(":")


def changed(core, **settings):
    return Core(core.ms, **settings)


# What is sent, and a filter for the frame that it returns.
MAP = [
    (lambda core: core.authentication_info_request(auts=gmm.AUTS), f"gsm_map.ms.auts == {shown(gmm.AUTS)}"),
    (lambda core: core.authentication_info_result([TRIPLET]), f"gsm_map.ms.kc == {shown(KC)}"),
    (lambda core: core.authentication_info([QUINTUPLET] * 2), f"gsm_map.ms.ck == {shown(CK)} && gsm_map.ms.ik == {shown(IK)}"),
    (lambda core: core.authentication_info([QUINTUPLET] * 5), "count(gsm_map.ms.autn) == 5"),
    (lambda core: core.authentication_info([TRIPLET], fallback=True), f"gsm_old.kc == {shown(KC)}"),
    (lambda core: core.authentication_info(error=1, detail=1), "gsm_map.er.unknownSubscriberDiagnostic == 1"),
    (lambda core: core.update_location(error=8, detail=3), "gsm_map.er.roamingNotAllowedCause == 3"),
    (lambda core: changed(core, confirms_location_context=True).update_location(error=34), "tcap.result == 0"),
    (lambda core: core.check_imei_request(), f'gsm_map.tbcd_digits == "{IMEISV}"'),
    (lambda core: core.check_imei_result(gsm_map.BLACK), "gsm_map.ms.equipmentStatus == 1"),
    (lambda core: core.check_imei(gsm_map.GREY, version=2), "gsm_map.ms.equipmentStatus == 2"),
    (lambda core: core.authentication_info_request() and core.map_refuse_version(), "tcap.dialogue_service_user == 2"),
    (lambda core: core.update_location_request() and core.tcap_abort(), "tcap.p_abortCause == 4"),
    (lambda core: core.update_location_request() and core.map_user_abort(), "gsm_map.dialogue.userResourceLimitation_element"),
    (lambda core: core.update_location_request() and core.tcap_reject(), "gsm_old.invokeProblem == 2"),
    (lambda core: core.update_location_request() and core.return_unitdata(), "sccp.message_type == 10 && sccp.return_cause == 1"),
    (lambda core: core.update_location_request() and core.return_unitdata(3, True),
     "sccp.message_type == 18 && sccp.return_cause == 3"),
    (lambda core: changed(core, hlr=Node(303, 6, "9990003"), extended=True).update_location_request(),
     'sccp.called.digits == "9990003" && gsm_old.localValue == 23'),
]
CAP = [
    (lambda core: core.initial_dp(), 'camel.gPRSEventType == 2 && e212.imsi == "001010000000001"'),
    (lambda core: core.continue_gprs(arm=cap.SESSION_MOVED), "camel.local == 75 && camel.local == 81"),
    (lambda core: core.event_report(), "camel.local == 80 && camel.destinationReference"),
    (lambda core: core.release_gprs(7), "camel.gprsCause == 07"),
    (lambda core: core.camel(error=cap.MISSING_CUSTOMER_RECORD), "camel.error_code_local == 6"),
]
DIAMETER = [
    (lambda core: core.ulr(IMEISV), "diameter.cmd.code == 316 && diameter.RAT-Type == 1001"),
    (lambda core: core.ula(experimental=5004), "diameter.Experimental-Result-Code == 5004 && diameter.answer_to"),
    (lambda core: changed(core, over_tcp=True).s6d_update_location(),
     "tcp && diameter.Result-Code == 2001 && diameter.answer_to"),
    (lambda core: core.air(auts=gmm.AUTS), f"diameter.Re-Synchronization-Info == {shown(gmm.RAND + gmm.AUTS)}"),
    (lambda core: core.aia([QUINTUPLET, TRIPLET]), f"diameter.Confidentiality-Key == {shown(CK)} && diameter.Kc == {shown(KC)}"),
    (lambda core: core.s6d_cancel_location(result=3002), "diameter.cmd.code == 317 && diameter.flags.error == 1"),
    (lambda core: core.s13_check_imei(gsm_map.BLACK), "diameter.Equipment-Status == 1"),
]
GSUP = [
    (lambda core: core.gsup_auth_info_request(gmm.AUTS), f"gsup.auts == {shown(gmm.AUTS)}"),
    (lambda core: core.gsup_auth_info_result([QUINTUPLET, TRIPLET]), f"gsup.ck == {shown(CK)} && gsup.kc == {shown(KC)}"),
    (lambda core: core.gsup_update_location(), "gsup.msg_type == 6"),
    (lambda core: core.gsup_update_location(cause=11), "gsup.msg_type == 5 && gsup.cause == 11"),
    (lambda core: core.gsup_cancel(), "gsup.msg_type == 30"),
    (lambda core: core.gsup_check_imei(allowed=False), "gsup.msg_type == 50"),
]
DNS = [
    (lambda core: core.dns_lookup(), 'dns.qry.name == "rac0001.lac0001.mnc001.mcc001.gprs" && dns.a == 203.0.113.2'),
    (lambda core: core.dns_lookup(dns.gprs_name(RA2, 10), rcode=3),
     'dns.qry.name contains "nri000A.rac0002" && dns.flags.rcode == 3'),
    (lambda core: core.dns_lookup(dns.epc_name, hosts=()), "dns.qry.type == 35 && dns.count.answers == 0"),
    (lambda core: core.dns_lookup(dns.mme_name(GUTI.rai)), 'dns.naptr.service contains "mme" && dns.a == 203.0.113.2'),
]
GTP = [
    (lambda core: changed(core, new_sgsn=(THIRD, 40000)).context_request(sequence=9),
     "udp.srcport == 40000 && gtp.seq_number == 9"),
    (lambda core: changed(core, relayed_to=THIRD).context_response(), f"ip.src == {THIRD} && gtp.gsn_ipv4 == {THIRD}"),
    (lambda core: core.context_response(vectors=[TRIPLET] * 2, imeisv=IMEISV),
     f'gsm_a.imeisv == "{IMEISV}" && gtp.security_mode == 1'),
    (lambda core: core.context_response(vectors=[QUINTUPLET], imeisv=IMEISV),
     f'gsm_a.imeisv == "{IMEISV}" && gtp.security_mode == 3'),
    (lambda core: core.context_request_v2(validated=True), "gtpv2.msv == 1"),
    (lambda core: core.context_response_v2(kc=KC, imeisv=IMEISV), f'gtpv2.ie_type == 103 && gtpv2.mei == "{IMEISV}"'),
    (lambda core: core.context_response_v2(vectors=[QUINTUPLET], imeisv=IMEISV),
     f'gtpv2.ie_type == 105 && gtpv2.mei == "{IMEISV}"'),
    (lambda core: core.context_response_v2(ck_ik=CK + IK, vectors=[QUINTUPLET], imeisv=IMEISV),
     f'gtpv2.ie_type == 106 && gtpv2.mei == "{IMEISV}"'),
    (lambda core: core.context_response_v2([(5, 6), (7,), (8, 9, 10)]),
     "count(gtpv2.apn) == 3 && count(gtpv2.bearer_qos_pl) == 6"),
    (lambda core: changed(core, s4_sgsn=(THIRD, 2123)).bearer_request(), f"ip.src == {THIRD} && gtpv2.f_teid_ipv4 == {THIRD}"),
]
RADIO_SIDE = [
    (lambda core: core.ms.challenge(autn=gmm.AUTN, cksn=3, asks_imeisv=True), "gsm_a.dtap.autn && gsm_a.gm.gmm.imeisv_req == 1"),
    (lambda core: core.ms.respond(with_imeisv=True, res=bytes(8)), f'gsm_a.imeisv == "{IMEISV}" && gsm_a.dtap.xres'),
    (lambda core: core.ms.refuse_challenge(gmm.SYNCH_FAILURE), "gsm_a.gm.gmm.cause == 21 && gsm_a.dtap.auts"),
    (lambda core: core.ms.reject_authentication(), "gsm_a.dtap.msg_gmm_type == 0x14"),
    (lambda core: core.ms.identify(gmm.IMEI), f'gsm_a.imei == "{IMEISV[:14]}0"'),
    (lambda core: Iu(core.capture).complete_security(), "ranap.SecurityModeComplete_element"),
    (lambda core: Iu(core.capture).reject_security(13), "ranap.SecurityModeReject_element && ranap.radioNetwork == 13"),
    (lambda core: Iu(core.capture).send(iu.DATA, False, iu.pdu(11, iu.cause(114))), "ranap.misc == 114"),
    (lambda core: core.ms.send(gb.status(0, gb.downlink(1, b"")[:8]), False), "bssgp.pdu_type == 0x41 && bssgp.cause == 0"),
]
RAN_STATES = [
    *((lambda core, carrier=carrier: carrier(core.capture).reset(), "ranap.Reset_element && ranap.misc == 115 && ranap.rNC_ID")
      for carrier in (Iu, Sua, Iuh)),
    (lambda core: Iu(core.capture).reset(65, down=True) + 1, "ranap.ResetAcknowledge_element && ranap.rNC_ID == 1"),
    (lambda core: Iu(core.capture).reset(65), "ranap.transmissionNetwork == 65"),
    (lambda core: Iu(core.capture).overload(3), "ranap.Overload_element && ranap.NumberOfSteps == 3"),
    (lambda core: Iu(core.capture).release(iu.CS_FALLBACK) - 1, "ranap.radioNetworkExtension == 268"),
    (lambda core: core.ms.block_bvc(), "bssgp.pdu_type == 0x20 && bssgp.bvci == 2 && bssgp.cause == 1 && nsip.bvci == 0"),
    (lambda core: core.ms.unblock_bvc(9) + 1, "bssgp.pdu_type == 0x25 && bssgp.bvci == 9"),
    (lambda core: core.ms.reset_bvc(), "bssgp.pdu_type == 0x22 && bssgp.ci == 7"),
    (lambda core: core.ms.reset_bvc(down=True) + 1, "bssgp.pdu_type == 0x23 && bssgp.ci == 7"),
    (lambda core: core.ms.request() and core.ms.bssgp_status(), "bssgp.pdu_type == 0x41 && bssgp.cause == 5 && bssgp.bvci == 2"),
    (lambda core: core.ms.block_ns(), "nsip.pdu_type == 4 && nsip.cause == 2 && nsip.ns_vci == 1"),
    (lambda core: core.ms.unblock_ns() + 1, "nsip.pdu_type == 7"),
    (lambda core: core.ms.reset_ns() + 1, "nsip.pdu_type == 3 && nsip.nsei == 1"),
    (lambda core: core.ms.ns_status(gb.NS_VC_BLOCKED), "nsip.pdu_type == 8 && nsip.cause == 3 && nsip.ns_vci == 1"),
    (lambda core: core.ms.down(gmm.service_reject(22, 0x2A)), "gsm_a.dtap.msg_gmm_type == 0x0e && gsm_a.gm.gmm.gprs_timer2"),
    (lambda core: core.ms.authenticate(Quintuplet(xres=b"\1\2\3\4\1\1\1\1"), gsm=True), "frame contains 22:00:03:02:05"),
]
CORE_STATES = [
    (lambda core: core.destination_state(),
     "m3ua.message_class == 2 && m3ua.message_type == 1 && m3ua.affected_point_code_pc == 303"),
    (lambda core: core.destination_state(sccp.SCON, level=2), "m3ua.message_type == 4 && m3ua.congestion_level == 2"),
    (lambda core: core.subsystem_state(), "sccpmg.message_type == 2 && sccpmg.ssn == 6 && sccpmg.pc == 303"),
    (lambda core: core.echo(7), "gtp.message == 2 && gtp.recovery == 7"),
    (lambda core: core.echo(7, version=2), "gtpv2.message_type == 2 && gtpv2.rec == 7"),
    (lambda core: core.version_not_supported(), "gtp.message == 3"),
    (lambda core: core.version_not_supported(2), "gtpv2.message_type == 3"),
    (lambda core: core.gateway_update_pdp(5, gtp1.NO_RESOURCES), "gtp.cause == 199 && ip.dst == 203.0.113.3"),
    (lambda core: core.context_response_without_mm_context(), "gtp.message == 51 && e212.imsi && !gtp.security_mode"),
    (lambda core: core.context_acknowledge(gtp1.IE_MISSING), "gtp.message == 52 && gtp.cause == 202"),
    (lambda core: core.ulr() and core.ula(diameter.NO_GERAN), "diameter.Access-Restriction-Data == 2"),
    (lambda core: core.disconnect_peer(diameter.BUSY), "diameter.cmd.code == 282 && diameter.Disconnect-Cause == 1"),
    (lambda core: core.dns_lookup(kind=dns.AAAA), "dns.aaaa == 2001:db8::cb00:7102"),
    (lambda core: core.dns_lookup(dns.epc_name, dns.SRV), 'dns.srv.port == 2123 && dns.srv.target contains "node2"'),
    (lambda core: core.dns_lookup(truncated=True), "dns.flags.truncated == 1 && dns.count.answers == 0"),
    (lambda core: core.dns_lookup(dns.epc_name, glue=False), 'dns.naptr.replacement contains "node2" && !dns.a'),
    (lambda core: core.dns_follow(rcode=dns.NXDOMAIN, negative_ttl=60),
     'dns.qry.name contains "node2" && dns.soa.minimum_ttl == 60'),
    (lambda core: core.purge() - 1, "gsm_old.localValue == 67 && gsm_map.ms.sgsn_Number"),
    (lambda core: core.update_location(restrictions=gsm_map.NO_UTRAN) - 2, "gsm_map.ms.accessRestrictionData == 80"),
    (lambda core: core.authentication_info_request() and core.empty_result(), "gsm_old.returnResultLast_element"),
    (lambda core: core.vlr_authentication_info() - 1, "sccp.calling.ssn == 7 && gsm_map.ms.requestingNodeType == 0"),
    (lambda core: core.vlr_update_location() - 1, "gsm_old.localValue == 2 && gsm_map.ms.vlr_Number"),
    (lambda core: core.msc_check_imei(error=34), "sccp.called.ssn == 8 && gsm_old.localValue == 34"),
    (lambda core: changed(core).route(nodes.SGSN, nodes.MATE_STP).update_location(error=8),
     "m3ua.protocol_data_dpc == 311 && sccp.called.ssn == 149"),
    (lambda core: core.abort_association(), "sctp.chunk_type == 6 && sctp.port == 2905"),
    (lambda core: core.abort_diameter(), "sctp.chunk_type == 6 && sctp.srcport == 3868"),
    (lambda core: Iu(core.capture).abort_association(), "sctp.chunk_type == 6 && ip.src == 198.51.100.1"),
]


def all_messages():
    core = Core(Gb(Capture()))
    messages = MAP + CAP + DIAMETER + GSUP + DNS + GTP + RADIO_SIDE + RAN_STATES + CORE_STATES
    return core.capture, {send(core): due for send, due in messages}


def test_stock_wireshark_reads_what_is_meant(stock):
    capture, filters = all_messages()
    found = stock.frames(capture, " || ".join(f"(frame.number == {frame} && {due})" for frame, due in filters.items()))
    assert [due for frame, due in filters.items() if frame not in found] == []
    assert stock.frames(capture, "_ws.expert.severity >= warning || tcp.analysis.flags") == []
