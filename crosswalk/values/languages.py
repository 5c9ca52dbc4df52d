"""Languages as BCP 47 tags."""

import re

from crosswalk.values import codes
from crosswalk.values.errors import BadValue, quoted

# ISO 639-1. These cover nearly all records, and spare them the 0.1 s that pycountry takes to load.
TWO_LETTER_CODES = (
    "aa ab ae af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs cu cv cy "
    "da de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht "
    "hu hy hz ia id ie ig ii ik io is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky "
    "la lb lg li ln lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn no nr nv ny "
    "oc oj om or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg sh si sk sl sm sn so sq sr "
    "ss st su sv sw ta te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi "
    "yo za zh zu "
)
_TAG = re.compile(r"([A-Za-z]{2,3})((?:-[A-Za-z0-9]{1,8})*)")


def language(value: str) -> str:
    """The tag for a code in any usual spelling (`en_US`, `ger`) or for an English name."""
    found = _TAG.fullmatch(value.replace("_", "-"))
    primary, subtags = (found[1].lower(), found[2]) if found else (value, "")
    if found and len(primary) == 2 and primary in TWO_LETTER_CODES:
        return primary + subtags
    import pycountry

    for field in ("alpha_3", "bibliographic") if found else ("name",):
        if entry := pycountry.languages.get(**{field: primary}):
            return str(getattr(entry, "alpha_2", entry.alpha_3)) + subtags
    raise BadValue(codes.BAD_LANGUAGE, f"{quoted(value)} is not a language and was left out.")
