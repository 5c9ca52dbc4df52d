import pytest
from lxml import etree

from crosswalk import schemas
from crosswalk.writers.ome import cells, write
from tests.ome.records import entries, read, record
from tests.support import codes


@pytest.mark.parametrize(
    ("place", "value", "written", "annotated"),
    [
        ("Microscope.Type", "inverted", "Inverted", False),
        ("Microscope.Type", "Two Photon", "Other", True),
        ("Microscope.Type", "other", "Other", False),
        ("Microscope.Model", "Testscope 3", "Testscope 3", False),
        ("Objective.Immersion", "Water dipping", "WaterDipping", False),
        ("Objective.Immersion", "DBE/Air", "Other", True),
        ("Objective.LensNA", "0.8", "0.8", False),
        ("Objective.LensNA", "NA 1.05", "1.05", False),
        ("Objective.LensNA", "0.8, 1.0", None, True),
        ("Objective.NominalMagnification", "20X", "20", False),
        ("Objective.NominalMagnification", "2.5 \u00d7", "2.5", False),
        ("Objective.NominalMagnification", "10x/20x", None, True),
        ("Objective.NominalMagnification", "0", None, True),
        ("Detector.Type", "scmos", "Other", True),
        ("Detector.Type", "EM-CCD", "EMCCD", False),
        ("Laser.Type", "Solid state", "SolidState", False),
        ("Laser.Wavelength", "925nm", "925", False),
        ("Laser.Wavelength", "488", "488", False),
        ("Laser.Wavelength", "447-593nm", None, True),
        ("Laser.Wavelength", "400\u2013850 nm", None, True),
        ("Laser.Wavelength", "488,561", None, True),
        ("Laser.Wavelength", "0.92", None, True),
    ],
)
def test_source_text_in_an_attribute(place, value, written, annotated):
    tag, name = place.split(".")
    metadata = record((place, value))
    result = write(metadata)
    found = etree.fromstring(result.text.encode()).iter(f"{{*}}{tag}")
    assert [element.get(name) for element in found] == ([written] if written else [])
    assert entries(read(metadata).instruments[0]) == [(f"{tag} {name}", value)] * annotated
    assert codes(result.findings, "info", "warning") == ["ome-annotated"] * annotated


def test_instruments_stay_apart_unless_identical():
    models = enumerate(["A", "B", "A"])
    ome = read(record(*(("Objective.Model", model, position) for position, model in models)))
    assert [i.objectives[0].model for i in ome.instruments] == ["A", "B"]


def test_a_second_value_for_an_attribute_is_annotated():
    (instrument,) = read(record(("Detector.Type", "PMT"), ("Detector.Type", "CCD"))).instruments
    assert instrument.detectors[0].type.value == "PMT"
    assert entries(instrument) == [("Detector Type", "CCD")]


def test_two_rows_that_share_a_value_both_keep_it():
    rows = [("X", "1", 0), ("Y", "2", 0), ("X", "1", 1), ("Y", "3", 1)]
    (dataset,) = read(record(*((f"Dataset[{key}]", *rest) for key, *rest in rows))).datasets
    assert entries(dataset)[-4:] == [row[:2] for row in rows]


def test_an_experiment_has_several_types():
    types = [("Experiment.Type", value) for value in ("cell morphology", "fish", "fMOST")]
    ome = read(record(*types, ("Experiment.Description", "Sliced."), ("Experiment[Stain]", "DAPI")))
    (experiment,) = ome.experiments
    assert [kind.value for kind in experiment.type] == ["Other", "FISH"]
    assert experiment.description == "Sliced."
    assert entries(ome.datasets[0])[-3:] == [
        ("Experiment Type", "cell morphology"),
        ("Experiment Type", "fMOST"),
        ("Stain", "DAPI"),
    ]


@pytest.mark.parametrize("place", cells.CHOICES)
def test_the_closed_lists_are_the_xsds(place):
    tag, name = place.split(".")
    xsd = etree.parse(schemas.load("ome-2016-06").path)
    listed = xsd.xpath(f"/*/*[@name='{tag}']//*[@name='{name}']//@value")
    assert [*cells.CHOICES[place].split(), "Other"] == listed
