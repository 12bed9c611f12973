"""A stand-in for pySHACL's `validate`. docs/migrating.md lists where the two differ."""

from __future__ import annotations

import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from biblint._command import BiblintError, run, said, warn
from biblint._inputs import Input, as_file
from biblint._report import as_graph, as_text, with_messages

# pySHACL adds this to all shapes, so a shape that is an owl:Class targets its instances.
_OWL_CLASSES_ARE_CLASSES = """@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://www.w3.org/2002/07/owl#Class> rdfs:subClassOf rdfs:Class ."""

# pySHACL's further arguments, which are taken only if they are off.
_NOT_HONOURED = frozenset(
    [
        "abort_on_error",
        "abort_on_first",
        "check_dash_result",
        "debug",
        "do_owl_imports",
        "focus_nodes",
        "inplace",
        "iterate_rules",
        "js",
        "max_validation_depth",
        "meta_shacl",
        "multi_data_graphs_mode",
        "sparql_mode",
        "use_shapes",
    ]
)


def validate(
    data_graph: Input | list[Input] | tuple[Input, ...],
    *,
    shacl_graph: Input | None = None,
    ont_graph: Input | None = None,
    inference: str | None = None,
    advanced: bool | None = False,
    allow_infos: bool | None = False,
    allow_warnings: bool | None = False,
    data_graph_format: str | None = None,
    shacl_graph_format: str | None = None,
    ont_graph_format: str | None = None,
    serialize_report_graph: bool | str = False,
    lenient: bool = False,
    **others: object,
) -> tuple[bool, Any, str]:
    """Return whether the data conforms, the W3C report, and the report as text.

    Each graph is a path, a text, an open file or an rdflib graph. The report is an rdflib graph; it is
    bytes with `serialize_report_graph`, and Turtle in bytes where rdflib is not installed.
    BiblintError is raised for faulty syntax or shapes, and for an argument that cannot be honoured.
    """
    flags = _flags(inference, advanced, others)
    if lenient:
        flags.append("--lenient")
    if allow_warnings or allow_infos:
        flags.append("--fail-on=error" if allow_warnings else "--fail-on=warning")
    with tempfile.TemporaryDirectory() as folder:
        each = data_graph if isinstance(data_graph, (list, tuple)) else [data_graph]
        data = [as_file(given, data_graph_format, Path(folder, f"data_graph_{i}")) for i, given in enumerate(each)]
        shapes = data
        if shacl_graph is not None:
            shapes = [as_file(shacl_graph, shacl_graph_format, Path(folder, "shacl_graph"))]
        if ont_graph is not None:
            flags.append(f"--ontology={as_file(ont_graph, ont_graph_format, Path(folder, 'ont_graph')).path}")
        axiom = as_file(_OWL_CLASSES_ARE_CLASSES, "turtle", Path(folder, "axiom"))
        flags += [f"--shapes={file.path}" for file in [*shapes, axiom]]
        try:
            done = run(["validate", *flags, "--", *(str(file.path) for file in data)])
        except BiblintError as error:
            message = str(error).replace("--inference rules", "advanced=True").replace("--lenient", "lenient=True")
            raise BiblintError(message) from None
        if not done.stdout:  # the data has a syntax error
            raise BiblintError(said(done))
        warn(said(done))

        conforms = done.returncode == 0
        turtle = with_messages(done.stdout.decode())
        if conforms:
            turtle = turtle.replace("\n    sh:conforms false", "\n    sh:conforms true", 1)
        text = as_text(turtle, conforms)
        syntax = serialize_report_graph if isinstance(serialize_report_graph, str) else "turtle"
        if syntax == "turtle" and (serialize_report_graph or find_spec("rdflib") is None):
            return conforms, turtle.encode(), text
        graph = as_graph(turtle, data, shapes)
    return conforms, graph.serialize(format=syntax, encoding="utf-8") if serialize_report_graph else graph, text


def _flags(inference: str | None, advanced: bool | None, others: dict[str, object]) -> list[str]:
    for name, value in others.items():
        if name not in _NOT_HONOURED:
            raise TypeError(f"validate() has no argument {name!r}")
        if value:
            raise BiblintError(f"biblint cannot honour {name}={value!r}")
    if inference not in (None, "none", "rdfs"):
        raise BiblintError(f"biblint cannot honour inference={inference!r}: it has 'rdfs', and does no OWL reasoning")
    flags = ["--inference=rdfs"] if inference == "rdfs" else []
    return [*flags, "--inference=rules"] if advanced else flags
