"""Finds each schema, verifies it and compiles it once."""

import os
import sys
import threading
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from lxml import etree

from crosswalk import codes
from crosswalk.findings import Finding, SchemaError
from crosswalk.resources import XSD
from crosswalk.schemas import catalog
from crosswalk.schemas.catalog import assemble

if TYPE_CHECKING:
    from crosswalk.schemas.violations import Explainer

#: A longer document could hold so many faults that they have to be counted first.
_QUICK_BYTES = 250_000


class _PerThread(threading.local):
    def __init__(self) -> None:
        # Indentation is half of the nodes, and the schema has nothing to say about it.
        self.parser = etree.XMLParser(
            resolve_entities=False, load_dtd=False, no_network=True, remove_blank_text=True
        )
        self.validating: dict[Schema, etree.XMLParser] = {}


_thread = _PerThread()


class Schema:
    """A compiled XSD, which any number of threads may use at once."""

    def __init__(self, name: str, source: bytes, path: Path | None = None) -> None:
        self.name = name
        #: The official main file; a built-in schema has none.
        self.path = path
        self.origin: Literal["official", "built-in"] = "official" if path else "built-in"
        self.label = f"{name} ({self.origin})"
        self._source = source
        self._compiled = etree.XMLSchema(etree.fromstring(source))
        self._explainer: Explainer | None = None

    def __repr__(self) -> str:
        return f"<Schema {self.label}>"

    def check(self, xml: bytes) -> list[Finding]:
        """Every way in which the document breaks the schema; empty if it is valid."""
        if len(xml) <= _QUICK_BYTES and self._is_valid(xml):
            return []
        if self._explainer is None:
            from crosswalk.schemas.violations import Explainer

            self._explainer = Explainer(self._source)
        return self._explainer.findings(xml)

    def _is_valid(self, xml: bytes) -> bool:
        try:
            tree = etree.fromstring(xml, _thread.parser).getroottree()
            return tree.docinfo.internalDTD is None and self._compiled(tree)
        except etree.LxmlError:
            return False

    def check_own(self, xml: bytes) -> list[Finding]:
        """The same for a document that one of our writers made, which is a quarter quicker.

        It is validated as it is parsed, with no tree. That would pass a DOCTYPE or a repeated
        xml:id, and no writer has either.
        """
        if len(xml) <= _QUICK_BYTES:
            if not (parser := _thread.validating.get(self)):
                parser = _thread.validating[self] = _validating_parser(self._compiled)
            try:
                if etree.fromstring(xml, parser) and not parser.error_log:
                    return []
            except etree.LxmlError:
                pass
        return self.check(xml)


class _NoTree:
    """A parser's target that builds nothing. Faults are then logged, and not raised."""

    def close(self) -> bool:
        return True


def _validating_parser(schema: etree.XMLSchema) -> etree.XMLParser:
    target: Any = _NoTree()  # with any more methods, lxml would call them for each element
    return etree.XMLParser(
        schema=schema, target=target, resolve_entities=False, load_dtd=False, no_network=True
    )


VARIABLE = "CROSSWALK_XSD_DIR"

#: Seconds between looks for a newly installed schema, which is less than installing takes.
_BETWEEN_LOOKS = 0.002


class _Found:
    """A schema, and the file whose appearance would mean that a better one has been installed."""

    def __init__(self, schema: Schema, awaited: str | None = None) -> None:
        self.schema = schema
        self._awaited = awaited
        self._next_look = 0.0

    def is_outdated(self, *, look_now: bool) -> bool:
        if not self._awaited:
            return False
        if (now := time.monotonic()) < self._next_look and not look_now:
            return False
        if os.access(self._awaited, os.F_OK):
            return True
        self._next_look = now + _BETWEEN_LOOKS
        return False


def _variables() -> tuple[object, object]:
    """The two that say where schemas are, in a form that is good only for comparing.

    `os.environ.get` raises twice for a name that is not set, which would be a fortieth of the
    time that a record takes. On POSIX, the dict behind it can be asked directly.
    """
    if os.supports_bytes_environ and (held := getattr(os.environ, "_data", None)):
        return held.get(VARIABLE.encode()), held.get(b"XDG_DATA_HOME")
    return os.environ.get(VARIABLE), os.environ.get("XDG_DATA_HOME")


_lock = threading.Lock()
_loaded: dict[tuple[object, ...], _Found] = {}


def load(name: str, *, require_official: bool = False) -> Schema:
    """The official schema if it is present, or else the built-in one. Cheap after the first call.

    The names are `datacite-4.4` to `datacite-4.7`, `oai_dc` and `ome-2016-06`.
    """
    key = (name, *_variables())
    found = _loaded.get(key)
    if found is None or found.is_outdated(look_now=require_official):
        with _lock:
            if _loaded.get(key) is found:  # no other thread got here first
                _loaded[key] = _find(catalog.entry(name))
            found = _loaded[key]
    if require_official and found.schema.origin != "official":
        raise _missing(f"The official XSD for {name} is not installed.")
    return found.schema


def user_folder() -> Path:
    """Where `crosswalk schemas install` puts the official files."""
    if sys.platform == "linux":  # as platformdirs has it, which takes longer to import than we load
        chosen = os.environ.get("XDG_DATA_HOME", "")
        data = chosen if os.path.isabs(chosen) else os.path.expanduser("~/.local/share")
        return Path(data, "crosswalk", "xsd")
    from platformdirs import user_data_dir

    return Path(user_data_dir("crosswalk", appauthor=False), "xsd")


def _find(entry: catalog.OfficialSchema) -> _Found:
    main = entry.files[0].path
    if chosen := os.environ.get(VARIABLE):
        folder = Path(chosen).expanduser()
        if not os.path.isdir(folder):
            what = f"{VARIABLE} names {chosen}, which is not a folder."
            raise _missing(what, remedy="Correct it or unset it.")
        if os.path.exists(folder / main):
            return _Found(_in_folder(entry, folder))
    if entry.packaged:
        return _Found(_in_package(entry, entry.packaged))
    if os.path.exists(XSD / "official" / main):
        return _Found(_in_folder(entry, XSD / "official"))
    folder = user_folder()
    if os.path.exists(folder / main):
        return _Found(_in_folder(entry, folder))

    from crosswalk.schemas import builtin

    return _Found(Schema(entry.name, builtin.source(entry.name)), str(folder / main))


def _in_folder(entry: catalog.OfficialSchema, folder: Path) -> Schema:
    return _official(entry, [folder / file.path for file in entry.files])


def _in_package(entry: catalog.OfficialSchema, packaged: str) -> Schema:
    from importlib.util import find_spec

    package, _, file = packaged.partition("/")
    spec = find_spec(package)  # importing it would take a second
    if spec is None or spec.origin is None:
        what = f"The XSD for {entry.name} comes with the {package} package, which is missing."
        raise _missing(what, remedy="Install crosswalk again, with its dependencies.")
    return _official(entry, [Path(spec.origin).with_name(file)])


def _official(entry: catalog.OfficialSchema, paths: list[Path]) -> Schema:
    parts = []
    for file, path in zip(entry.files, paths, strict=True):
        try:
            with path.open("rb") as stream:
                parts.append((path, file.verified(stream.read(catalog.FILE_BYTES + 1), path)))
        except OSError as error:
            raise _missing(f"{path}, of {entry.name}, cannot be read: {error.strerror}.") from None
    return Schema(entry.name, assemble(parts[0][1], parts[1:]), paths[0])


def _missing(what: str, remedy: str | None = None) -> SchemaError:
    return SchemaError(codes.SCHEMA_MISSING.finding("", what, remedy=remedy))
