"""Authentication and security mode control within an update (4.7.7), and a context that is another subscriber's."""
from builder import RA3, Core, Quintuplet, iu
from builder.gmm import AUTN, AUTS, GSM_UNACCEPTABLE, MAC_FAILURE, SYNCH_FAILURE
from stories import Stories, alarms, arrive, found, give_up, neighbour, on_iu, party, stay

story = Stories()
T3360 = 6
RADIO_CONNECTION_LOST, OM_INTERVENTION = 46, 113


def failure(record):
    """The frame and side of the one Warning, and its text."""
    ((frame, severity, side, text),) = found(record, "security_failed", "frame", "severity", "side", "text")
    assert severity == "warning"
    return (frame, side), text


def challenge(ms, number):
    """Each with a vector of its own."""
    return ms.challenge(rand=bytes([number] * 16), autn=AUTN, reference=number)


def refused(ms, cause, number=0):
    challenge(ms, number)
    return ms.refuse_challenge(cause, auts=bytes([number] * 14))


def succeed(ms, number=9):
    challenge(ms, number)
    ms.respond(reference=number)
    ms.accept()


@story
def test_a_healthy_authentication(ms):
    stay(ms)
    succeed(ms)
    (record,) = yield
    assert (record["outcome"], record["findings"]) == ("accepted", [])


@story.each({"an Authentication Reject": (lambda ms: ms.reject_authentication(), "aborted"),
             "a Reject": (lambda ms: ms.reject(17), "rejected"), "silence": (lambda ms: None, "aborted")})
def test_a_mac_failure_and_then(ms, end, outcome):
    _, core = stay(ms)
    vectors = core.authentication_info([Quintuplet()])
    refusal = refused(ms, MAC_FAILURE)
    end(ms)
    (record,) = yield
    where, text = failure(record)
    assert (record["outcome"], where, party(record)) == (outcome, (refusal, "network"), "hlr")
    assert "#20 MAC failure" in text and "no_response" not in alarms(record)
    assert record["root_cause"]["frames"] == [vectors, refusal - 1, refusal]


@story
def test_a_mac_failure_that_the_right_vector_mends(ms):
    stay(ms)
    refused(ms, MAC_FAILURE)
    ms.identify()  # 4.7.7.6 f
    succeed(ms)
    (record,) = yield
    assert (record["outcome"], found(record, "security_failed", "severity"), party(record)) == ("accepted", [("note",)], None)


@story.each({"the SGSN has a quintuplet": ({"vectors": [Quintuplet()]}, "sgsn"), "the HLR gives a triplet": ({}, "hlr")})
def test_a_usim_refuses_a_gsm_challenge(ms, answer, culprit):
    ms = on_iu(ms)
    _, core = stay(ms)
    core.authentication_info(**answer)
    ms.challenge()
    ms.refuse_challenge(GSM_UNACCEPTABLE)
    ms.reject_authentication()
    (record,) = yield
    assert "#23" in failure(record)[1] and party(record) == culprit


@story
def test_one_resynchronisation_is_healthy(ms):
    _, core = stay(ms)
    refused(ms, SYNCH_FAILURE)
    core.authentication_info([Quintuplet()], auts=AUTS)
    succeed(ms)
    (record,) = yield
    assert (record["outcome"], record["findings"]) == ("accepted", [])


@story.each({"the HLR is asked": (True, "hlr"), "Gr is not captured": (False, "unknown")})
def test_a_second_synch_failure_is_not(ms, tapped, culprit):
    _, core = stay(ms)
    first = refused(ms, SYNCH_FAILURE, 1)
    vectors = [core.authentication_info([Quintuplet()], auts=AUTS)] if tapped else []
    second = refused(ms, SYNCH_FAILURE, 2)
    ms.reject_authentication()
    (record,) = yield
    where, text = failure(record)
    assert (where, party(record), record["root_cause"]["frames"]) == ((second, "network"), culprit, [first, *vectors, second])
    assert "#21 Synch failure" in text


@story
def test_an_sgsn_that_tries_its_next_vector_and_does_not_resynchronise(ms):
    _, core = stay(ms)
    core.authentication_info([Quintuplet()] * 2)
    refused(ms, SYNCH_FAILURE, 1)
    refused(ms, SYNCH_FAILURE, 2)
    ms.reject_authentication()
    (record,) = yield
    assert party(record) == "sgsn"


@story
def test_a_resynchronisation_that_is_stamped_before_its_reason(ms):
    _, core = stay(ms)
    challenge(ms, 1)
    core.authentication_info([Quintuplet()], auts=AUTS)
    ms.capture.wait(1)
    ms.refuse_challenge(SYNCH_FAILURE)
    refused(ms, SYNCH_FAILURE, 2)
    ms.reject_authentication()
    (record,) = yield
    assert party(record) == "hlr"


def challenge_again_and_again(ms, times):
    for _ in range(times):
        frame = ms.challenge()
        ms.capture.wait(T3360)
    return frame


@story
def test_no_response_to_five_challenges_is_not_the_sgsns_silence(ms):
    request, _ = stay(ms)
    last = challenge_again_and_again(ms, 5)
    (record,) = yield
    assert (failure(record)[0], alarms(record)) == ((last, "radio"), ["security_failed"])
    assert (record["outcome"], party(record), record["root_cause"]["frames"]) == ("aborted", "radio", [request, last])


@story
def test_a_response_to_the_fifth_is_in_time(ms):
    stay(ms)
    challenge_again_and_again(ms, 2)
    ms.repeat(after=9)
    challenge_again_and_again(ms, 2)
    succeed(ms)
    (record,) = yield
    assert (record["outcome"], alarms(record), found(record, "security_failed")) == ("accepted", [], [])


