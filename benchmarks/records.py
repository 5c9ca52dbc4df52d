"""Made-up records of about 4 KB with five creators, each different from all others.

No title, abstract, ORCID iD or award is shared. Institutions, funders and keywords come from
pools, as they do in an archive. `python -m benchmarks.records datacite 1000` prints JSON Lines.
"""

import sys
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

import orjson

Record = dict[str, Any]

_SYLLABLES = [start + end for start in "bdfgklmnprstvz" for end in ("a", "e", "i", "o", "un", "ar")]
_pools = Random(0)


def _word(random: Random) -> str:
    return "".join(random.choices(_SYLLABLES, k=random.randint(1, 4)))


def _ror(random: Random) -> str:
    number = random.randrange(32**6)
    digits = "".join("0123456789abcdefghjkmnpqrstvwxyz"[number >> 5 * n & 31] for n in range(6))
    return f"https://ror.org/0{digits[::-1]}{98 - number * 100 % 97:02}"


def _orcid(random: Random) -> str:
    digits = f"{random.randrange(15_000_000, 35_000_000):015}"
    total = 0
    for digit in digits:
        total = (total + int(digit)) * 2
    digits += "0123456789X"[(12 - total % 11) % 11]
    return "-".join(digits[n : n + 4] for n in range(0, 16, 4))


_WORDS = [_word(_pools) for _ in range(20_000)] + ["&", "<5", "µm", "café", "°C"] * 20
_NAMES = [(_word(_pools) + _word(_pools)).title() for _ in range(50_000)]
_NAMES += [f"{name}ová" for name in _NAMES[:2_000]]
_INSTITUTIONS = [(f"University of {name}", _ror(_pools)) for name in _NAMES[:5_000]]
_FUNDERS = [(f"{name} Research Council", _ror(_pools)) for name in _NAMES[5_000:5_500]]


def _text(random: Random, words: int) -> str:
    return " ".join([random.choice(_NAMES), *random.choices(_WORDS, k=words - 1)])


def _date(random: Random) -> str:
    return f"{random.randint(2005, 2025)}-{random.randint(1, 12):02}-{random.randint(1, 28):02}"


def _creator(random: Random) -> Record:
    given, family = random.choices(_NAMES, k=2)
    institution, ror = random.choice(_INSTITUTIONS)
    orcid = {
        "nameIdentifier": f"https://orcid.org/{_orcid(random)}",
        "nameIdentifierScheme": "ORCID",
        "schemeUri": "https://orcid.org",
    }
    return {
        "name": f"{family}, {given}",
        "nameType": "Personal",
        "givenName": given,
        "familyName": family,
        "nameIdentifiers": [orcid] if random.random() < 0.8 else [],
        "affiliation": [
            {
                "name": institution,
                "affiliationIdentifier": ror,
                "affiliationIdentifierScheme": "ROR",
            }
        ],
    }


def datacite(random: Random, number: int) -> Record:
    issued = _date(random)
    funder, ror = random.choice(_FUNDERS)
    return {
        "doi": f"10.1234/made-up.{random.getrandbits(24):06x}{number}",
        "creators": [_creator(random) for _ in range(5)],
        "titles": [{"title": _text(random, random.randint(6, 16))}],
        "publisher": {"name": "Made-up Data Archive"},
        "publicationYear": issued[:4],
        "types": {"resourceTypeGeneral": "Dataset", "resourceType": "dataset"},
        "subjects": [{"subject": _text(random, 2)} for _ in range(random.randint(3, 6))],
        "dates": [{"date": issued, "dateType": "Issued"}],
        "language": "en",
        "relatedIdentifiers": [
            {
                "relatedIdentifier": f"10.1234/article.{random.getrandbits(40):x}",
                "relatedIdentifierType": "DOI",
                "relationType": random.choice(["IsCitedBy", "IsSupplementTo", "References"]),
            }
            for _ in range(random.randint(1, 2))
        ],
        "sizes": [f"{random.randrange(10**10)} bytes"],
        "version": str(random.randint(1, 9)),
        "rightsList": [
            {
                "rights": "Creative Commons Zero v1.0 Universal",
                "rightsUri": "https://creativecommons.org/publicdomain/zero/1.0/legalcode",
            }
        ],
        "descriptions": [
            {"description": _text(random, random.randint(130, 210)), "descriptionType": "Abstract"}
        ],
        "fundingReferences": [
            {
                "funderName": funder,
                "funderIdentifier": ror,
                "funderIdentifierType": "ROR",
                "awardNumber": f"GR-{random.randrange(10**8)}",
            }
        ],
        "schemaVersion": "http://datacite.org/schema/kernel-4",
    }


def _author(random: Random, order: int) -> Record:
    given, family = random.choices(_NAMES, k=2)
    institution, ror = random.choice(_INSTITUTIONS)
    return {
        "firstName": given,
        "lastName": family,
        "email": f"person{random.randrange(10**8)}@example.org",
        "affiliation": institution,
        "affiliationROR": ror,
        "order": order,
    } | ({"orcid": _orcid(random)} if random.random() < 0.8 else {})


def dryad(random: Random, number: int) -> Record:
    funder, ror = random.choice(_FUNDERS)
    paragraphs = (_text(random, random.randint(70, 130)) for _ in range(4))
    html = [f"<p>{text.replace('&', '&amp;').replace('<', '&lt;')}</p>" for text in paragraphs]
    return {
        "identifier": f"doi:10.1234/dryad.{random.getrandbits(24):06x}{number}",
        "id": number,
        "storageSize": random.randrange(10**10),
        "title": _text(random, random.randint(6, 16)),
        "authors": [_author(random, order) for order in range(5)],
        "abstract": "\n".join(html[:2]),
        "methods": "\n".join(html[2:]),
        "keywords": [_text(random, 2) for _ in range(random.randint(3, 6))],
        "funders": [
            {
                "organization": funder,
                "identifierType": "ror",
                "identifier": ror,
                "awardNumber": f"GR-{random.randrange(10**8)}",
            }
        ],
        "relatedWorks": [
            {
                "relationship": random.choice(["primary_article", "software", "dataset"]),
                "identifierType": "DOI",
                "identifier": f"https://doi.org/10.1234/article.{random.getrandbits(40):x}",
            }
            for _ in range(random.randint(1, 2))
        ],
        "versionNumber": random.randint(1, 9),
        "curationStatus": "Published",
        "publicationDate": _date(random),
        "lastModificationDate": _date(random),
        "visibility": "public",
        "license": "https://spdx.org/licenses/CC0-1.0.html",
    }


SOURCES: dict[str, Callable[[Random, int], Record]] = {"datacite": datacite, "dryad": dryad}


def lines(source: str, count: int, *, seed: int = 1) -> Iterator[bytes]:
    random = Random(seed)
    for number in range(count):
        yield orjson.dumps(SOURCES[source](random, number), option=orjson.OPT_APPEND_NEWLINE)


if __name__ == "__main__":
    sys.stdout.buffer.writelines(lines(sys.argv[1], int(sys.argv[2])))
