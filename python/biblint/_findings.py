"""The findings of the JSON contract, which docs/usage.md describes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Edit:
    """Text for a range of the finding's file."""

    line: int
    column: int
    end_line: int
    end_column: int
    text: str


@dataclass(frozen=True)
class Fix:
    """Edits that belong together. They are safe if they involve no guess and lose nothing."""

    safe: bool
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Origin:
    """A line of a file."""

    file: str
    line: int


@dataclass(frozen=True)
class Record:
    """A record as a cataloguer knows it. `id` tells the records of one check apart."""

    id: str
    iri: str | None = None
    title: str | None = None
    identifier: str | None = None


@dataclass(frozen=True)
class Finding:
    """One fault at one place. Lines and columns start at 1, and the end is exclusive."""

    rule: str
    severity: Literal["error", "warning", "info"]
    message: str
    cause: str
    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    focus: str
    path: str
    value: str
    fingerprint: str
    suggestion: str | None = None
    help: str | None = None
    shape: Origin | None = None
    fix: Fix | None = None
    record: Record | None = None
    field: str | None = None
    template: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}"
        return f"{place}: {self.severity}: {self.message} [{self.rule}]"


def finding_from_json(fields: dict[str, Any]) -> Finding:
    shape = fields.get("shape")
    fix = fields.get("fix")
    record = fields.get("record")
    return Finding(
        rule=fields["rule"],
        severity=fields["severity"],
        message=fields["message"],
        cause=fields["cause"],
        file=fields["file"],
        line=fields["line"],
        column=fields["column"],
        end_line=fields["endLine"],
        end_column=fields["endColumn"],
        focus=fields["focus"],
        path=fields["path"],
        value=fields["value"],
        fingerprint=fields["fingerprint"],
        suggestion=fields.get("suggestion"),
        help=fields.get("help"),
        shape=Origin(shape["file"], shape["line"]) if shape else None,
        fix=Fix(fix["safe"], tuple(map(_edit_from_json, fix["edits"]))) if fix else None,
        record=_record_from_json(record) if record else None,
        field=fields.get("field"),
        template=fields.get("template"),
    )


def _record_from_json(fields: dict[str, str]) -> Record:
    return Record(fields["id"], fields.get("iri"), fields.get("title"), fields.get("identifier"))


def _edit_from_json(fields: dict[str, Any]) -> Edit:
    return Edit(fields["line"], fields["column"], fields["endLine"], fields["endColumn"], fields["text"])
