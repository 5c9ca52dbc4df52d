"""Checks anyone's DataCite XML, OME-XML, oai_dc or Dublin Core RDF."""

from crosswalk.validation.documents import Validation, validate

__all__ = ["Validation", "validate"]
