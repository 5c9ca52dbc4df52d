"""oai_dc, and Dublin Core in the four RDF syntaxes."""

import json

import pytest
from rdflib.plugins.shared.jsonld import context

from crosswalk.validation import validate
from tests.schemas.documents import oai_dc
from tests.support import codes

DCTERMS = "http://purl.org/dc/terms/"
XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = f"@prefix d: <{DCTERMS}> . @prefix xsd: <{XSD}> ."

# Each has a misspelt term on line 3, an IRI as its title on line 4, and a vague date on line 5.
FAULTY = {
    "turtle": f"""{PREFIXES}
<urn:a> d:creator [ d:title "x" ] ;
  d:titel "x" ;
  d:title <urn:b> ;
  d:issued "spring" .""",
    "ntriples": f"""<urn:a> <{DCTERMS}creator> _:b .
# a comment
<urn:a> <{DCTERMS}titel> "x" .
<urn:a> <{DCTERMS}title> <urn:b> .
<urn:a> <{DCTERMS}issued> "spring" .""",
    "rdfxml": f"""<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="{DCTERMS}">
<r:Description r:about="urn:a">
<titel>x</titel>
<title r:resource="urn:b"/>
<issued>spring</issued>
</r:Description></r:RDF>""",
    "jsonld": f"""{{"@context": {{"d": "{DCTERMS}"}}, "d:abstract": "a \\"key\\": in text",
"@id": "urn:a", "d:creator": {{"d:title": "x"}},
"d:titel": "x",
"d:title": {{"@id": "urn:b"}},
"d:issued": "spring"}}""",
}


def found(source):
    return [(f.line, f.code) for f in validate(source).findings]


@pytest.mark.parametrize("kind", FAULTY)
def test_each_syntax_gives_the_same_findings(kind, tmp_path):
    path = tmp_path / ("record.nt" if kind == "ntriples" else "record")
    path.write_text(FAULTY[kind])
    result = validate(path)
    assert (result.ok, result.kind, result.schema) == (False, kind, None)
    assert found(path) == [(3, "unknown-term"), (4, "literal-expected"), (5, "doubtful-date")]
    assert "Did you mean dcterms:title?" in result.findings[0].message
    assert found(path.read_bytes()) == found(path)


@pytest.mark.parametrize("kind", FAULTY)
def test_a_document_cut_anywhere_gives_a_result(kind):
    data = FAULTY[kind].encode()
    passed = [data[:end] for end in range(len(data)) if validate(data[:end])]
    assert all(b" ." in part and b"titel" not in part for part in passed)  # whole statements
    assert "malformed" in codes(validate(data[:-5]).findings)


@pytest.mark.parametrize(
    ("statement", "code"),
    [
        ("d:type <http://purl.org/dc/dcmitype/Data>", "unknown-term"),
        ('d:Agent "x"', "unknown-term"),
        ('<https://purl.org/dc/terms/title> "x"', "unknown-term"),
        ('<http://purl.org/dc/elements/1.1/abstract> "x"', "unknown-term"),
        ("d:identifier []", "literal-expected"),
        ("d:license <https://example.org/a b>", "invalid-uri"),
        ('d:issued "2020"^^xsd:date', "invalid-date"),
        ('d:issued "2021-02-29"^^xsd:date', "invalid-date"),
        ('d:issued "2020-01-01"^^xsd:gYear', "invalid-date"),
        ('d:language "English"', "doubtful-language"),
        ('d:abstract ""', "empty-element"),
        ('d:issued "-0054-03-01"^^xsd:date', None),
        ('d:issued "2020-01-01T10:00:00Z"^^xsd:dateTime', None),
        ('d:creator "Testperson, Ada"; a d:BibliographicResource', None),
        ("<http://purl.org/dc/elements/1.1/title> <urn:b>", None),
    ],
)
def test_statements(statement, code):
    text = f'{PREFIXES}\n<> d:title "x" ;\n{statement} .'
    assert found(text.encode()) == ([(3, code)] if code else [])


def test_syntax_errors_have_their_line(tmp_path):
    assert found(f'{PREFIXES}\n\n<a> d:title "x" ;\n\n x:y "z" .'.encode()) == [(5, "malformed")]
    (path := tmp_path / "a.nt").write_text(f'<urn:a> a <urn:b> .\n_:a <{DCTERMS}title> "x" .\nx')
    assert found(path) == [(1, "malformed"), (3, "malformed")]


def test_rdf_about_something_else():
    assert found(b'<urn:a> <urn:b> "c" .') == [(None, "no-dublin-core")]


@pytest.mark.parametrize(
    "value",
    [
        "context.json",
        [{}, ["context.json"]],
        {"@import": "context.json"},
        {"@context": "context.json"},
        {"x": {"@id": "urn:x", "@context": "context.json"}},
    ],
)
@pytest.mark.parametrize("nested", [False, True])
def test_a_context_elsewhere_is_never_fetched(value, nested, monkeypatch):
    fetched = []
    monkeypatch.setattr(context, "source_to_json", fetched.append)
    node = {"@context": value, "x": {"@id": "urn:y"}}
    data = json.dumps({"@graph": [node]} if nested else node).replace("@con", "\\u0040con")
    assert (found(data.encode()), fetched) == ([(1, "remote-context")], [])


def test_rdfxml_with_entities_is_refused():
    data = '<!DOCTYPE r [<!ENTITY a "b">]>' + FAULTY["rdfxml"]
    assert codes(validate(data.encode()).findings) == ["dtd"]


def test_rdfxml_in_another_encoding():
    text = '<?xml version="1.0" encoding="Shift_JIS"?>' + FAULTY["rdfxml"].replace("spring", "春")
    assert "'春'" in validate(text.encode("shift_jis")).findings[-1].message


def test_deep_nesting_is_refused():
    assert found(b"<urn:a> <urn:b> " + b"[ <urn:b> " * 5000) == [(None, "over-limit")]


def test_oai_dc():
    clean = validate(oai_dc("<dc:title>x</dc:title>", "<dc:date>2020/2021</dc:date>"))
    assert clean == (True, "oai_dc", "oai_dc (built-in)", ())
    assert found(oai_dc()) == [(1, "no-dublin-core")]
    faulty = oai_dc("<dc:title/>", "<dc:abstract>x</dc:abstract>", "<dc:date>May</dc:date>")
    assert found(faulty) == [(2, "empty-element"), (3, "schema-violation"), (4, "doubtful-date")]
