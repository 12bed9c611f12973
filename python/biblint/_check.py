"""The functions that stand for `biblint check`, `--fix` and `biblint coverage`."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, AnyStr, Literal, TypedDict, Union, cast, overload

from biblint._command import BiblintError, Graph, StrPath, quads_of, run, said, warn, write_graph
from biblint._findings import Finding, finding_from_json

if TYPE_CHECKING:
    from typing_extensions import Unpack

Source = Union[StrPath, Graph]


class Options(TypedDict, total=False):
    """The command's flags. `name` is the file name that a text stands for."""

    name: str | None
    profile: Literal["recommended", "strict", "bibliotek-o", "none"] | None
    shapes: Source | Iterable[Source]
    ontology: Source | Iterable[Source]
    inference: str | Iterable[str]
    template: str | Iterable[str]
    select: str | Iterable[str]
    ignore: str | Iterable[str]
    contexts: Mapping[str, StrPath] | None
    config: StrPath | None
    base: str | None
    merge: bool
    by_record: bool
    lenient: bool
    subclasses: bool


@dataclass(frozen=True)
class Use:
    """How far the records use a class, or a property on it. `profile` says what the shapes make of it."""

    class_: str
    property: str
    records: int
    share: float
    values: int
    profile: str | None = None


def check(*sources: Source, text: str | bytes | None = None, **options: Unpack[Options]) -> list[Finding]:
    """Return the findings of files and directories, and of one text or rdflib graph.

    A graph is checked as N-Triples, to which the lines of its findings refer. BiblintError is
    raised where the command ends with exit 2, and if nothing that was given is RDF.
    """
    done = _run(["check", "--format=json"], sources, text, options)
    findings = _findings(done.stdout, said(done))
    warn(said(done))
    return findings


@overload
def fix(*, text: AnyStr, unsafe: bool = False, **options: Unpack[Options]) -> AnyStr: ...
@overload
def fix(*paths: StrPath, unsafe: bool = False, **options: Unpack[Options]) -> list[Finding]: ...
def fix(
    *paths: StrPath, text: str | bytes | None = None, unsafe: bool = False, **options: Unpack[Options]
) -> str | bytes | list[Finding]:
    """Apply the safe fixes, or with `unsafe` all. Return the fixed text, or change files and return what remains."""
    if any(isinstance(path, Graph) for path in paths) or (paths and text is not None):
        raise TypeError("fix() takes paths or one text; serialize a graph first")
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "findings.json")
        flags = ["check", "--unsafe-fixes" if unsafe else "--fix", "--format=json", f"--output={report}"]
        done = _run(flags, paths, text, options)
        findings = _findings(report.read_bytes(), said(done))
    warn("\n".join(line for line in said(done).splitlines() if "warning: " in line))
    if text is None:
        return findings
    return done.stdout.decode() if isinstance(text, str) else done.stdout


def coverage(*sources: Source, text: str | bytes | None = None, **options: Unpack[Options]) -> list[Use]:
    """Return a row for each class in the records, and for each property on it."""
    done = _run(["coverage", "--format=json"], sources, text, options)
    report = json.loads(done.stdout or "{}")
    if done.returncode != 0 or not report.get("records"):  # the counts would be too low
        raise BiblintError(said(done) or "no record was found")
    warn(said(done))
    return [
        Use(row["class"], row["property"], row["records"], row["share"], row["values"], row.get("profile"))
        for row in report["coverage"]
    ]


def _findings(output: bytes, remarks: str) -> list[Finding]:
    report = json.loads(output)
    if report["summary"]["files"] == 0:  # an empty list would read as a pass
        raise BiblintError(remarks)
    return [finding_from_json(fields) for fields in report["findings"]]


def _run(
    command: list[str], sources: tuple[Source, ...], text: str | bytes | None, options: Options
) -> subprocess.CompletedProcess[bytes]:
    graphs = [source for source in sources if isinstance(source, Graph)]
    paths = [os.fspath(source) for source in sources if not isinstance(source, Graph)]
    if len(graphs) + (text is not None) > 1 or (not sources and text is None):
        raise TypeError("give paths, and at most one text or graph")
    if any("\n" in path for path in paths):
        raise TypeError("a string is taken for a path; pass a record as text=")
    name = options.pop("name", None)
    if graphs:
        text = quads_of(graphs[0])
        name = "graph.nq"
    paths = [os.path.join(".", path) if path == "-" else path for path in paths]
    if text is not None:
        paths.append("-")
    if text is not None and name is not None:
        command = [*command, f"--stdin-filename={name}"]
    with tempfile.TemporaryDirectory() as folder:
        arguments = [*command, *_flags(options, Path(folder)), "--", *paths]
        return run(arguments, text.encode() if isinstance(text, str) else text or b"")


def _flags(options: Options, folder: Path) -> list[str]:
    """Write the options as flags, and their graphs as files in a folder."""
    flags = [f"--context={url}={os.fspath(path)}" for url, path in (options.pop("contexts", None) or {}).items()]
    for option, given in options.items():
        if option not in Options.__annotations__:
            raise TypeError(f"there is no argument {option!r}")
        flag = "--" + option.replace("_", "-")
        if given is None or isinstance(given, bool):
            flags += [flag] if given else []
            continue
        for value in [given] if isinstance(given, (str, os.PathLike, Graph)) else cast("Iterable[Source]", given):
            written = write_graph(value, folder / f"{option}-{len(flags)}") if isinstance(value, Graph) else value
            flags.append(f"{flag}={os.fspath(written)}")
    return flags
