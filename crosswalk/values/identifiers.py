"""Persistent identifiers and URIs in their usual spellings, each brought to one form."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote, unquote

from crosswalk import codes, lazy
from crosswalk.findings import BadValue, quoted, unusable
from crosswalk.values.text import fold

_WEB = r"(?:https?://)?(?:www\.)?"
_DASH = "[-\u2010-\u2015\u2212 ]?"
_SIXTEEN = _DASH.join([r"(\d{4})"] * 3 + [r"(\d{3}[\dX])"])
_CROCKFORD = "0123456789abcdefghjkmnpqrstvwxyz"
_TO_BASE_32 = bytes.maketrans(_CROCKFORD.encode(), b"0123456789abcdefghijklmnopqrstuv")


class _Form(NamedTuple):
    name: str
    pattern: re.Pattern[str]


def _form(name: str, pattern: str) -> _Form:
    return _Form(name, lazy.regex(pattern, re.IGNORECASE | re.ASCII))


_DOI_PREFIX = (
    rf"{_WEB}(?:dx\.)?doi\.org/|(?:https?://)?hdl\.handle\.net/|hdl:"
    r"|(?:info:|urn:)?doi(?:[:/ ]|%3A) *"
)
# Each kind's name and pattern. A prefix may repeat: some exports put the resolver in front of a
# full address.
_DOI = _form("a DOI", rf"(?u:((?:{_DOI_PREFIX})*?)(10\.[0-9]{{4,9}}(?:\.[0-9]+)*(?:/|%2F)\S+))")
_SECOND_DOI = rf"(?i)[,;|](?:10\.[0-9]{{4,9}}(?:\.[0-9]+)*+(?:/|%2F)|https?://|{_DOI_PREFIX})"
#: Where an address's query or fragment starts. A SICI may end in the check character #.
_AFTER_DOI = r"(?i)\?|(?<!;2-)(?<!%3B2-)#|#(?=[^?#])"
_ORCID = _form("an ORCID iD", rf"(?:{_WEB}orcid\.org/|orcid(?: ?id)?:? *)*?{_SIXTEEN}/?")
_ISNI = _form("an ISNI", rf"(?:{_WEB}isni\.org/(?:isni/)?|isni:? *)*?{_SIXTEEN}/?")
_ROR = _form("a ROR ID", rf"(?:{_WEB}ror\.org/|ror:? *)*?(0[{_CROCKFORD}]{{6}})(\d\d)/?")
# Nearly all are written so, and these are quicker to compile and to match than the lenient forms.
_USUAL_ORCID = lazy.regex(r"https://orcid\.org/(?:[0-9]{4}-){3}[0-9]{3}[0-9X]")
_USUAL_ROR = lazy.regex(rf"https://ror\.org/(0[{_CROCKFORD}]{{6}})([0-9][0-9])")
_GRID = _form(
    "a GRID ID", rf"(?:{_WEB}grid\.ac/institutes/|grid: *)*(grid\.\d+\.[0-9a-f]{{1,2}})/?"
)
_RRID = _form(
    "an RRID",
    rf"(?:{_WEB}(?:scicrunch\.org/resolver|identifiers\.org|n2t\.net)/|rrid: *)*+"
    r"([A-Z]+[_:-][\w:.-]+)/?",
)
_FUNDER = _form(
    "a Crossref Funder ID", rf"(?:{_DOI_PREFIX}|10\.13039/|fundref: *)*([1-9]\d{{8,11}})/?"
)


def _match(form: _Form, value: str) -> re.Match[str]:
    if found := form.pattern.fullmatch(value):
        return found
    raise unusable(codes.BAD_IDENTIFIER, f"{quoted(value)} is not {form.name}")


def _bad_checksum(value: str, scheme: str) -> BadValue:
    fault = f"{quoted(value)} fails the {scheme} checksum"
    return unusable(codes.BAD_CHECKSUM, fault)


def _passes_mod_11_2(digits: str) -> bool:
    # ISO 7064 weighs the digits by powers of 2, and modulo 11 those are the powers of 13.
    return int(digits.replace("X", "a"), 13) % 11 == 1


def doi(value: str) -> str:
    """A bare DOI, in the case that it was written in."""
    prefix, name = _match(_DOI, value).groups()
    if ("," in name or ";" in name or "|" in name) and re.search(_SECOND_DOI, name):
        fault = f"{quoted(value)} is more than one DOI"
        raise unusable(codes.BAD_IDENTIFIER, fault, remedy="Give each as a value of its own.")
    is_address = "/" in prefix
    if is_address and ("?" in name or "#" in name):  # a bare DOI may really hold them
        name = re.split(_AFTER_DOI, name, maxsplit=1)[0]
    if "%" in name and (is_address or "/" not in name):
        name = unquote(name)
    if not name.partition("/")[2] or not name.isprintable() or " " in name:
        raise unusable(codes.BAD_IDENTIFIER, f"{quoted(value)} is not a DOI")
    return name


def doi_url(name: str) -> str:
    """The https address of a bare DOI."""
    return "https://doi.org/" + quote(name, safe="/:;()@!$&'*,=")


def orcid(value: str) -> str:
    """An ORCID iD as its https address."""
    address = value
    if not _USUAL_ORCID.fullmatch(value):
        address = "https://orcid.org/" + "-".join(_match(_ORCID, value).groups()).upper()
    if not _passes_mod_11_2(address[-19:].replace("-", "")):
        raise _bad_checksum(value, "ORCID")
    return address


def isni(value: str) -> str:
    """An ISNI as its https address."""
    digits = "".join(_match(_ISNI, value).groups()).upper()
    if not _passes_mod_11_2(digits):
        raise _bad_checksum(value, "ISNI")
    return "https://isni.org/isni/" + digits


@lru_cache(maxsize=8192)  # an archive's institutions recur
def ror(value: str) -> str:
    """A ROR ID as its https address."""
    body, check = (_USUAL_ROR.fullmatch(value) or _match(_ROR, value)).groups()
    body = body.lower()
    if 98 - int(body.encode().translate(_TO_BASE_32), 32) * 100 % 97 != int(check):
        raise _bad_checksum(value, "ROR")
    return f"https://ror.org/{body}{check}"


def grid(value: str) -> str:
    """A bare GRID ID. GRID has closed, so its addresses are not written."""
    return _match(_GRID, value)[1].lower()


def rrid(value: str) -> str:
    """An RRID as it is cited: `RRID:SCR_000000`."""
    return "RRID:" + _match(_RRID, value)[1]


def crossref_funder(value: str) -> str:
    """A Crossref Funder ID as its https address."""
    return "https://doi.org/10.13039/" + _match(_FUNDER, value)[1]


class Scheme(NamedTuple):
    """An identifier scheme for people and organisations."""

    name: str
    normalise: Callable[[str], str]
    uri: str
    marks: tuple[str, ...]
    """Text in a value that shows its scheme."""


SCHEMES = (
    Scheme("ORCID", orcid, "https://orcid.org", ("orcid",)),
    Scheme("ROR", ror, "https://ror.org", ("ror.org/", "ror:")),
    Scheme("ISNI", isni, "https://isni.org", ("isni",)),
    Scheme("GRID", grid, "https://www.grid.ac", ("grid.",)),
    Scheme("RRID", rrid, "https://scicrunch.org/resolver", ("rrid:",)),
    Scheme(
        "Crossref Funder ID",
        crossref_funder,
        "https://www.crossref.org/services/funder-registry/",
        ("10.13039/", "fundref:"),
    ),
)
_BY_NAME = {fold(scheme.name): scheme for scheme in SCHEMES} | {
    "orcidid": SCHEMES[0],
    "rorid": SCHEMES[1],
    **dict.fromkeys(("fundref", "crossreffunder", "crossreffunderuri"), SCHEMES[-1]),
}


@lru_cache(maxsize=64)
def scheme_named(name: str) -> Scheme | None:
    """The scheme that goes by this name, in any case and spacing."""
    return _BY_NAME.get(fold(name))


def is_list(value: str) -> bool:
    """Whether several identifiers stand where one belongs."""
    return bool(re.search(r"[;|,\s](?:https?://|doi:|10\.\d{4,9}/)|[;|]\s+\S", value))


def is_list_of_schemes(value: str) -> bool:
    pieces = re.findall(r"[^;|,\s][^;|,]*", value)
    # Any other scheme's name may have such signs in it.
    return len(pieces) > 1 and any(scheme_named(piece.strip()) for piece in pieces)


def scheme_of(value: str) -> Scheme | None:
    """The scheme that a value shows by itself."""
    lower = value.lower()
    for scheme in SCHEMES:
        for mark in scheme.marks:
            if mark in lower:
                return scheme
    # An ISNI has the same sixteen digits, but only ORCID writes them with hyphens.
    if lower.count("-") == 3 and _ORCID.pattern.fullmatch(value):
        return SCHEMES[0]
    return SCHEMES[1] if _ROR.pattern.fullmatch(value) and not value.isdigit() else None


_WORK_PREFIXES = {
    "http://": "URL",
    "https://": "URL",
    "ftp://": "URL",
    "www.": "URL",
    "hdl:": "Handle",
    "urn:": "URN",
    "ark:": "ARK",
    "arxiv:": "arXiv",
    "pmid:": "PMID",
    "rrid:": "RRID",
}


def type_of_work(value: str) -> str | None:
    """The relatedIdentifierType that a value shows by itself."""
    if _DOI.pattern.fullmatch(value):
        return "DOI"
    lower = value.lower()
    return next((kind for start, kind in _WORK_PREFIXES.items() if lower.startswith(start)), None)


_RESOLVERS = {
    "Handle": ("https://hdl.handle.net/", "hdl:"),
    "arXiv": ("https://arxiv.org/abs/", "arxiv:"),
    "PMID": ("https://pubmed.ncbi.nlm.nih.gov/", "pmid:"),
    "ARK": ("https://n2t.net/ark:", "ark:"),
    "RRID": ("https://scicrunch.org/resolver/RRID:", "rrid:"),
    "CSTR": ("https://cstr.cn/", "cstr:"),
    "RAiD": ("https://raid.org/", "raid:"),
    "SWHID": ("https://archive.softwareheritage.org/swh:", "swh:"),
}


def work_url(value: str, identifier_type: str) -> str | None:
    """The address at which a related identifier resolves, if its type has one."""
    if value.lower().startswith(("http://", "https://", "ftp://")):
        return value
    if identifier_type == "DOI":
        return doi_url(value)
    if identifier_type not in _RESOLVERS:
        return None
    resolver, prefix = _RESOLVERS[identifier_type]
    bare = value[len(prefix) :].strip() if value.lower().startswith(prefix) else value
    return resolver + quote(bare, safe="/:;=")


_HOST = r"(?:[^\s/?#@\[\]]*@)?(?:\[[0-9a-fA-F:.]+\]|[^\s/?#@:\[\]]+)(?::[0-9]{1,5})?"
_ABSOLUTE = lazy.regex(rf"([A-Za-z][A-Za-z0-9+.-]*:)(?:(//{_HOST})([/?#].*)?|(?!//)(\S+))")
#: A second address after a separator. In a query, it may be a parameter of the first.
_LISTED = r"[^?#]*[,;|]https?://"
_UNSAFE = lazy.regex(r"""[\s"<>\\^`{|}\[\]]|%(?![0-9A-Fa-f]{2})""")


