"""Turns the graphs, texts and paths that pySHACL takes into files."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Union
from urllib.parse import urlparse
from urllib.request import url2pathname

from biblint._command import BiblintError, Graph, StrPath, run, write_graph

Input = Union[StrPath, bytes, Graph, IO[str], IO[bytes]]

_EXTENSIONS = {
    "auto": "",
    "turtle": ".ttl",
    "ttl": ".ttl",
    "text/turtle": ".ttl",
    "n3": ".n3",
    "nt": ".nt",
    "nt11": ".nt",
    "ntriples": ".nt",
    "nquads": ".nq",
    "trig": ".trig",
    "xml": ".rdf",
    "application/rdf+xml": ".rdf",
    "json-ld": ".jsonld",
    "application/ld+json": ".jsonld",
}


@dataclass(frozen=True)
class File:
    """A file for the program to read, and the rdflib graph that it was written from, if any."""

    path: Path
    graph: Graph | None = None

    def blank_labels(self) -> dict[str, str]:
        """Map the labels that the program gives to the blank nodes of a graph to the graph's own."""
        if self.graph is None:
            return {}
        ours = _blank_labels(run(["triples", "--no-config", str(self.path)]).stdout)
        theirs = _blank_labels(self.path.read_bytes())
        return dict(zip(ours, theirs)) if len(ours) == len(theirs) else {}


def _blank_labels(quads: bytes) -> list[str]:
    """List the distinct labels in their order, passing over IRIs and texts."""
    found = re.findall(rb'<[^>]*>|"(?:[^"\\]|\\.)*"|_:(\S+)', quads)
    return [label.decode() for label in dict.fromkeys(found) if label]


def as_file(given: Input, syntax: str | None, stem: Path) -> File:
    """Return the file that was named, or write one whose name starts with `stem`."""
    extension = _EXTENSIONS.get(syntax or "auto")
    if extension is None:
        raise BiblintError(f"the format {syntax!r} is not one of {', '.join(_EXTENSIONS)}")
    if isinstance(given, Graph):
        return File(write_graph(given, stem), given)
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _is_place(given)):
        path = _path_of(os.fspath(given))
        if extension in ("", path.suffix) or not path.is_file():  # the program names what is missing
            return File(path.absolute())
        given = path.read_bytes()
    text = given if isinstance(given, (str, bytes)) else given.read()
    stem.with_suffix(extension).write_bytes(text.encode() if isinstance(text, str) else text)
    return File(stem.with_suffix(extension))


def _is_place(given: str) -> bool:
    is_text = given.strip() == "" or re.search(r"^\s*[<{\[@]|\n", given) is not None
    return os.path.exists(given) or not is_text


def _path_of(place: str) -> Path:
    url = urlparse(place)
    if url.scheme in ("http", "https"):
        raise BiblintError(f"biblint does not fetch {place}; download it, or parse it into a graph")
    return Path(url2pathname(url.path) if url.scheme == "file" else place)
