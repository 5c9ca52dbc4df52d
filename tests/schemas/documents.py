"""Made-up documents, and seeded mutations of real ones."""

import copy

from lxml import etree

from crosswalk.model.vocabularies import VOCABULARIES

_MANDATORY = {
    "identifier": '<identifier identifierType="DOI">10.1234/abcd</identifier>',
    "creators": "<creators><creator><creatorName>Testperson</creatorName></creator></creators>",
    "titles": "<titles><title>A made-up study</title></titles>",
    "publisher": "<publisher>Example Archive</publisher>",
    "publicationYear": "<publicationYear>2020</publicationYear>",
    "resourceType": '<resourceType resourceTypeGeneral="Dataset"/>',
}


def datacite(*lines, version=None):
    """A clean record with these lines from line 2 on, in place of its own of the same name."""
    own = [xml for name, xml in _MANDATORY.items() if not any(_is(name, line) for line in lines)]
    location = version and (
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation='
        f'"http://datacite.org/schema/kernel-4 https://example.org/kernel-{version}/metadata.xsd"'
    )
    start = f'<resource xmlns="http://datacite.org/schema/kernel-4"{location or ""}>'
    return "\n".join([start, *lines, *own, "</resource>"]).encode()


def _is(name, line):
    return line.startswith((f"<{name}>", f"<{name} ", f"<{name}/"))


def oai_dc(*lines):
    start = (
        '<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/"'
        ' xmlns:dc="http://purl.org/dc/elements/1.1/">'
    )
    return "\n".join([start, *lines, "</o:dc>"]).encode()


def ome(*lines):
    start = '<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">'
    return "\n".join([start, *lines, "</OME>"]).encode()


_XML = "{http://www.w3.org/XML/1998/namespace}"
_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
ODD_VALUES = (
    *("", " ", "x y", "2020", " 2020 ", "20201", "\u0662\u0660\u0662\u0660", "en", "en_US", "90"),
    *("-90.5", "180", "181", "-181", "1e-05", "NaN", "a%b", "12: a", "http://a/?b&c#d", "a&b#c#d"),
)
_LISTED = sorted({value for values in VOCABULARIES.values() for value in values})
_ATTRIBUTES = (f"{_XML}lang", f"{_XML}space", f"{_XML}base", f"{_XSI}nil", "invented")


def mutated(root, rng, tags, attributes):
    """A copy with one random change, drawing on these element and attribute names."""
    root = copy.deepcopy(root)
    elements = list(root.iterdescendants("*"))
    element, other = rng.choice(elements), rng.choice(elements)
    value = rng.choice(rng.choice((ODD_VALUES, _LISTED)))
    match rng.randrange(13):
        case 0:
            element.getparent().remove(element)
        case 1:
            element.addnext(copy.deepcopy(element))
        case 2:
            element.getparent().insert(0, element)
        case 3:
            element.append(copy.deepcopy(other))
        case 4:
            element.tag = rng.choice(tags)
        case 5:
            element.text = value
        case 6:
            element[:] = []
        case 7:
            element.set(rng.choice((*attributes, *_ATTRIBUTES)), value)
        case 8 if element.attrib:
            del element.attrib[rng.choice(element.keys())]
        case 9 | 10 if element.attrib:
            element.set(rng.choice(element.keys()), value)
        case 11:
            element.set(f"{_XSI}type", rng.choice(("nameIdentifier", "affiliation", "point", "x")))
        case _:
            element.text = etree.CDATA(value)
    return etree.tostring(root)


def changed_everywhere(root):
    """For each distinct element and attribute: left out, repeated, moved, and given odd values."""
    tree, seen = root.getroottree(), set()
    for original in root.iterdescendants("*"):
        place = tuple(it.tag for it in (original, *original.iterancestors()))
        changes = {
            (place, "remove"): lambda it: it.getparent().remove(it),
            (place, "repeat"): lambda it: it.addnext(copy.deepcopy(it)),
            (place, "first"): lambda it: it.getparent().insert(0, it),
            (place, "hollow"): lambda it: it.__delitem__(slice(None)),
            (place, "child"): lambda it: it.append(it.makeelement("child")),
            (place, "lang"): lambda it: it.set(f"{_XML}lang", ""),
            (place, "invented"): lambda it: it.set("invented", "x"),
        }
        for value in ("", "91", "a%b"):
            changes[place, value] = lambda it, value=value: setattr(it, "text", value)
        for name in original.attrib:
            changes[place, name, None] = lambda it, name=name: it.attrib.pop(name)
            for value in ("x", "a%b"):
                changes[place, name, value] = lambda it, name=name, value=value: it.set(name, value)
        for key in [key for key in changes if key not in seen]:
            seen.add(key)
            clone = copy.deepcopy(root)
            changes[key](clone.xpath(tree.getpath(original))[0])
            yield etree.tostring(clone)
