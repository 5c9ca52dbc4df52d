"""A record that has been read and mapped, and the documents that are made of it."""

import os
from collections.abc import Callable, Sequence
from copy import copy, deepcopy
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, Self

from crosswalk import codes
from crosswalk.codes import require_choice, require_switches, usage_error
from crosswalk.findings import (
    BadValue,
    Fate,
    Finding,
    InputError,
    MappingError,
    RecordError,
    UsageError,
    has_error,
    quoted,
)
from crosswalk.mapping import fates, gaps
from crosswalk.mapping.folder import Mapping, MappingPointer
from crosswalk.mapping.mapping_rule import EMAIL
from crosswalk.model import shapes
from crosswalk.model.metadata import Extra, Item, Metadata, OtherTarget, Written
from crosswalk.model.vocabularies import LATEST, VERSIONS
from crosswalk.readers.locations import Location
from crosswalk.values import identifiers, text
from crosswalk.writers import datacite

if TYPE_CHECKING:
    from rdflib import Graph

    from crosswalk.mapping.breaches import Breach


class Result:
    """A validated document, with all that there is to say about how it was made."""

    def __init__(
        self,
        written: Written,
        findings: tuple[Finding, ...],
        fields: dict[str, Fate],
        *,
        xml: Callable[[], tuple[str | None, str | None, str]] | None = None,
        graph: "Callable[[], Graph] | None" = None,
    ) -> None:
        self.text = written.text
        self.findings = findings
        #: The fate of each source field that had a value.
        self.fields = fields
        #: The XSD that the document passed, such as `datacite-4.7 (official)`. RDF has none.
        self.schema = written.schema
        self._data = written.data
        self._xml = xml
        self._graph = graph

    def __repr__(self) -> str:
        return f"<Result of {len(self.text)} characters, with {len(self.findings)} findings>"

    def __bytes__(self) -> bytes:
        """The document as a file holds it, in UTF-8."""
        return self._data or self.text.encode()

    @property
    def graph(self) -> "Graph":
        """A Dublin Core result as a new `rdflib.Graph`."""
        if self._graph is None:
            raise AttributeError("Only the result of to_dublin_core() has a graph.")
        return self._graph()

    def payload(self, *, url: str | None = None, event: str | None = None) -> dict[str, Any]:
        """The body of a request that registers a DataCite result, for a client of your own.

        Args:
            url: The landing page, in place of the record's own.
            event: `register`, `publish`, `hide` or `show`. Without one, a new DOI is a draft.
        """
        from crosswalk.writers.datacite import rest_api

        if self._xml is None:
            raise rest_api.refusal("", "This result is not DataCite's.", "Use to_datacite().")
        doi, own_url, xml = self._xml()
        return rest_api.request_body(xml, doi, own_url if url is None else url, event)


class View(NamedTuple):
    """A record as one target is given it."""

    metadata: Metadata
    fields: dict[str, Fate]
    notes: Sequence[Finding] = ()


