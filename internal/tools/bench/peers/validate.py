"""Validates with one of the engines that have a Python package, by the fastest way that it documents.

usage: validate.py ENGINE SHAPES DATA [rdfs|rules]. It prints the W3C report in Turtle.
"""

import sys
from collections.abc import Callable
from pathlib import Path

SH = "http://www.w3.org/ns/shacl#"


def require(inference: str, *offered: str) -> None:
    if inference not in ("none", *offered):
        sys.exit(f"it has no {inference} inference")


def with_shacl(shapes: str, data: str, inference: str) -> str:
    import shacl

    require(inference, "rdfs")
    return str(shacl.Shapes.from_file(shapes).validate_file(data, inference=inference).turtle)


def with_shacl_rust(shapes: str, data: str, inference: str) -> str:
    import shacl_rust

    require(inference)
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


def with_pyshacl_turbo(shapes: str, data: str, inference: str) -> str:
    import pyshacl_turbo
    import rdflib_turbo

    syntax = {".nt": "nt", ".ttl": "turtle", ".rdf": "xml"}[Path(data).suffix]
    dataset = rdflib_turbo.Dataset().parse(data, format=syntax)
    entailment = "rdfs" if inference == "rdfs" else None
    has_rules = inference == "rules"
    _, report, _ = pyshacl_turbo.validate(dataset, shacl_graph=shapes, inference=entailment, advanced=has_rules)
    return str(report.serialize(format="nt"))


def with_pyrudof(shapes: str, data: str, inference: str) -> str:
    import pyrudof

    require(inference)
    engine = pyrudof.Rudof(pyrudof.RudofConfig())
    syntax = {".nt": "NTriples", ".ttl": "Turtle", ".rdf": "RdfXml"}[Path(data).suffix]
    engine.read_data(Path(data), getattr(pyrudof.RDFFormat, syntax))
    engine.read_shacl(Path(shapes))
    engine.validate_shacl()
    return str(engine.serialize_shacl_validation_results(pyrudof.ResultShaclValidationFormat.NTriples))


def with_purrdf(shapes: str, data: str, inference: str) -> str:
    import purrdf

    shapes_text = Path(shapes).read_text("utf-8")
    compiled = purrdf.shapes.Shapes(shapes_text)
    if data.endswith(".nt"):
        lines = Path(data).read_text("utf-8")
    else:
        store = purrdf.Store()
        syntax = purrdf.RdfFormat.TURTLE if data.endswith(".ttl") else purrdf.RdfFormat.RDF_XML
        store.bulk_load(path=data, format=syntax)
        if inference == "none":
            return str(compiled.validate_store(store).to_ntriples())
        lines = store.dump(format=purrdf.RdfFormat.N_QUADS).decode()
    no_limits = {"max_stored_facts": 10**9, "max_join_steps": 10**12}
    if inference == "rdfs":
        lines, _ = purrdf.entail.materialize_nt(lines, "rdfs", "", [], [], **no_limits)
    if inference == "rules":
        lines = purrdf.shapes.entail(shapes_text, lines, **no_limits)["ntriples"]
    return str(compiled.validate_nt(lines).to_ntriples())


def with_pyshifty(shapes: str, data: str, inference: str) -> str:
    import shifty

    require(inference, "rules")
    _, report, _ = shifty.validate(Path(data), Path(shapes), infer=inference == "rules", sort_results=False)
    return str(report.serialize(format="nt"))


ENGINES: dict[str, Callable[[str, str, str], str]] = {
    "purrdf": with_purrdf,
    "pyshifty": with_pyshifty,
    "pyrudof": with_pyrudof,
    "pyshacl-turbo": with_pyshacl_turbo,
    "shacl": with_shacl,
    "shacl-rust": with_shacl_rust,
}

if __name__ == "__main__":
    engine, shapes, data, inference = [*sys.argv[1:], "none"][:4]
    sys.stdout.write(ENGINES[engine](shapes, data, inference))
