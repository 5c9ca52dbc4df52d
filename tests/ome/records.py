"""Made-up records, and ways to read what is written from them."""

from collections import deque

import ome_types

from crosswalk.model.metadata import Extra, Metadata
from crosswalk.writers.ome import write

NAMESPACE = "http://www.openmicroscopy.org/Schemas/OME/2016-06"
ORCID = "https://orcid.org/0000-0002-1825-0097"
OTHER_ORCID = "https://orcid.org/0000-0001-5109-3700"
ROR = "https://ror.org/0abcdef12"

# ome-types resolves references weakly, so the latest documents are kept.
_ALIVE = deque(maxlen=4)


def person(given="Ada", family="Testperson", *, orcid=None, at=None, role=None):
    entry = {"name": f"{family}, {given}", "givenName": given, "familyName": family}
    if orcid:
        entry["nameIdentifiers"] = identified(orcid)
    if at:
        entry["affiliation"] = [{"name": at}]
    return entry | ({"contributorType": role} if role else {})


def identified(identifier, scheme="ORCID"):
    return [{"nameIdentifier": identifier, "nameIdentifierScheme": scheme}]


def record(*extras, **properties):
    """Each extra is a place, a value and, if wanted, a position and an owner."""
    required = {"titles": [{"title": "Tides"}], "creators": [person()]}
    listed = [Extra(place, value, "field", *rest) for place, value, *rest in extras]
    return Metadata(required | properties, listed)


def full():
    return record(
        ("Microscope.Type", "Two Photon"),
        ("Objective.NominalMagnification", "20X"),
        ("Detector.Type", "PMT"),
        ("Laser.Wavelength", "925nm"),
        ("Experiment.Type", "cell morphology"),
        doi="10.1234/abc",
        creators=[person(orcid=ORCID, at="Exampleton University"), person("Bo", "Exämple")],
        contributors=[
            person(orcid=ORCID, role="ProjectLeader"),
            {"name": "Marsh Lab", "nameType": "Organizational", "contributorType": "ResearchGroup"},
        ],
        descriptions=[{"description": "Cut at 5 µm.\nSalt & silt.", "descriptionType": "Abstract"}],
        rightsList=[{"rights": "Free to all"}],
    )


def read(metadata, **options):
    """The output as an independent reader sees it."""
    _ALIVE.append(ome_types.from_xml(write(metadata, **options).text, validate=True))
    return _ALIVE[-1]


def entries(element):
    return [(m.k, m.value) for link in element.annotation_refs for m in link.ref.value.ms]


def document(content="", attributes=""):
    return f'<OME xmlns="{NAMESPACE}"{attributes}>{content}</OME>'.encode()


def image(content="", pixels="", name="Image:0"):
    sizes = " ".join(f'Size{axis}="1"' for axis in "XYZCT")
    return (
        f'<Image ID="{name}"><Pixels ID="Pixels:{name}" DimensionOrder="XYZCT" Type="uint8" '
        f"{sizes}>{pixels}<MetadataOnly/></Pixels>{content}</Image>"
    )