class Record:
    """One dataset's metadata. Get one from `crosswalk.load` or `crosswalk.load_all`."""

    def __init__(
        self,
        source: str,
        location: str,
        findings: tuple[Finding, ...],
        *,
        mapping: Mapping | None = None,
        properties: Item | None = None,
        fields: dict[str, Fate] | None = None,
        extras: Sequence[tuple[OtherTarget, Extra]] = (),
        diverted: Sequence[tuple[OtherTarget, Callable[[], View]]] = (),
        strict: bool = False,
        require_official: bool = False,
        among_others: bool = False,
        origin: str = "",
        place: Location | None = None,
        on_file: Sequence[Finding] | None = None,
        breaches: Callable[[], Sequence["Breach"]] = tuple,
        own_key: str | None = None,
    ) -> None:
        #: Where it came from, as a saved report may say it: names that could be private are masked.
        self.source = text.encodable(source)
        #: Where it came from, in full.
        self.location = location
        #: The same with only its own private values masked, which still tells files apart.
        self.origin = origin or source
        #: How many records came before it in the same call.
        self.position = 0
        self.findings = findings
        #: Its values under DataCite's JSON names. No other record shares them.
        self.properties = properties or {}
        #: The fate of each source field that had a value, on the way to DataCite.
        self.fields = fields or {}
        self._mapping: Mapping | MappingPointer | None = mapping
        self._extras = extras
        self._own_views = dict(diverted)
        self._among_others = among_others
        #: What was given to it after it was read, which holds for every target.
        self._given: Item = {}
        self._place = place or Location(location)
        self._on_file = findings if on_file is None else on_file
        self._breaches = breaches
        #: If its key is an OAI-PMH header's: the one that its mapping gives it, or else empty.
        self._own_key = own_key
        self._strict = strict
        self._require_official = require_official

    def __repr__(self) -> str:
        return f"<Record {self.doi or 'without a DOI'} from {self.source}>"

    def __copy__(self) -> Self:
        other = object.__new__(type(self))
        vars(other).update(vars(self), fields=dict(self.fields))
        # One copy of both, so that an e-mail address still finds its owner.
        other.properties, other._extras = deepcopy((self.properties, self._extras))
        return other

    def __getstate__(self) -> dict[str, Any]:
        """What needs the source is worked out now, so that no private field travels along."""
        views = {target: partial(deepcopy, view()) for target, view in self._own_views.items()}
        try:
            breaches: Callable[[], object] = partial(list, self._breaches())
        except MappingError as error:
            breaches = partial(_raise, error)
        mapping = self._mapping and self._mapping.pointer
        return vars(self) | {"_mapping": mapping, "_own_views": views, "_breaches": breaches}

    @property
    def readable(self) -> bool:
        """Whether its input could be read. If not, `findings` says why, and converting raises."""
        return self._mapping is not None

    @property
    def mapping(self) -> str | None:
        """The name of the mapping that read it."""
        return self._mapping.name if self._mapping else None

    @property
    def doi(self) -> str | None:
        return self.properties.get("doi")

    @property
    def key(self) -> str | None:
        """What its archive calls it, if the mapping or `key_field` says where to find that."""
        return self.properties.get("key")

    def with_doi(self, doi: str) -> Self:
        """A copy that has another DOI.

        Args:
            doi: Such as `10.1234/abcd`, or its address.
        """
        record = copy(self)
        try:
            record._given = {"doi": identifiers.doi(text.line(str(doi)))}
        except BadValue:
            what = f"{quoted(doi)} is not a DOI."
            raise usage_error("doi", what, "Write it like 10.1234/abcd.") from None
        record.properties |= record._given
        return record

    def check(self) -> tuple[Finding, ...]:
        """Each breach of its archive's own rules, after what was amiss in reading its file.

        It obeys them if no finding is an error. Options such as `title` mend no breach.
        """
        return tuple(dict.fromkeys(breach.finding for breach in self.breaches()))

    def breaches(self) -> list["Breach"]:
        """The findings of `check` with their places in full, which can be private."""
        from crosswalk.mapping.breaches import Breach

        found = (*map(Breach, self._on_file), *self._breaches())
        return [each._replace(location=each.location or self._place) for each in found]

    def to_datacite(self, *, format: str = "xml", schema_version: str = LATEST) -> Result:
        """The record for DataCite. Raises `RecordError` if no valid document can be made.

        Args:
            format: `xml`, or `json` for the `attributes` of DataCite's REST API.
            schema_version: From `4.4` to `4.7`. What an older one lacks gives way, with a finding.
        """
        require_choice("format", format, datacite.FORMATS)
        require_choice("schema_version", schema_version, VERSIONS)
        self._require("datacite")

        metadata, fields = Metadata(self.properties), self.fields.copy()
        official = self._require_official
        written = datacite.write(
            metadata, format=format, schema_version=schema_version, require_official=official
        )
        findings = self._judged(written, metadata, fields)
        if format == "xml":
            xml = partial(_to_register, self.properties.copy(), written)
            return Result(written, findings, fields, xml=xml)
        if self.properties.get("url") and self._mapping:
            fields.update(fates.of_url(self.fields, self._mapping.field_table))
        write = partial(
            datacite.write, metadata, schema_version=schema_version, require_official=official
        )
        xml = partial(_to_register, self.properties.copy(), write)
        return Result(written, findings, fields, xml=xml)

    def to_dublin_core(self, *, format: str = "turtle") -> Result:
        """The record in Dublin Core. Raises `RecordError` if it has no title or no creator.

        Args:
            format: DCMI Terms as `turtle`, `rdfxml`, `jsonld` or `ntriples`, or simple `oai_dc`.
        """
        from crosswalk.writers import dublin_core

        require_choice("format", format, dublin_core.FORMATS)
        view = self._view("dublin_core")
        seed = f"{self.source} {self.position}"  # masked sources can be alike
        written = dublin_core.write(
            view.metadata, format=format, seed=seed, require_official=self._require_official
        )
        return Result(
            written,
            self._judged(written, *view),
            view.fields,
            graph=partial(dublin_core.graph, view.metadata, seed=seed),
        )

    def to_ome(
        self, *, into: str | os.PathLike[str] | bytes | None = None, include_email: bool = False
    ) -> Result:
        """The record as OME-XML 2016-06. Raises `RecordError` if it has no title or no creator.

        Args:
            into: An OME-XML document or an image, as a path or bytes. The result is its XML with
                the record added, and no file is changed: `crosswalk.embed` does that.
            include_email: Whether to write authors' e-mail addresses, which are otherwise withheld.
        """
        from crosswalk.writers import ome

        require_switches(include_email=include_email)
        if into is not None and not (
            isinstance(into, (str, bytes, os.PathLike)) and os.fspath(into)
        ):
            raise usage_error("into", "It is empty, or no path.", "Give a path, bytes or None.")
        view = self._view("ome", include_email=include_email)
        name = "" if into is None or isinstance(into, bytes) else os.fspath(into)
        try:
            existing = None
            if into is not None:
                from crosswalk.readers import images

                existing = images.metadata(into)
            written = ome.write(view.metadata, into=existing, include_email=include_email)
        except InputError as error:
            raise UsageError(error.findings, error.source or name or "into") from None
        return Result(written, self._judged(written, *view), view.fields)

    def _view(self, target: OtherTarget, *, include_email: bool = False) -> View:
        """What a target that follows from DataCite is given."""
        self._require(target)
        if target in self._own_views:
            (properties, extras), fields, notes = self._own_views[target]()
            properties |= self._given
        else:
            properties, fields, notes = self.properties, dict(self.fields), ()
            extras = [extra for follower, extra in self._extras if follower == target]
        extras = [extra for extra in extras if include_email or extra.place != EMAIL]
        return View(Metadata(properties, extras), fields, notes)

    def _require(self, target: str) -> None:
        if self._mapping is None:
            raise InputError(self.findings, self.location)
        lacking = shapes.missing_properties(self.properties, target)
        if lacking or has_error(self.findings):
            from crosswalk.mapping import lookalikes

            table, several = self._mapping.field_table, self._among_others
            errors = [
                gaps.missing(key, self.properties, self.fields, table, among_others=several)
                for key in lacking
            ]
            errors = lookalikes.pointed_out(errors, self.fields, self._mapping)
            raise RecordError((*self.findings, *errors), self.location)

    def _judged(
        self,
        written: Written,
        metadata: Metadata,
        fields: dict[str, Fate],
        notes: Sequence[Finding] = (),
    ) -> tuple[Finding, ...]:
        """All that there is to say of a document. This settles the fates in `fields` too."""
        findings = (*self.findings, *notes, *written.findings)
        if "url" in metadata.properties and self._mapping:
            fates.without_url(fields, metadata.properties, self._mapping.field_table)
        if written.losses and self._mapping:
            field_table = self._mapping.field_table
            findings += (*fates.in_document(fields, metadata, written.losses, field_table),)
        return self._passed(findings)

    def _passed(self, findings: tuple[Finding, ...]) -> tuple[Finding, ...]:
        """The same findings, unless the record is strict and one is a warning."""
        if self._strict and any(finding.severity == "warning" for finding in findings):
            raise RecordError((*findings, codes.STRICT_FAILURE), self.location)
        return findings


def _to_register(
    properties: Item, xml: Written | Callable[[], Written]
) -> tuple[str | None, str | None, str]:
    from crosswalk.writers.datacite import rest_api

    for fault in rest_api.over_limits(properties):
        raise rest_api.refusal(*fault)
    return properties.get("doi"), properties.get("url"), (xml() if callable(xml) else xml).text


def _raise(error: Exception) -> NoReturn:
    raise error
