"""Turns the program's validation report into the graph and the text that pySHACL returns."""

from __future__ import annotations

import json
import re
from typing import TYPE_CHECKING

from biblint._inputs import File

if TYPE_CHECKING:
    import rdflib

# The program writes each result in lines of its own, one for each property.
_RESULT = re.compile(r"^    sh:result \[\n(.*?)\n    \]", re.MULTILINE | re.DOTALL)
_PROPERTY = re.compile(r"^        sh:(\w+) (.*?)(?: ;)?$", re.MULTILINE)
_SHAPE_LABEL = "shape-"

_CAPTIONS = {
    "resultSeverity": "Severity",
    "sourceShape": "Source Shape",
    "focusNode": "Focus Node",
    "value": "Value Node",
    "resultPath": "Result Path",
    "resultMessage": "Message",
}


def with_messages(report: str) -> str:
    """Give a message to each result whose shape has none, as scripts count on one."""

    def completed(result: re.Match[str]) -> str:
        said = dict(_PROPERTY.findall(result[1]))
        if "resultMessage" in said:
            return result[0]
        path = f" for {said['resultPath']}" if "resultPath" in said else ""
        message = f"{said.get('value', said['focusNode'])} does not meet {said['sourceConstraintComponent']}{path}"
        return (
            f"    sh:result [\n{result[1]} ;\n        sh:resultMessage {json.dumps(message, ensure_ascii=False)}\n    ]"
        )

    return _RESULT.sub(completed, report)


def as_text(report: str, conforms: bool) -> str:
    results = []
    for result in _RESULT.findall(report):
        said = _PROPERTY.findall(result)
        kind = "Constraint Violation" if ("resultSeverity", "sh:Violation") in said else "Validation Result"
        component = dict(said)["sourceConstraintComponent"].removeprefix("sh:")
        lines = [f"\t{_CAPTIONS[name]}: {value}\n" for caption in _CAPTIONS for name, value in said if name == caption]
        results.append(f"{kind} in {component}:\n{''.join(lines)}")
    count = f"Results ({len(results)}):\n" if results else ""
    return f"Validation Report\nConforms: {conforms}\n{count}{''.join(results)}"


def as_graph(report: str, data: list[File], shapes: list[File]) -> rdflib.Graph:
    """Parse the report. The blank nodes of a graph that was given alone are the same in it."""
    import rdflib

    # rdflib renames the blank nodes that it parses, so they pass as IRIs.
    scheme = "urn:biblint:blank:"
    blank = re.compile(r"^(        sh:\w+) _:([\w-]+)", re.MULTILINE)
    used = {label for _, label in blank.findall(report)}
    parsed = rdflib.Graph().parse(data=blank.sub(rf"\1 <{scheme}\2>", report), format="turtle")
    known: dict[str, str] = {}
    if len(data) == 1 and any(not label.startswith(_SHAPE_LABEL) for label in used):
        known.update(data[0].blank_labels())
    if len(shapes) == 1 and any(label.startswith(_SHAPE_LABEL) for label in used):
        known.update({_SHAPE_LABEL + ours: theirs for ours, theirs in shapes[0].blank_labels().items()})
    nodes = {rdflib.URIRef(scheme + label): rdflib.BNode(known.get(label)) for label in used}
    for name, node in nodes.items():
        for result, predicate in list(parsed.subject_predicates(name)):
            parsed.remove((result, predicate, name))
            parsed.add((result, predicate, node))
    return parsed
