"""Which procedures the user asks about."""
from argparse import Namespace
from typing import Any

from . import CannotRun

Record = dict[str, Any]


def require(arguments: Namespace) -> None:
    if not (arguments.imsi or arguments.procedure or arguments.failed or arguments.filter):
        raise CannotRun("select procedures with --imsi, --procedure, --failed or -Y")


def with_name(value: str | None, name: str | None) -> str:
    """As the summary has it. A Diameter host is part of its node already."""
    return f"{name} ({value})" if value and name and not ("." in name and value.endswith(name)) else value or ""


def cause_text(cause: Record) -> str:
    """Its party and its sentence, with how that is known and which node it is."""
    grounds = ", ".join(filter(None, (cause["basis"], with_name(cause["node"], cause["node_name"]))))
    return f"{cause['party']}: {cause['text']}" + f" [{grounds}]" * bool(grounds)


def selects(arguments: Namespace, record: Record) -> bool:
    """Each kind of selection that is given must hold. The plugin has applied the filter."""
    return ((not arguments.imsi or record["imsi"] in arguments.imsi)
            and (not arguments.procedure or record["procedure"] in arguments.procedure)
            and (not arguments.failed or record["root_cause"] is not None))
