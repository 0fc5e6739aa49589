"""The page's charts, as SVG. Each comes in two sizes, so that its text can be read on a phone too."""
from typing import Any, NamedTuple

import pygal
from pygal.style import Style

SIZES = {"wide": (980, 280), "narrow": (360, 260)}
FONT = "system-ui, sans-serif"
MOST_MARKS = 12
BAND = "fill:#f4a93c;fill-opacity:.28"
BAND_LABEL = f"font:600 12px {FONT};fill:#7a4a00"
ACCEPTED, FAILED, UNJUDGED, PLAIN = "#9db8cc", "#c0392b", "#d9d9d9", "#4a7ba6"


class Series(NamedTuple):
    name: str
    colour: str
    values: list[int]


def without_scripts(root: Any) -> Any:
    for parent in root.iter():
        for child in [child for child in parent if not isinstance(child.tag, str) or child.tag.endswith("script")]:
            parent.remove(child)
    return root


class Mark(NamedTuple):
    """Over some of the bars."""

    label: str
    first: int
    last: int


def with_marks(chart: Any, root: Any, marks: list[Mark]) -> Any:
    """Behind the bars. Labels that would meet take turns on three lines."""
    plot = next(element for element in root.iter() if element.get("class") == "plot")
    count = len(chart.x_labels)
    for turn, mark in enumerate(sorted(marks, key=lambda mark: mark.first)):
        left, right = (chart.view.x(bar / count) for bar in (mark.first, mark.last + 1))
        band = chart.svg.node(plot, "rect", x=left, y=0, width=right - left, height=chart.view.height, style=BAND)
        band.set("class", "incident")
        plot.remove(band)
        plot.insert(1, band)
        chart.svg.node(plot, "text", x=left + 3, y=12 + 13 * (turn % 3), style=BAND_LABEL).text = mark.label
    return root


def bars(labels: list[str], series: list[Series], marks: list[Mark], size: str) -> str:
    width, height = SIZES[size]
    style = Style(background="transparent", plot_background="transparent", colors=[each.colour for each in series], opacity=1,
                  font_family=FONT, label_font_size=12, major_label_font_size=12, legend_font_size=13, foreground="#333",
                  foreground_subtle="#ccc", transition="0s")
    most = max(map(sum, zip(*(each.values for each in series))))
    chart = pygal.StackedBar(width=width, height=height, style=style, js=[], margin=12, show_legend=len(series) > 1,
                             legend_at_bottom=True, legend_at_bottom_columns=len(series), truncate_label=-1, truncate_legend=-1,
                             show_minor_x_labels=False, order_min=0,
                             range=(0, most * 1.15) if marks and most else None, min_scale=min(most, 3), max_scale=5)
    room = width // (8 * max(map(len, labels)) + 12)
    chart.x_labels = labels
    chart.x_labels_major_every = -(-len(labels) // room)
    for each in series:
        chart.add(each.name, [value or None for value in each.values])
    chart.add_xml_filter(without_scripts)
    chart.add_xml_filter(lambda root: with_marks(chart, root, marks))
    return str(chart.render(is_unicode=True, disable_xml_declaration=True))


def in_both_sizes(labels: list[str], series: list[Series], marks: list[Mark]) -> dict[str, str]:
    return {size: bars(labels, series, marks, size) for size in SIZES}


def over_time(intervals: list[dict[str, Any]], incidents: list[dict[str, Any]]) -> dict[str, str]:
    starts = [interval["start"] for interval in intervals]
    first = 11 if starts[0][:10] == starts[-1][:10] else 5 if starts[0][:4] == starts[-1][:4] else 0
    last = 16 if all(start.endswith(":00") for start in starts) else 19
    accepted = [interval["outcomes"]["accepted"] for interval in intervals]
    unjudged = [interval["outcomes"]["open"] + interval["outcomes"]["ciphered"] for interval in intervals]
    series = [Series("failed", FAILED, [interval["failed"] for interval in intervals]), Series("accepted", ACCEPTED, accepted)]
    if any(unjudged):
        series.append(Series("not judged", UNJUDGED, unjudged))
    marks = [Mark(f"{each['number']}" + f" {each['party']}" * (len(incidents) <= 5),
                  each["first_interval"], each["last_interval"])
             for each in incidents[:MOST_MARKS]]
    return in_both_sizes([start[first:last] for start in starts], series, marks)


def response_times(bands: list[dict[str, Any]]) -> dict[str, str]:
    labels = [f"{band['up_to']:g}" if band["up_to"] else "more" for band in bands]
    return in_both_sizes(labels, [Series("answers", PLAIN, [band["count"] for band in bands])], [])
