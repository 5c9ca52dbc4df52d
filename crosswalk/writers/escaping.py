"""Users' text inside XML. Characters that XML forbids were removed when the text was read."""


def text(value: str) -> str:
    """Text as element content."""
    if "&" in value or "<" in value or ">" in value:
        return value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return value


def attribute(value: str) -> str:
    """Text between an attribute's double quotes, where a parser would turn breaks into spaces."""
    if "&" in value or "<" in value or '"' in value or "\n" in value:
        return text(value).replace('"', "&quot;").replace("\n", "&#10;")
    return value
