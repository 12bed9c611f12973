"""One script runs with pySHACL's validate and with biblint's."""

import io
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pyshacl
import pytest
import rdflib
from rdflib import SH

import biblint

PREFIXES = f"@prefix sh: <{SH}> . @prefix rdfs: <{rdflib.RDFS}> . @prefix : <urn:x:> .\n"
DATA = PREFIXES + ':a :printed "x\\n    ]" ; :part [ :n 1 ] , [ :n "_:b1" ] . :b a :Book .'
ONTOLOGY = PREFIXES + ":printed rdfs:subPropertyOf :made . :made rdfs:domain :Book . :Book rdfs:subClassOf :Thing ."
SHAPES = f"""{PREFIXES}
:Thing a sh:NodeShape ; sh:targetClass :Thing ;
    sh:property [ sh:path :made ; sh:minLength 9 ; sh:severity sh:Warning ] .
:Part a sh:NodeShape ; sh:targetObjectsOf :part ; sh:property [ sh:path :n ; sh:in ( 1 ) ; sh:severity sh:Info ] ."""
RULE = """:Rule a sh:NodeShape ; sh:targetClass :Book ;
    sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :made ; sh:object "late" ] ."""


def outcome(validate, data, keeps_blanks=False, **arguments):
    conforms, report, text = validate(data, **arguments)

    def shown(result, name):
        value = report.value(result, name)
        return "[]" if isinstance(value, rdflib.BNode) and not keeps_blanks else value

    names = [SH.focusNode, SH.resultPath, SH.value, SH.sourceShape, SH.sourceConstraintComponent, SH.resultSeverity]
    results = list(report.objects(None, SH.result))
    assert all(report.value(result, SH.resultMessage) for result in results)
    found = Counter(tuple(shown(result, name) for name in names) for result in results)
    return conforms, next(report.objects(None, SH.conforms)).value, text.splitlines()[:3], found


def graph(text):
    return rdflib.Graph().parse(data=text, format="turtle")


@pytest.mark.parametrize(
    ("arguments", "conforms", "count"),
    [
        ({}, False, 1),
        ({"allow_infos": True, "inference": "none", "abort_on_first": False, "meta_shacl": False}, True, 1),
        ({"allow_infos": True, "inference": "rdfs"}, False, 2),
        ({"allow_warnings": True, "inference": "rdfs"}, True, 2),
        ({"advanced": True}, False, 2),
        ({"advanced": True, "inference": "rdfs"}, False, 4),
    ],
)
def test_graphs(arguments, conforms, count):
    data = graph(DATA)
    shapes = graph(SHAPES + RULE * ("advanced" in arguments))
    ours = outcome(biblint.validate, data, True, shacl_graph=shapes, ont_graph=graph(ONTOLOGY), **arguments)
    assert ours == outcome(pyshacl.validate, data, True, shacl_graph=shapes, ont_graph=graph(ONTOLOGY), **arguments)
    assert (ours[0], sum(ours[3].values())) == (conforms, count)


def test_an_owl_class_as_a_shape_and_a_query_with_the_graphs_prefixes():
    query = '[ sh:select "SELECT $this { FILTER NOT EXISTS { $this :printed [] } }" ]'
    shapes = graph(f"{PREFIXES} :Book a <{rdflib.OWL.Class}> , sh:NodeShape ; sh:sparql {query} .")
    with pytest.warns(biblint.BiblintWarning, match="own prefixes"):
        _, report, _ = biblint.validate(DATA, shacl_graph=shapes)
    assert list(report.objects(None, SH.focusNode)) == [rdflib.URIRef("urn:x:b")]


def test_paths_texts_and_files(tmp_path):
    path = tmp_path / "a b.txt"
    path.write_text(DATA)
    as_xml = graph(SHAPES).serialize(format="xml")
    expected = outcome(pyshacl.validate, DATA, shacl_graph=SHAPES)
    for data in [DATA, DATA.encode(), io.StringIO(DATA), str(path), path, path.as_uri(), [DATA, ""]]:
        assert outcome(biblint.validate, data, shacl_graph=as_xml, data_graph_format="turtle") == expected
    assert outcome(biblint.validate, DATA + SHAPES) == expected
    for syntax in [True, "nt"]:
        _, report, _ = biblint.validate(DATA, shacl_graph=SHAPES, serialize_report_graph=syntax)
        assert (None, SH.value, rdflib.Literal("_:b1")) in graph(report)


@pytest.mark.parametrize(
    ("data", "arguments", "message"),
    [
        (DATA, {"inference": "owlrl"}, "OWL"),
        (DATA, {"js": True}, "js=True"),
        (DATA, {"abort_on_first": True}, "abort_on_first"),
        (DATA, {"data_graph_format": "hext"}, "hext"),
        (DATA, {"shacl_graph": SHAPES + RULE}, "advanced=True"),
        (DATA + " :c :d", {}, "syntax"),
        ("absent.ttl", {}, "absent.ttl"),
        ("https://library.example/a", {}, "does not fetch"),
    ],
)
def test_what_cannot_be_done_raises(data, arguments, message):
    with pytest.raises(biblint.BiblintError, match=message):
        biblint.validate(data, **{"shacl_graph": SHAPES, **arguments})


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("inference", [None, "rdfs"])
def test_published_profiles(inference):
    if "BIBLINT_TESTDATA" not in os.environ:
        pytest.skip("BIBLINT_TESTDATA is not set")
    top = Path(os.environ["BIBLINT_TESTDATA"])
    tables = [f"--shapes={path}" for path in top.glob("profiles/big/Monograph_*.tsv")]
    shapes = graph(
        subprocess.check_output([Path(sys.executable).with_name("biblint"), "shapes", "--profile=none", *tables])
    )
    ontology = rdflib.Graph().parse(top / "ontologies/bibframe-2.6.rdf") if inference else None
    count = 0
    for path in sorted(top.glob("records/loc/monograph/*.rdf"))[:4]:
        data = rdflib.Graph().parse(path, format="xml")
        ours = outcome(biblint.validate, data, True, shacl_graph=shapes, ont_graph=ontology, inference=inference)
        assert ours == outcome(
            pyshacl.validate, data, True, shacl_graph=shapes, ont_graph=ontology, inference=inference
        )
        count += len(ours[3])
    assert count > 0
