"""Made-up records."""

import json
from pathlib import Path

JOURNAL = Path("crosswalk-mint.journal")
URL = "https://example.org/{doi}"


def dataset(title="Soil moisture of the Testfield", creator="Testperson, Ada", **more):
    return {
        "titles": [{"title": title}],
        "creators": [{"name": creator}],
        "publisher": "Example Archive",
        "publicationYear": 2024,
        "types": {"resourceTypeGeneral": "Dataset"},
    } | more


def unrelated():
    return dataset("Bird song at dawn", "Beispiel, Bo")


def save(name, *records):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(map(json.dumps, records)))
    return name


def table(*rows, name="rows.csv", mapping="ours"):
    """Rows of ID, title and creator, with a mapping for them. Returns the command's arguments."""
    folder = Path(mapping)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "mapping.toml").write_text(
        'format_version = 1\n[constants]\npublisher.name = "Example Archive"\n'
        'publicationYear = "2024"\ntypes.resourceTypeGeneral = "Dataset"\n'
    )
    (folder / "fields.csv").write_text(
        "field,datacite,note\nID,none,ours\nTitle,titles[].title,\nCreator,creators[].name,\n"
        "Subject,private,a participant\n"
    )
    lines = ["ID,Title,Creator", *(",".join(map(str, row)) for row in rows)]
    Path(name).write_text("\n".join(lines) + "\n")
    return name, "--from", mapping
