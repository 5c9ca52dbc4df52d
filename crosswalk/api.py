"""Loading records: the library's way in."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Unpack

from crosswalk.findings import InputError
from crosswalk.loading import codes
from crosswalk.loading.loader import Loader
from crosswalk.loading.options import Options
from crosswalk.loading.splitting import Input, several
from crosswalk.record import Record


def load(input: Input, /, **options: Unpack[Options]) -> Record:
    """The one record in a path, in a file's content, or in a dict.

    Raises `InputError` if it cannot be read or recognised, or if there are several.
    """
    record, *others = islice(load_all(input, **options), 2)
    for each in (record, *others):
        if not each.readable:
            raise InputError(each.findings, each.location)
    if others:
        error = codes.SEVERAL_RECORDS.finding("", "The input holds more than this one record.")
        raise InputError(error, record.location)
    return record


def load_all(input: Input | Iterable[Input], /, **options: Unpack[Options]) -> Iterator[Record]:
    """Every record of one input or of several, read as it is asked for.

    A bad record does not end the iteration: it is yielded, and raises when it is converted.
    """
    return Loader(options).load(several(input))
