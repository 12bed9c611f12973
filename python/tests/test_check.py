"""These run against the installed wheel; see python/test."""

import json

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
