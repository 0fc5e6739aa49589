"""The report command."""
from argparse import Namespace

from ..outcome import CLEAN
from ..wireshark.reading import Reader
from . import records


def report(arguments: Namespace) -> int:
    if arguments.form == "html":
        from .page import print_page  # which says at once if its libraries are missing
    with Reader(arguments) as reader:
        if arguments.form == "html":
            print_page(reader, arguments.tz)
        elif arguments.form == "brief":
            from .brief import print_brief
            print_brief(reader, arguments)
        elif arguments.form == "summary":
            from .summaries import print_summaries
            print_summaries(reader)
        else:
            {"json": records.print_json, "csv": records.print_csv}[arguments.form](reader.each(arguments.form, "alerts"))
    return reader.status(CLEAN)
