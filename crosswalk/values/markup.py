"""HTML, and the DDI markup of study summaries, as plain text.

Only the tags listed here are markup. An HTML parser would also swallow the `<b and c>` of
`a<b and c>d`, or a `<sample>` in a file-name pattern, and those are the author's text.
"""

import re
from itertools import islice

_PARAGRAPHS = {
    *("p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "head", "blockquote", "pre", "hr"),
    *("ul", "ol", "dl", "list", "table", "section", "article", "figure", "html", "body"),
}
_ITEMS = {"li", "itm", "item"}
_LINES = {"br", "tr", "dt", "dd", "caption", "figcaption"}
_CELLS = {"td", "th"}
_INLINE = {
    *("a", "b", "i", "u", "s", "em", "strong", "span", "font", "code", "tt", "small", "big"),
    *("sup", "sub", "wbr", "img", "hi", "emph", "italic", "bold", "cite", "abbr", "mark", "ins"),
    *("del", "strike", "center", "thead", "tbody", "tfoot", "col", "colgroup", "o:p", "meta"),
}
_BLOCKS = _PARAGRAPHS | _ITEMS | _LINES | _CELLS
_TAGS = _BLOCKS | _INLINE
_ATTRIBUTE = r"""\s++[\w:-]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+'|[^\s<>"']++)"""
_TAG = re.compile(rf"(<(/?)([A-Za-z][\w:]*+)(?:{_ATTRIBUTE})*+\s*+/?>)")
_HIDDEN = r"(?is)<!--(?:(?!<!--|-->).)*+-->|<(script|style)\b(?:(?!</?\1).)*+</\1>"
_ADDRESS = r"""(?i)href\s*=\s*["']?((?:https?|ftp)://[^\s"'>]+)"""
_ENTITY = re.compile(r"&(?:amp;)?(#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,31});")
_COMMON_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "nbsp": "\xa0"}
_SHIFTED = {
    "sup": dict(zip("0123456789+-\u2212\u2013()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾", strict=True)),
    "sub": dict(zip("0123456789+-\u2212()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₍₎", strict=True)),
}


def plain_text(html: str) -> str:
    """The text of `html`, with paragraphs kept apart. Text without markup stays as it is."""
    if "<" in html:
        html = _without_tags(html)
    return _ENTITY.sub(_character, html) if "&" in html else html


def _without_tags(html: str) -> str:
    if "<!--" in html or "<s" in html or "<S" in html:
        html = re.sub(_HIDDEN, "", html)
    first, *rest = _TAG.split(html)
    out = [first]
    # Where markup makes the breaks, a line break in the source is only a space.
    reflow = not _BLOCKS.isdisjoint(map(str.lower, rest[2::4]))
    address, link_start, shifted_from = "", 0, 0
    for tag, closing, name, after in zip(*[iter(rest)] * 4, strict=True):
        name = name.lower()
        if name not in _TAGS:
            out.append(tag)
        elif name in _PARAGRAPHS:
            out.append("" if out[-2:] == ["\n- ", ""] else "\n\n")
        elif name in _ITEMS and not closing:
            out.append("\n- ")
        elif name in _LINES and not closing:
            out.append("\n")
        elif name in _CELLS:
            out.append(" ")
        elif name in _SHIFTED and not closing:
            shifted_from = len(out)
        elif name in _SHIFTED and shifted_from:
            before = next(filter(None, islice(reversed(out), len(out) - shifted_from, None)), "")
            out[shifted_from:] = [_shifted(name, "".join(out[shifted_from:]), before)]
            shifted_from = 0
        elif name == "a" and not closing:
            found = re.search(_ADDRESS, tag)
            address, link_start = found[1] if found else "", len(out)
        elif name == "a" and address:
            if address.partition("://")[2].rstrip("/") not in "".join(out[link_start:]):
                out.append(f" ({address})")
            address = ""
        if reflow:
            after = after.replace("\r", " ").replace("\n", " ")
        out.append(after.lstrip() if out[-1] == "\n- " else after)
    return "".join(out)


def _shifted(tag: str, html: str, before: str) -> str:
    """Keep `10<sup>3</sup>` from becoming 103."""
    letters, text = _SHIFTED[tag], _ENTITY.sub(_character, html)
    if all(character in letters for character in text):
        return "".join(letters[character] for character in text)
    runs_on = tag == "sup" and before[-1:].isdigit() and text not in ("st", "nd", "rd", "th")
    return f"^{html}" if runs_on and (text[0].isdigit() or text[0] in letters) else html


def _character(entity: re.Match[str]) -> str:
    if common := _COMMON_ENTITIES.get(entity[1]):
        return common
    from html import unescape

    # Only whole entities: `unescape` alone would also read the `&copy` of `?a=1&copy=2`.
    character = unescape(f"&{entity[1]};")
    return character if len(character) <= 2 else entity[0].replace("&amp;", "&")
