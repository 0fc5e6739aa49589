"""Times and zones as people type them."""
import re
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from typing import Callable, Iterator, NamedTuple

from . import CannotRun

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
MONTH = rf"(?P<name>{'|'.join(MONTHS)})[a-z]*\.?"
DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
OFFSET = r"(?:utc|gmt)?\s*(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?"
CLOCK = (r"(?P<hour>\d\d?)(?:[:h.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?|h|(?=\s*[ap]\.?m))"
         rf"(?:\s*(?P<half>[ap])\.?m\.?)?(?:\s*(?P<zone>{OFFSET}|z|utc|gmt|[a-z]{{3,5}}))?")
DATES = [r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
         r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})",
         r"(?P<one>\d\d?)[-/](?P<other>\d\d?)[-/](?P<year>\d{4})",
         rf"{DAY}[-\s]*{MONTH}(?:[-,\s]+(?P<year>\d{{4}})(?!:))?",
         rf"{MONTH}\s*{DAY}(?:[,\s]+(?P<year>\d{{4}})(?!:))?"]
FORMS = [CLOCK, *(rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?{each}(?:[t_,\s]+{CLOCK})?" for each in DATES)]
# As in the names of dumpcap's files.
COMPACT = r"(20\d\d)([01]\d)([0-3]\d)(?:[t_-]?([0-2]\d)([0-5]\d)([0-5]\d)?(z?))?"
# Of the abbreviations that several countries use, or that stand for half of the year.
UNCLEAR_ZONE = r"(?!UTC|GMT|CET|EET|WET|MET)[A-Z]{3,5}"

Spans = Callable[[], list[tuple[float, float]]]


class Zone(NamedTuple):
    name: str  # as the plugin takes it
    rules: tzinfo | None  # None for the machine's own

    def label(self) -> str:
        return "local time" if self.name == "local" else self.name

    def shown(self, moment: str) -> str:
        """A record's time in this zone, to the millisecond."""
        exact = datetime.fromisoformat(moment[:23]).replace(tzinfo=timezone.utc)
        return exact.astimezone(self.rules).isoformat(" ", "milliseconds")[:23]


UTC = Zone("UTC", timezone.utc)


def zone_named(text: str) -> Zone:
    name = text.strip()
    if name.upper() in ("UTC", "GMT", "Z"):
        return UTC
    if name.lower() == "local":
        return Zone("local", None)
    if (found := re.fullmatch(OFFSET, name.lower())) and int(found["hours"]) <= 14:
        offset = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        return Zone(f"{found['sign']}{int(found['hours']):02}:{found['minutes'] or '00'}",
                    timezone(offset if found["sign"] == "+" else -offset))
    if re.fullmatch(UNCLEAR_ZONE, name.upper()) and name.lower() not in ("japan", "egypt", "cuba", "iran"):
        raise CannotRun(f"the time zone {name} is ambiguous; give a place such as Europe/Berlin, or an offset such as +02:00")
    import zoneinfo
    spelt = {known.lower(): known for known in zoneinfo.available_timezones()}.get(name.lower().replace(" ", "_"))
    if not spelt:
        raise CannotRun(f"this system knows no time zone {name}; give an offset such as +02:00, or local")
    return Zone(spelt, zoneinfo.ZoneInfo(spelt))


def day_and_month(parts: dict[str, str]) -> tuple[int, int]:
    if "name" in parts:
        return int(parts["day"]), MONTHS.index(parts["name"]) + 1
    if "one" not in parts:
        return int(parts["day"]), int(parts["month"])
    low, high = sorted((int(parts["one"]), int(parts["other"])))
    if low != high and high <= 12:
        raise ValueError("it is ambiguous, as the day or the month may come first; write it as YYYY-MM-DD")
    return high, low


def clock_in(parts: dict[str, str], is_end: bool) -> time:
    if "hour" not in parts:
        return time(23, 59, 59) if is_end else time()
    hour = int(parts["hour"])
    if "half" in parts and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (parts["half"] == "p")
    if is_end and (hour, int(parts.get("minute", 0)), int(parts.get("second", 0))) == (24, 0, 0):
        return time(23, 59, 59)
    return time(hour, int(parts.get("minute", 0)), int(parts.get("second", 0)))


def days_around(spans: list[tuple[float, float]], zone: Zone) -> Iterator[date]:
    for first, last in spans:
        start, end = (datetime.fromtimestamp(each, zone.rules).date() for each in (first, last))
        yield from (start + timedelta(days) for days in range(-1, min((end - start).days, 800) + 2))


def on_captured_day(parts: dict[str, str], clock: time, zone: Zone, spans: list[tuple[float, float]]) -> datetime:
    """The one such time in the captures, or else the nearest to them."""
    def distance(moment: datetime) -> float:
        return min(max(first - moment.timestamp(), moment.timestamp() - last, 0) for first, last in spans)

    if not spans:
        raise ValueError("give its date too, since the capture's is not known beforehand")
    days = set(days_around(spans, zone))
    if "day" in parts:
        days = {date(year, *reversed(day_and_month(parts))) for year in {day.year for day in days}}
    moments = sorted((datetime.combine(day, clock, zone.rules) for day in sorted(days)), key=distance)
    if len(moments) > 1 and distance(moments[1]) == 0:
        raise ValueError(f"it is ambiguous, as the captures have it on {moments[0]:%Y-%m-%d} and on {moments[1]:%Y-%m-%d}; "
                         "give its date too")
    return moments[0]


def unique_second(moment: datetime, zone: Zone) -> int:
    early, late = (int(moment.replace(fold=fold).timestamp()) for fold in (0, 1))
    if early < late:
        offsets = (f"{datetime.fromtimestamp(each, timezone.utc).astimezone(zone.rules):%z}" for each in (early, late))
        raise ValueError(f"it is ambiguous, as the clocks go back then in {zone.label()}; add {' or '.join(offsets)}")
    if early > late:
        raise ValueError(f"there is no such time in {zone.label()}, as the clocks go forward then")
    return early


def parts_of(text: str) -> dict[str, str]:
    if found := re.fullmatch(COMPACT, text):
        text = "-".join(found.groups()[:3]) + (f" {found[4]}:{found[5]}:{found[6] or '00'}{found[7]}" if found[4] else "")
    for form in FORMS:
        if found := re.fullmatch(form, text, re.ASCII):
            return {key: value for key, value in found.groupdict().items() if value}
    raise ValueError("it is no time that is understood; write it as 2026-01-31 14:05, or as 14:05")


def second_of(option: str, text: str, zone: Zone, spans: Spans) -> int:
    """Since 1970. A date alone means its first second, or for --to its last."""
    typed = " ".join(text.lower().split())
    if re.fullmatch(r"1\d{9}(\.\d*)?", typed, re.ASCII):
        return int(float(typed))
    try:
        parts = parts_of(typed)
        zone = zone_named(parts["zone"].upper()) if "zone" in parts else zone
        clock = clock_in(parts, option == "--to")
        if "year" not in parts:
            return unique_second(on_captured_day(parts, clock, zone, spans()), zone)
        return unique_second(datetime.combine(date(int(parts["year"]), *reversed(day_and_month(parts))), clock, zone.rules), zone)
    except (ValueError, OverflowError, CannotRun) as error:
        raise CannotRun(f"{option} {text}: {error}") from error
