"""What crosswalk writes has no error in the eyes of `validate`."""

import pytest

import crosswalk
from crosswalk.validation import validate
from tests.support import SHARED, codes, needs_shared

SYNTAXES = ("turtle", "ntriples", "rdfxml", "jsonld", "oai_dc")


@needs_shared
@pytest.mark.parametrize(("folder", "step"), [("xml", 3), ("json", 9), ("official-4.7", 1)])
def test_converted_real_records(folder, step):
    converted = 0
    for number, path in enumerate(sorted((SHARED / "targets/samples" / folder).iterdir())[::step]):
        try:
            record = crosswalk.load(path, source="datacite")
            results = [record.to_datacite(), record.to_ome()]
        except crosswalk.RecordError:
            continue
        converted += 1
        for result in (*results, record.to_dublin_core(format=SYNTAXES[number % 5])):
            findings = validate(result.text.encode()).findings
            assert codes(findings, "error") == [], (path.name, findings)
    assert converted > 15
