"""Holds what the plugin reports against the truth. They are matched by frame numbers."""
import json
import re
from collections import Counter, defaultdict
from typing import NamedTuple

from .messages import Accept, Reject
from .truth import FAILED_OUTCOMES

# With the preference that the command and the profile set. Wireshark would not dissect a segment whose ACK is stamped first.
REPORT_OPTIONS = "-q", "-z", "gmm_rau,json", "-z", "gmm_rau,findings", "-o", "tcp.analyze_sequence_numbers:FALSE"
FRAME_KEYS = "request_frame", "response_frame", "complete_frame"
NO_PARTY = {"unknown", "nothing"}
FINDING_LINE = re.compile(r"(\d+): (warning|error): (\w+): (.*\[(\w+)[^\[]*\])")

# Findings that report a failure: the sides that they may name, and when they are true.
FAILURES = {
    "rejected": (("network", "radio"), lambda procedure: isinstance(procedure.answer, Reject)),
    "ra_only": (("network", "radio"), lambda procedure: procedure.ra_only),
    "no_response": (("network", "radio"), lambda procedure: procedure.answer is None),
    "incomplete": (("network", "radio"), lambda procedure: procedure.outcome == "incomplete"),
    "complete_missing": (("radio",), lambda procedure: (isinstance(procedure.answer, Accept) and procedure.answer.needs_complete
                                                        and not procedure.completed)),
    "security_failed": (("ms", "radio", "network"),
                        lambda procedure: procedure.security_failed or procedure.challenges_unanswered
                        or procedure.challenge_refused),
    "context_lost": (("network",), lambda procedure: procedure.context_lost),
}


class Report(NamedTuple):
    records: list
    findings: list  # the Warnings and Errors that are in no record


def read_report(output):
    """From tshark's output with REPORT_OPTIONS."""
    lines = output.splitlines()
    records = [json.loads(line) for line in lines if line.startswith("{")]
    recorded = {(finding["frame"], finding["name"]) for record in records for finding in record["findings"]}
    found = (match.groups() for match in map(FINDING_LINE.fullmatch, lines) if match)
    return Report(records, [{"frame": int(frame), "severity": severity, "name": name, "text": text, "side": side.lower()}
                            for frame, severity, name, text, side in found if (int(frame), name) not in recorded])


class Miss(NamedTuple):
    measure: str  # "false error", "false warning", "uncaught", "outcome", "subscriber", "origin" or "root cause"
    kind: str
    event: object  # where to look in the handset's story
    detail: str = ""


def is_planted(finding, procedure):
    fault = procedure.planted and procedure.planted.fault
    return fault and finding["side"] == fault.side and finding["name"] in (fault.finding, *fault.consequences)


def reports_failure(finding, procedure):
    sides, is_true = FAILURES.get(finding["name"], ((), None))
    return finding["side"] in sides and is_true(procedure)


def party_of(record):
    return (record.get("root_cause") or {}).get("party") or "nothing"


def basis_of(record):
    return (record.get("root_cause") or {}).get("basis")


def hindrance(procedure):
    """What the tap did to a procedure. It excuses nothing, and only sorts the misses."""
    return "" if all(event.whole for event in procedure.events if event.data) else ", frames lost or cut"


