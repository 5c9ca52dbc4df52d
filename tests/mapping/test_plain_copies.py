"""Most values are copied in one step. That must give just what the whole way through gives."""

from random import Random

import pytest

from crosswalk.mapping import field_values
from crosswalk.mapping.csv_tables import Field, FieldRow, TableRowPlace
from crosswalk.mapping.engine import Engine
from crosswalk.mapping.field_table import FieldTable
from crosswalk.readers.cells import BrokenCell, Digits
from crosswalk.values.text import PLACEHOLDERS

OUTER = ["a", "b", "c[]"]
TARGETS = ["version", "sizes[]", "formats[]", "doi", "key", "publicationYear", "private", "none"]
INNER = ["f[].a", "f[].b", "f[].c[]"]
INNER_TARGETS = [".funderName", ".awardNumber", ".awardTitle", ".awardUri", "sizes[]", "private"]
WHEN = ["", "", "", "a=x", "a!=x", "b", "!b"]
VIA = ["", "", "", "", "append(, )", "distinct", "split(;)", "only(DOI)", "digest", "single"]
TEXTS = ["x", " y  z ", "x;y", "", " ", "N/A", "2020", "10.1234/a", "\x01b", "https://example.org"]
OTHERS = [None, 0, 1.5, True, {}, {"#text": "t"}, Digits("7.0"), BrokenCell("#REF!")]


def table(random):
    def row(fields, targets):
        cells = (random.choice(each) for each in (fields, WHEN, VIA, targets))
        return dict(zip(("field", "when", "via", "datacite"), cells, strict=True))

    rows = [row(OUTER, TARGETS) for _ in range(4)]
    rows += [{"field": "f[]", "datacite": "fundingReferences[]"}]
    rows += [row(INNER, INNER_TARGETS) for _ in range(4)]
    rows = [FieldRow(TableRowPlace("made up", n), **cells) for n, cells in enumerate(rows, 2)]
    mistakes = []
    compiled = FieldTable(Field.tree(rows, mistakes), {}, PLACEHOLDERS, mistakes)
    return table(random) if mistakes else compiled


def source(random, *, inner=False):
    def value():
        return random.choice(TEXTS if random.random() < 0.85 else OTHERS)

    def values():
        return [value() for _ in range(random.randrange(3))]

    made = {key: values() if random.random() < 0.2 else value() for key in "ab"} | {"c": values()}
    return made if inner else made | {"f": [source(random, inner=True) for _ in range(2)]}


def outcomes(field_table, sources):
    runs = map(Engine(field_table).run, sources)
    return [(run.record, run.findings, run.fates, run.private) for run in runs]


@pytest.mark.parametrize("seed", range(2))
def test_a_plain_copy_gives_what_the_general_reader_gives(seed, monkeypatch):
    random = Random(seed)
    for _ in range(50):
        field_table, sources = table(random), [source(random) for _ in range(25)]
        copied = outcomes(field_table, sources)
        with monkeypatch.context() as patch:
            patch.setattr(field_values.Values, "plain_copy", lambda _: field_values.Copy())
            assert outcomes(field_table, sources) == copied
