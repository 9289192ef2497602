"""The version of pickled state. A release reads every version up to its own."""

import datetime
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from . import _core
from ._arrays import as_array
from ._axis import is_offset

VERSION = 1


def plain(option: Any) -> Any:
    """A copy of an option in types that need no package but NumPy to be read again."""
    if isinstance(option, Mapping):
        return {str(name): plain(value) for name, value in option.items()}
    if isinstance(option, datetime.timedelta | np.timedelta64):
        return as_array(option, "a duration")[()]
    if is_offset(option):
        return np.timedelta64(option.nanos, "ns")
    if isinstance(option, str):
        return str(option)
    if hasattr(option, "__array__"):
        return np.asarray(option).tolist()
    return [plain(item) for item in option] if isinstance(option, Collection) else option


def stamped(**fields: Any) -> dict[str, Any]:
    return {"version": VERSION, **fields}


def opened(state: Any) -> dict[str, Any]:
    """The fields of a state that `stamped` made."""
    version = state.get("version") if isinstance(state, dict) else None
    if version != VERSION:
        raise ValueError(
            f"this pickle has format version {version}, but ratspline {_core.version()} reads "
            f"only up to version {VERSION}"
        )
    return {name: value for name, value in state.items() if name != "version"}
