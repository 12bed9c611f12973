"""These run against the installed wheel; see python/test."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib

import biblint

RECORD = '@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .\n<urn:ä> a bf:Work ; bf:date "19uu" .\n'


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "")


def test_a_file(tmp_path):
    (tmp_path / "-a b.ttl").write_text(RECORD, encoding="utf-8")
    [finding] = biblint.check("-a b.ttl")
    assert str(finding).startswith('-a b.ttl:2:29: warning: "19uu" is not an EDTF date')
    assert finding.focus == "urn:ä"
    assert finding.cause == "non-edtf-date: u for an unknown digit, as in 19uu"
    assert (finding.record.iri, finding.field) == ("urn:ä", "Work \u203a Date")
    assert finding.fix == biblint.Fix(True, (biblint.Edit(2, 30, 2, 34, "19XX"),))
    assert len(biblint.check(tmp_path)) == 1


@pytest.mark.parametrize("text", [RECORD, RECORD.encode("utf-16")])
def test_text(text):
    assert [finding.suggestion for finding in biblint.check(text=text)] == ["19XX"]


@pytest.mark.parametrize("kind", [rdflib.Graph, rdflib.Dataset])
def test_a_graph(kind):
    graph = kind()
    graph.parse(data=RECORD, format="turtle")
    assert [finding.rule for finding in biblint.check(graph, profile="strict", ignore="missing-title")] == [
        "non-edtf-date"
    ]


def test_shapes_and_contexts(tmp_path):
    (tmp_path / "ours.csv").write_text("target,propertyID,mandatory\nbf:Work,bf:titel,true")
    (tmp_path / "context.json").write_text('{"@context": {"@vocab": "http://id.loc.gov/ontologies/bibframe/"}}')
    url = "https://library.example/context"
    text = json.dumps({"@context": url, "@type": "Work"})
    with pytest.warns(biblint.BiblintWarning, match="did you mean bf:title"):
        [finding] = biblint.check(text=text, name="a.jsonld", shapes="ours.csv", contexts={url: "context.json"})
    assert finding.shape == biblint.Origin("ours.csv", 2)


def test_what_was_not_checked_raises(tmp_path):
    with pytest.raises(biblint.BiblintError, match=r"absent\.ttl"):
        biblint.check("absent.ttl")
    with pytest.raises(biblint.BiblintError, match="no file to check"):
        biblint.check(tmp_path)
    with pytest.raises(TypeError, match="text="):
        biblint.check(RECORD)


def test_a_graph_as_shapes_with_an_ontology():
    prefixes = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . "
    shapes = rdflib.Graph().parse(data=prefixes + "<urn:S> sh:targetClass <urn:Dated> ; sh:nodeKind sh:BlankNode .")
    date = "<http://id.loc.gov/ontologies/bibframe/date>"
    ontology = rdflib.Graph().parse(data=f"{prefixes}{date} rdfs:domain <urn:Dated> .")
    [finding] = biblint.check(text=RECORD, profile="none", shapes=shapes, ontology=[ontology], inference="rdfs")
    assert (finding.focus, finding.line) == ("urn:ä", 2)
    with pytest.raises(TypeError, match="shape"):
        biblint.check(text=RECORD, shape=shapes)


def test_fix(tmp_path):
    record = RECORD.replace("\n", "\r\n") + "<urn:ä> bf:subjcet <urn:b> ."
    assert biblint.fix(text=record) == record.replace("19uu", "19XX")
    assert biblint.fix(text=record.encode(), unsafe=True) == (
        record.replace("19uu", "19XX").replace("subjcet", "subject").encode()
    )
    (tmp_path / "a.ttl").write_bytes(record.encode())
    assert [finding.rule for finding in biblint.fix("a.ttl")] == ["term-typo"]
    assert b"19XX" in (tmp_path / "a.ttl").read_bytes()
    with pytest.raises(TypeError, match="serialize"):
        biblint.fix(rdflib.Graph())


def test_coverage(tmp_path):
    (tmp_path / "ours.csv").write_text("target,propertyID,mandatory\nbf:Work,bf:title,true")
    rows = biblint.coverage(text=RECORD, shapes="ours.csv")
    assert biblint.Use("bf:Work", "bf:title", 0, 0, 0, "required") in rows
    assert [(row.records, row.share) for row in rows if row.property == "bf:date"] == [(1, 1)]
    with pytest.raises(biblint.BiblintError):
        biblint.coverage(text=RECORD + "<urn:b> bf:date ;")


def test_one_version():
    program = Path(sys.executable).with_name("biblint")
    assert subprocess.check_output([program, "--version"], text=True) == f"biblint {biblint.__version__}\n"