@story.each({"before the MS gives up": (5, False), "after": (20, True)})
def test_a_response_that_comes_after_the_last_request(ms, wait, late):
    stay(ms)
    give_up(ms)
    ms.challenge()
    ms.capture.wait(wait)
    ms.respond()
    (record,) = yield
    assert (party(record) == "radio", ("network",) in found(record, "no_response", "side")) == (late, not late)


@story
def test_silence_after_a_good_response_is_the_networks(ms):
    stay(ms)
    ms.challenge()
    ms.respond()
    give_up(ms)
    (record,) = yield
    assert (found(record, "no_response", "side"), found(record, "security_failed")) == ([("network",)], [])


@story.each({"Authentication Reject": (lambda ms: ms.reject_authentication(), "aborted"),
             "#3 Illegal MS": (lambda ms: ms.reject(3), "rejected")})
def test_a_wrong_response(ms, end, outcome):
    stay(ms)
    frames = [ms.challenge(), ms.respond(), end(ms)]
    (record,) = yield
    assert (record["outcome"], failure(record)[0]) == (outcome, (frames[-1], "ms"))
    assert (party(record), record["root_cause"]["frames"]) == ("ms", frames)


@story
def test_another_reject_after_a_response_says_nothing_of_it(ms):
    stay(ms)
    ms.challenge()
    ms.respond()
    ms.reject(11)
    (record,) = yield
    assert alarms(record) == ["rejected"]


@story
def test_an_authentication_reject_whose_reason_is_not_captured(ms):
    stay(ms)
    ms.challenge()
    reject = ms.reject_authentication()
    (record,) = yield
    assert (failure(record)[0], party(record)) == ((reject, "network"), "unknown")


# Security mode control.

@story.each({"algorithms": (iu.ALGORITHMS_NOT_SUPPORTED, "network", "ran", "algorithms not supported"),
             "conflict": (iu.SECURITY_CONFLICT, "network", "ran", "conflict"),
             "radio": (iu.RADIO_PROCEDURE_FAILED, "radio", "radio", "radio interface procedure")})
def test_a_security_mode_reject(ms, cause, side, culprit, reason):
    ms = on_iu(ms)
    stay(ms)
    ms.secure()
    reject = ms.reject_security(cause)
    ms.release()
    (record,) = yield
    where, text = failure(record)
    assert (record["outcome"], where, alarms(record)) == ("aborted", (reject, side), ["security_failed"])
    assert (party(record), record["root_cause"]["frames"]) == (culprit, [reject]) and reason in text


@story.each({"completed": ([True],), "rejected": ([False],), "completed at the second try": ([False, True],)})
def test_only_a_command_that_is_not_rejected_secures_the_connection(ms, tries):
    ms = on_iu(ms)
    stay(ms)
    ms.secures = False
    for completes in tries:
        ms.secure()
        ms.complete_security() if completes else ms.reject_security()
    accept = ms.accept()
    (record,) = yield
    assert found(record, "unprotected", "frame") == ([] if tries[-1] else [(accept,)])
    assert (len(found(record, "security_failed")), alarms(record)) == (tries.count(False), [])


@story
def test_the_ms_discards_the_accept_that_follows_a_security_mode_reject(ms):
    ms = on_iu(ms)
    stay(ms)
    ms.secures = False
    ms.secure()
    ms.reject_security()
    ms.accept(heard=False)
    ms.repeat()
    (record,) = yield
    assert (record["outcome"], party(record)) == ("incomplete", "ran")
    assert {"security_failed", "unprotected"} <= set(alarms(record))


@story
def test_an_early_word_on_another_connection_is_not_this_updates(ms):
    ms, other = on_iu(ms).move(RA3), on_iu(neighbour(ms))
    ms.confirms = False
    ms.request()
    other.reject_security()
    ms.send(iu.CONFIRM, True, b"")
    ms.accept()
    (record,) = yield
    assert (record["outcome"], record["findings"]) == ("accepted", [])


# A context that is another subscriber's.

def known_by_its_attach(ms, transfer):
    stay(ms)
    return transfer()


def identified_before(ms, transfer):
    arrive(ms)
    ms.identify()
    return transfer()


def identified_afterwards(ms, transfer):
    arrive(ms)
    frame = transfer()
    ms.identify()
    return frame


WAYS_TO_KNOW = {way.__name__: (way,) for way in (known_by_its_attach, identified_before, identified_afterwards)}


def context_of(owner, ms):
    core = Core(ms, imsi=owner.imsi)
    core.context_request()
    return core.context_response()


@story.each(WAYS_TO_KNOW)
def test_a_foreign_context_leaves_the_two_subscribers_apart(ms, way):
    other = neighbour(ms).attach()
    response = way(ms, lambda: context_of(other, ms))
    ms.accept()
    other.move(RA3).update()
    mine, theirs = yield
    assert found(mine, "context_imsi_mismatch", "frame", "severity") == [(response, "warning")]
    assert (mine["imsi"], theirs["imsi"], theirs["findings"]) == (ms.imsi, other.imsi, [])
    assert mine["subscriber"] != theirs["subscriber"] and alarms(mine) == ["context_imsi_mismatch"]


@story.each(WAYS_TO_KNOW)
def test_its_own_context(ms, way):
    way(ms, lambda: context_of(ms, ms))
    ms.accept()
    (record,) = yield
    assert (record["imsi"], record["findings"]) == (ms.imsi, [])


@story
def test_a_foreign_context_is_why_the_authentication_fails(ms):
    response = known_by_its_attach(ms, lambda: context_of(neighbour(ms), ms))
    ms.challenge()
    ms.respond()
    reject = ms.reject_authentication()
    (record,) = yield
    assert (party(record), record["root_cause"]["frames"]) == ("old_sgsn", [response, reject])
