"""Validates with one of the engines that have a Python package, by the fastest way that it documents.

usage: validate.py ENGINE SHAPES DATA. It prints the W3C report in Turtle.
"""

import sys
from collections.abc import Callable
from pathlib import Path

SH = "http://www.w3.org/ns/shacl#"


def with_shacl(shapes: str, data: str) -> str:
    import shacl

    return str(shacl.Shapes.from_file(shapes).validate_file(data).turtle)


def with_shacl_rust(shapes: str, data: str) -> str:
    import shacl_rust

    report = shacl_rust.validate_file(data, shapes, experimental_index=True)
    names = {
        "focusNode": "focusNode",
        "value": "value",
        "severity": "resultSeverity",
        "sourceConstraintComponent": "sourceConstraintComponent",
    }
    lines = [f"@prefix sh: <{SH}> . _:report sh:conforms {str(report['conforms']).lower()} ."]
    for result in report["results"]:
        pairs = [f"sh:{name} {result[key]}" for key, name in names.items() if result.get(key)]
        if path := result.get("resultPath"):
            is_plain = path.startswith("<") and path.count("<") == 1 and path.endswith(">")
            pairs.append(f"sh:resultPath {path if is_plain else '[]'}")
        lines.append(f"_:report sh:result [ {' ; '.join(pairs)} ] .")
    return "\n".join(lines)


def with_pyshacl_turbo(shapes: str, data: str) -> str:
    import pyshacl_turbo
    import rdflib_turbo

    dataset = rdflib_turbo.Dataset().parse(data, format="nt" if data.endswith(".nt") else "turtle")
    _, report, _ = pyshacl_turbo.validate(dataset, shacl_graph=shapes)
    return str(report.serialize(format="nt"))


def with_pyrudof(shapes: str, data: str) -> str:
    import pyrudof

    engine = pyrudof.Rudof(pyrudof.RudofConfig())
    engine.read_data(Path(data), pyrudof.RDFFormat.NTriples if data.endswith(".nt") else pyrudof.RDFFormat.Turtle)
    engine.read_shacl(Path(shapes))
    engine.validate_shacl()
    return str(engine.serialize_shacl_validation_results(pyrudof.ResultShaclValidationFormat.NTriples))


ENGINES: dict[str, Callable[[str, str], str]] = {
    "pyrudof": with_pyrudof,
    "pyshacl-turbo": with_pyshacl_turbo,
    "shacl": with_shacl,
    "shacl-rust": with_shacl_rust,
}

if __name__ == "__main__":
    sys.stdout.write(ENGINES[sys.argv[1]](sys.argv[2], sys.argv[3]))
