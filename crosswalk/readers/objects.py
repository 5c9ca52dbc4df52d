"""A caller's Python objects as plain data. None is ever published as its `repr`."""

from collections import UserString
from collections.abc import Mapping, Sequence, Set, ValuesView
from typing import Any


def as_plain(value: Any) -> Any:
    """The text, list or dict that an object stands for. Plain data stays as it is."""
    if value is None or isinstance(value, (str, dict)) or type(value) in (bool, int, float):
        return value
    if isinstance(value, (bytes, bytearray)):
        try:
            return value.decode()
        except UnicodeDecodeError:
            return _no_text(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Set):
        return sorted(map(as_plain, value), key=str)
    is_array = getattr(value, "ndim", 0)  # of NumPy or pandas
    if is_array or (isinstance(value, (Sequence, ValuesView)) and type(value) is not UserString):
        return list(map(as_plain, value))
    has_own_str = any("__str__" in vars(kind) for kind in type(value).__mro__[:-1])
    has_text = has_own_str or isinstance(value, (int, float))
    return str(value) if has_text else _no_text(value)


def _no_text(value: object) -> dict[str, str]:
    """An object, which a field that holds text refuses with a finding."""
    return {"type": type(value).__name__}
