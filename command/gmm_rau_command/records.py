"""A procedure's record, as the plugin writes it."""
from typing import Any

Record = dict[str, Any]


def with_name(value: str | None, name: str | None) -> str:
    """As the summary has it. A Diameter host is part of its node already."""
    return f"{name} ({value})" if value and name and not ("." in name and value.endswith(name)) else value or ""


def cause_text(cause: Record) -> str:
    """Its party and its sentence, with how that is known and which node it is."""
    grounds = ", ".join(filter(None, (cause["basis"], with_name(cause["node"], cause["node_name"]))))
    return f"{cause['party']}: {cause['text']}" + f" [{grounds}]" * bool(grounds)
