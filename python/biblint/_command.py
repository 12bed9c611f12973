"""Runs the program."""

from __future__ import annotations

import os
import re
import subprocess
import warnings
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Protocol, Union, runtime_checkable

StrPath = Union[str, os.PathLike[str]]


@runtime_checkable
class Graph(Protocol):
    """What biblint needs of an rdflib Graph or Dataset."""

    context_aware: bool

    def serialize(self, *, format: str) -> str: ...

    def namespaces(self) -> Iterable[tuple[str, str]]: ...


class BiblintError(Exception):
    """biblint could not do its job: a path cannot be read, or the shapes or settings are broken."""


class BiblintWarning(UserWarning):
    """Something that is worth knowing but is no finding, such as a fault in the shapes."""


def quads_of(graph: Graph) -> bytes:
    return graph.serialize(format="nquads" if graph.context_aware else "nt").encode()


def write_graph(graph: Graph, stem: Path) -> Path:
    """Write a graph with its prefixes, on which the queries in shapes may count."""
    if graph.context_aware:
        stem.with_suffix(".nq").write_bytes(quads_of(graph))
        return stem.with_suffix(".nq")
    is_writable = re.compile(r"([A-Za-z][\w-]*)?: <[^\s<>]*>", re.ASCII).fullmatch
    declared = filter(is_writable, (f"{prefix}: <{namespace}>" for prefix, namespace in graph.namespaces()))
    stem.with_suffix(".ttl").write_bytes("".join(f"@prefix {each} .\n" for each in declared).encode() + quads_of(graph))
    return stem.with_suffix(".ttl")


def run(arguments: list[str], standard_input: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    """Run the program, and raise if it could not do its job."""
    done = subprocess.run([_program(), *arguments], input=standard_input, capture_output=True, check=False)
    if done.returncode not in (0, 1):
        raise BiblintError(said(done) or f"biblint ended with {done.returncode}")
    return done


def said(done: subprocess.CompletedProcess[bytes]) -> str:
    return done.stderr.decode(errors="replace").strip()


def warn(lines: str) -> None:
    """Warn at the caller of the public function that calls this."""
    for line in lines.splitlines():
        warnings.warn(line, BiblintWarning, stacklevel=3)


def _program() -> str:
    """Find the program that was installed with this package, whether or not it is on the PATH."""
    for file in metadata.files("biblint") or []:
        if file.name in ("biblint", "biblint.exe"):
            return str(file.locate())
    raise BiblintError("the biblint program is missing from this installation; install the wheel again")
