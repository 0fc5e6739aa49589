"""The compare command."""
import pytest
import samples
from harness import command, json_lines
from simulator import SETTINGS, simulate


def network(refused_every=0, delay=0.2):
    def answer(ms, _):
        ms.capture.wait(delay + ms.number % 10 / 100)
        ms.reject(22) if refused_every and ms.number % refused_every == 0 else ms.accept()

    return samples.steady_arrivals(answer, count=400)


@pytest.fixture
def compare(tmp_path):
    def of(before, after):
        for name, capture in ("before", before), ("after", after):
            (tmp_path / name).write_bytes(capture.pcap())
        result = command("compare", "--json", tmp_path / "before", tmp_path / "after")
        return result.returncode, {(each["change"], each["kind"]) for each in json_lines(result.stdout)}
    return of


def changes(success, others):
    return {(success, "success"), *((others, kind) for kind in ("party", "root_cause", "warning"))}


@pytest.mark.parametrize("before, after, due", [
    (0, 5, (1, changes("worse", "new"))),
    (5, 0, (0, changes("better", "gone"))),
    (50, 4, (1, changes("worse", "worse"))),
    (50, 30, (0, set())),
    (0, 150, (0, set())),
])
def test_failures_differ_only_where_the_numbers_bear_it_out(compare, before, after, due):
    status, found = compare(network(before), network(after))
    assert (status, {each for each in found if each[1] != "note"}) == due


@pytest.mark.parametrize("delay, due", [(1, (1, {("worse", "response_time")})), (0.21, (0, set()))])
def test_response_times(compare, delay, due):
    assert compare(network(), network(delay=delay)) == due


def test_two_samples_of_one_network_do_not_differ(compare):
    assert compare(*(simulate(SETTINGS["perfect"], count, seed).tap for seed, count in ((1, 4000), (2, 4000)))) == (0, set())


def test_a_side_without_updates_is_an_error(compare):
    assert compare(network(), samples.attached().capture) == (2, set())