class Score:
    def __init__(self, run, report):
        self.tap = run.tap
        self.procedures = [procedure for procedure in run.procedures if procedure.captured]
        self.provable = [planted for planted in run.planted if planted.provable]
        self.misses = []
        self.records = defaultdict(list)  # for each true procedure, those that name one of its frames
        self.raised = defaultdict(set)  # for each true procedure, (name, side) of its Warnings and Errors
        for record in report.records:
            procedures = {event.procedure for event in self.events_of(record)} - {None}
            for procedure in procedures:
                self.records[procedure].append(record)
            for finding in record["findings"]:
                self.judge_finding(finding, procedures)
        for finding in report.findings:
            self.judge_finding(finding, set())
        self.judge_faults()
        self.indexes = self.subscriber_indexes(report.records)
        self.right = sum(self.judge_procedure(procedure) for procedure in self.procedures)
        self.failures = [procedure for procedure in self.procedures if procedure.origin and self.failed_records(procedure)]
        self.traced = sum(self.judge_root_cause(procedure) for procedure in self.failures)
        accusations = list(filter(None, map(self.false_accusations, self.failures)))
        self.wrong = len(accusations)
        self.wrong_and_shown = sum("shown" in map(basis_of, records) for records in accusations)
        self.unknown = len(self.failures) - self.traced - self.wrong
        self.traced_to_main_party = sum(set(map(party_of, self.failed_records(procedure))) == {procedure.origin.party}
                                        for procedure in self.failures)
        self.open = sum(any(record["outcome"] == "open" for record in self.records[each]) for each in self.procedures)
        self.counts = Counter(miss.measure for miss in self.misses)

    def events_of(self, record):
        return [self.tap.event(record[key]) for key in FRAME_KEYS if record[key]]

    def judge_finding(self, finding, procedures):
        if finding["severity"] == "note":
            return
        event = self.tap.event(finding["frame"])
        procedures = (procedures | {event.procedure}) - {None}
        for procedure in procedures:
            self.raised[procedure].add((finding["name"], finding["side"]))
        if not any(is_planted(finding, procedure) or reports_failure(finding, procedure) for procedure in procedures):
            self.misses.append(Miss(f"false {finding['severity']}", f"{finding['name']}, side {finding['side']}", event,
                                    f"frame {finding['frame']}: {finding['text']}"))

    def judge_faults(self):
        for planted in self.provable:
            if (planted.fault.finding, planted.fault.side) not in self.raised[planted.procedure]:
                frames = sorted(event.frames[0] for event in planted.proof)
                self.misses.append(Miss("uncaught", planted.fault.name, planted.procedure.events[0], f"the proof: {frames}"))

    def subscriber_indexes(self, records):
        """For each handset the index that most of its records have, if most records with that index are its own."""
        by_handset, by_index = defaultdict(Counter), defaultdict(Counter)
        for record in records:
            for event in self.events_of(record)[:1]:
                by_handset[event.handset][record["subscriber"]] += 1
                by_index[record["subscriber"]][event.handset] += 1
        usual = {handset: counts.most_common(1)[0][0] for handset, counts in by_handset.items()}
        return {handset: index for handset, index in usual.items()
                if index is not None and 2 * by_index[index][handset] > by_index[index].total()}

    def judge_procedure(self, procedure):
        """Every record that names one of its frames has to be right."""
        records, handset, misses = self.records[procedure], procedure.handset, []
        outcomes = [record["outcome"] for record in records]
        if not records or set(outcomes) - {procedure.outcome, "open"}:
            misses.append(("outcome", f"{procedure.outcome} reported as {' + '.join(dict.fromkeys(outcomes)) or 'nothing'}", ""))
        if any(record["imsi"] not in (None, handset.imsi) for record in records):
            misses.append(("subscriber", "another handset's IMSI", ""))
        elif records and handset not in self.indexes:
            misses.append(("subscriber", "an index shared with another handset", ""))
        elif any(record["subscriber"] != self.indexes[handset] for record in records):
            misses.append(("subscriber", "not the handset's usual index", f"its usual index is {self.indexes[handset]}"))
        for claim in {record["from_lte"] for record in records if not self.has_true_origin(record, procedure)}:
            misses.append(("origin", f"from_lte {json.dumps(procedure.from_lte)} reported as {json.dumps(claim)}", ""))
        self.misses += [Miss(measure, kind + hindrance(procedure), procedure.events[0], detail)
                        for measure, kind, detail in misses]
        return not misses

    def failed_records(self, procedure):
        return [record for record in self.records[procedure] if record["outcome"] in FAILED_OUTCOMES]

    def untraced(self, procedure):
        return [record for record in self.failed_records(procedure) if party_of(record) not in procedure.parties]

    def false_accusations(self, procedure):
        return [record for record in self.untraced(procedure) if party_of(record) not in NO_PARTY]

    def judge_root_cause(self, procedure):
        origin = procedure.origin
        wrong = sorted({party_of(record) + ", shown" * (basis_of(record) == "shown") for record in self.untraced(procedure)})
        self.misses += [Miss("root cause", f"{origin.party} reported as {party}", procedure.events[0],
                             f"the origin is {origin}{hindrance(procedure)}") for party in wrong]
        return not wrong

    def has_true_origin(self, record, procedure):
        """A record may leave it open only if it has no Request, or one that the tap cut."""
        if record["from_lte"] is None:
            return not (record["request_frame"] and self.tap.event(record["request_frame"]).whole)
        return record["from_lte"] == procedure.from_lte

    def figures(self, targets):
        """Rows of a measure, its value, its target, and whether that is met."""
        procedures, provable = len(self.procedures), len(self.provable)
        errors, warnings, caught = self.counts["false error"], self.counts["false warning"], provable - self.counts["uncaught"]
        allowed = int(targets.false_warnings * procedures)
        return [
            ("False Errors", f"{errors}", f"at most {targets.false_errors}", errors <= targets.false_errors),
            ("False Warnings", f"{warnings}", f"at most {allowed}", warnings <= allowed),
            ("Planted faults caught", share(caught, provable), f"{targets.caught:.1%}", caught >= targets.caught * provable),
            ("True subscriber and outcome", share(self.right, procedures), f"{targets.right:.1%}",
             self.right >= targets.right * procedures),
            ("True root cause", share(self.traced, len(self.failures)), f"{targets.root_cause:.1%}",
             self.traced >= targets.root_cause * len(self.failures)),
            *((title, share(count, len(self.failures)), f"at most {limit:.1%}", count <= limit * len(self.failures))
              for title, count, limit in (("Wrong party", self.wrong, targets.wrong_party),
                                          ("Wrong and shown", self.wrong_and_shown, targets.wrong_and_shown))),
        ]


def share(part, whole):
    return f"{part} of {whole}, {part / whole:.2%}" if whole else "0 of 0"
