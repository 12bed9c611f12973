"""Runs the command."""

from __future__ import annotations

import json
import os
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from importlib import metadata
from typing import Literal, Protocol, Union, runtime_checkable

from biblint._findings import Finding, finding_from_json

StrPath = Union[str, os.PathLike[str]]


@runtime_checkable
class Graph(Protocol):
    """What biblint needs of an rdflib Graph or Dataset, which it does not import."""

    context_aware: bool

    def serialize(self, *, format: str) -> str: ...


class BiblintError(Exception):
    """biblint could not do its job: a path cannot be read, or the shapes or settings are broken."""


class BiblintWarning(UserWarning):
    """Something that is worth knowing but is no finding, such as a fault in the shapes."""


def check(
    *sources: StrPath | Graph,
    text: str | bytes | None = None,
    name: str | None = None,
    profile: Literal["recommended", "strict", "bibliotek-o", "none"] | None = None,
    shapes: StrPath | Iterable[StrPath] = (),
    select: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    contexts: Mapping[str, StrPath] | None = None,
    config: StrPath | None = None,
    base: str | None = None,
    merge: bool = False,
    by_record: bool = False,
    lenient: bool = False,
    subclasses: bool = False,
) -> list[Finding]:
    """Return the findings of files and directories, and of one text or rdflib graph.

    `name` is the file name that the text stands for: it gives the syntax, and finds the configuration.
    A graph is checked as N-Triples, to which the lines of its findings refer. The other arguments
    are the command's flags. BiblintError is raised where the command ends with exit 2, and if
    nothing that was given is RDF.
    """
    graphs = [source for source in sources if isinstance(source, Graph)]
    paths = [os.fspath(source) for source in sources if not isinstance(source, Graph)]
    if len(graphs) + (text is not None) > 1 or (not sources and text is None):
        raise TypeError("check() takes paths, and at most one text or graph")
    if any("\n" in path for path in paths):
        raise TypeError("a string is taken for a path; pass a record as text=")
    if graphs:
        text = graphs[0].serialize(format="nquads" if graphs[0].context_aware else "nt")
        name = "graph.nq"
    paths = [os.path.join(".", path) if path == "-" else path for path in paths]
    if text is not None:
        paths.append("-")

    values = {"profile": profile, "config": config, "base": base}
    values["stdin-filename"] = None if text is None else name
    switches = {"merge": merge, "by-record": by_record, "lenient": lenient, "subclasses": subclasses}
    flags = [f"--{flag}={os.fspath(value)}" for flag, value in values.items() if value is not None]
    flags += [f"--{flag}" for flag, is_on in switches.items() if is_on]
    flags += _repeated("shapes", shapes) + _repeated("select", select) + _repeated("ignore", ignore)
    flags += [f"--context={url}={os.fspath(path)}" for url, path in (contexts or {}).items()]
    return _run([*flags, "--", *paths], text.encode() if isinstance(text, str) else text or b"")


def _repeated(flag: str, values: StrPath | Iterable[StrPath]) -> list[str]:
    each = [values] if isinstance(values, (str, os.PathLike)) else values
    return [f"--{flag}={os.fspath(value)}" for value in each]


def _run(arguments: list[str], standard_input: bytes) -> list[Finding]:
    command = [_binary(), "check", "--format=json", *arguments]
    done = subprocess.run(command, input=standard_input, capture_output=True, check=False)
    said = done.stderr.decode(errors="replace").strip()
    if done.returncode not in (0, 1):
        raise BiblintError(said or f"biblint ended with {done.returncode}")
    report = json.loads(done.stdout)
    if report["summary"]["files"] == 0:  # an empty list would read as a pass
        raise BiblintError(said)
    for line in said.splitlines():
        warnings.warn(line, BiblintWarning, stacklevel=3)
    return [finding_from_json(fields) for fields in report["findings"]]


def _binary() -> str:
    """Find the program that was installed with this package, whether or not it is on the PATH."""
    for file in metadata.files("biblint") or []:
        if file.name in ("biblint", "biblint.exe"):
            return str(file.locate())
    raise BiblintError("the biblint program is missing from this installation; install the wheel again")
