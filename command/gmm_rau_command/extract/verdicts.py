"""How far a procedure in an extract is from the original."""
from operator import itemgetter
from typing import Any, NamedTuple

from ..files.captures import FRAME_IN_TEXT
from ..records import Record


class Distance(NamedTuple):
    """The gravest comes first."""

    selected: int = 0  # procedures with another verdict
    accused: int = 0  # others, with a Warning or an Error that the original lacks
    nameless: int = 0  # selected, with no IMSI
    others: bool = False  # some differ. In a loop the first always does, since it rests on the one before


def anchor(record: Record) -> int:
    return int(record["request_frame"] or record["response_frame"] or record["frames"][0])


def blame(record: Record) -> set[tuple[str, str, str]]:
    return {(each["name"], each["severity"], each["side"]) for each in record["findings"] if each["severity"] != "note"}


def verdict(record: Record) -> list[Any]:
    findings = [(each["name"], each["severity"], each["side"], FRAME_IN_TEXT.sub("", each["text"]))
                for each in record["findings"]]
    return [record["outcome"], record["cause"], sorted(findings), record["scope"], record["requests"],
            [leg["leg"] for leg in record["legs"]], (record["root_cause"] or {}).get("text")]


def distance(record: Record, again: Record | None, is_selected: bool) -> Distance:
    """A procedure that is only there for another's sake need not keep its Notes."""
    if is_selected:
        return Distance(selected=not again or verdict(record) != verdict(again),
                        nameless=not again or again["imsi"] != record["imsi"])
    gist = itemgetter("outcome", "cause")
    return Distance(accused=bool(again and blame(again) - blame(record)),
                    others=not again or gist(again) != gist(record) or blame(again) != blame(record))
