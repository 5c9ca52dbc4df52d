"""DataCite's schema versions and controlled lists."""

import tomli

from crosswalk.resources import XSD

VERSIONS = ("4.4", "4.5", "4.6", "4.7")
LATEST = VERSIONS[-1]

#: For each controlled list, its values and the version that added each.
VOCABULARIES: dict[str, dict[str, str]] = {
    name: {value: version for version, values in added.items() for value in values}
    for name, added in tomli.loads((XSD / "datacite-vocabularies.toml").read_text("utf-8")).items()
}