def uri(value: str) -> str:
    """An absolute URI, with any character that may not stand in one percent-encoded."""
    found = _ABSOLUTE.fullmatch(value)
    several = value.count("://") > 1 and (" " in value or re.match(_LISTED, value))
    if not found or several or "%" in (host := found[2] or "") or _UNSAFE.search(host.strip("/[]")):
        raise unusable(codes.BAD_URI, f"{quoted(value)} is not one URI")
    return found[1] + host + _escape(found[3] or found[4] or "")


def uri_reference(value: str) -> str:
    """A code that the XSD types as a URI although it need not be one, such as `461001`."""
    if ":" in value or value.startswith("//"):
        return uri(value)
    return " ".join(map(_escape, value.replace("#", "%23").split(" ")))


def _escape(text: str) -> str:
    if text.count("#") > 1:
        before, _, fragment = text.partition("#")
        text = f"{before}#{fragment.replace('#', '%23')}"
    return _UNSAFE.sub(lambda unsafe: quote(unsafe[0]), text)


_LANDING_PAGE = lazy.regex(r"(?:https?|ftp)://[^\s/?#@]+(?:[/?#]\S*)?")


def is_url(url: str) -> bool:
    """Whether an address can be a DOI's landing page, which is public."""
    return url.isprintable() and bool(_LANDING_PAGE.fullmatch(url))


def landing_page(value: str) -> str:
    # A space in the path is a browser's %20. Before it, or before another address, it is a slip.
    is_one = " " not in value or not re.search(r"^[^/]*//[^/]* | .*://", value)
    if _DOI.pattern.fullmatch(value):
        fault, remedy = "is a DOI, which cannot lead to itself", "Give the page that it leads to."
    elif not (is_one and is_url(value.replace(" ", "%20"))):
        fault, remedy = "is not a web address", "Write it like https://example.org/data/17."
    else:
        return value.replace(" ", "%20")
    raise unusable(codes.BAD_URI, f"{quoted(value)} {fault},", remedy=remedy)
