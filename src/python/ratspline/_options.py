"""The keywords of a call, read by the library's option table."""

import math
import textwrap
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from . import _core
from ._arrays import as_array, as_integer, as_reals
from ._axis import Axis, as_span
from ._core import Option, Scope, Use

TABLE = {option.name: option for option in _core.options()}
KEYWORDS = {use: {name for name, option in TABLE.items() if option.use <= use} for use in Use}
"""Those that each kind of call takes."""

# The options that hold an entry for each sample.
PER_SAMPLE = tuple(name for name, option in TABLE.items() if option.kind == "samples")


def documentation() -> str:
    """The keywords, as the parameters of a docstring."""
    entries = [
        f"{name}\n" + textwrap.indent(textwrap.fill(f"{option.help}.", 88), "    ")
        for name, option in TABLE.items()
        if name in KEYWORDS[Use.results]
    ]
    return "\n".join(entries)


def _flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _word(value: Any, name: str, option: Option) -> str:
    if isinstance(value, str) and value in option.words:
        return str(value)
    if name == "slopes" and not isinstance(value, str):
        raise TypeError("slopes must name a rule; pass slopes of your own as slopes_from")
    raise ValueError(f"{name} must be one of {', '.join(option.words)}, not {value!r}")


def as_number(value: Any, name: str) -> float:
    array = as_reals(as_array(value, name), name)
    if array.ndim != 0 or math.isnan(array):
        raise ValueError(f"{name} must be one number, not {value!r}")
    return float(array)


def _line(value: Any, name: str) -> _core.Line:
    pair = as_reals(as_array(value, name), name)
    if pair.shape != (2,):
        raise ValueError(f"{name} must be (m, c) for the line m*x + c, not {value!r}")
    return _core.Line(*pair.tolist())


def _parameter(value: Any, name: str) -> float | list[float] | str:
    if isinstance(value, str):
        return value
    array = as_reals(as_array(value, name), name)
    if array.ndim > 1:
        raise ValueError(f"{name} must be one value, or one for each interval")
    return array.tolist() if array.ndim else float(array)


def _values(option: Option, name: str, value: Any) -> list[Any]:
    """What to set an option to, in turn. A length along x waits for the axis."""
    match option.kind:
        case "flag":
            return [_flag(value, name)]
        case "number":
            if name == "circular" and isinstance(value, bool | np.bool_):
                raise TypeError(f"{name} must be where the values wrap, such as 360, not {value}")
            return [as_number(value, name)]
        case "count":
            count = as_integer(value, name)
            if not 0 <= count <= option.most:
                raise ValueError(f"{name} must be from 0 to {option.most}, not {count}")
            return [float(count)]
        case "word":
            return [_word(value, name, option)]
        case "words":
            if isinstance(value, str):
                value = [word.strip() for word in value.split(",")]
            words = value if isinstance(value, Collection) else [value]
            return [_word(word, name, option) for word in words]
        case "line":
            return [_line(value, name)]
        case "parameters":
            if not isinstance(value, Mapping):
                raise TypeError(
                    f"{name} must map names to values, as in {{'alpha': 2}}, not {value!r}"
                )
            return [{str(k): _parameter(v, f"{name} {k}") for k, v in value.items()}]
        case "length":
            return [str(value) if isinstance(value, str) and value in option.words else 1.0]
    return []


def constraints(given: Mapping[str, Any]) -> _core.Constraints:
    """Those of the keywords `check`, `check_min` and so on."""
    choices = _core.Choices()
    for name, value in given.items():
        option = TABLE[name.partition("_")[2] or "shape"]
        for each in [] if value is None else _values(option, name, value):
            choices.set(option, each)
    return choices.fit().constraints


class Keywords:
    """The keywords of one call. None stands for the default."""

    def __init__(self, given: Mapping[str, Any], use: Use = Use.results) -> None:
        for name in given.keys() - KEYWORDS[use]:
            options = ", ".join(sorted(KEYWORDS[use]))
            raise TypeError(f"unknown keyword {name!r}; the options are {options}")
        self.given = {name: value for name, value in given.items() if value is not None}
        if isinstance(self.get("max_gap"), float) and self.get("max_gap") == math.inf:
            del self.given["max_gap"]
        self._choices = _core.Choices()
        self._lengths: list[str] = []
        for name, value in self.given.items():
            self._set(name, value)
        if ("starts" in self.given) != ("ends" in self.given):
            raise ValueError("starts and ends go together: give both or neither")
        if "slopes" in self.given and "slopes_from" in self.given:
            raise ValueError("give only one of slopes and slopes_from")
        self._choices.slopes_given = "slopes_from" in self.given
        self.raises: bool = self.get("errors", "raise") == "raise"
        self.reports = bool(self.get("report"))

    def _set(self, name: str, value: Any) -> None:
        option = TABLE[name]
        for each in _values(option, name, value):
            if option.in_library:
                self._choices.set(option, each)
            if isinstance(each, float) and option.kind == "length":
                self._lengths.append(name)

    def get(self, name: str, default: Any = None) -> Any:
        return self.given.get(name, default)

    @property
    def choices(self) -> _core.Choices:
        return self._choices

    @property
    def values(self) -> _core.Values:
        return self._choices.fit().values

    @property
    def stamp(self) -> _core.Stamp:
        return self._choices.fit().stamp

    @property
    def outside(self) -> _core.Outside:
        return self._choices.evaluation().outside

    def execution(self) -> _core.Execution:
        return self._choices.execution()

    def evaluation(self, derivative: int) -> _core.EvaluateOptions:
        self._set("derivative", derivative)
        return self._choices.evaluation()

    def fit(self, axis: Axis) -> _core.FitOptions:
        for name in self._lengths:
            self._choices.set(TABLE[name], self.length(name, axis))
        options = self._choices.fit()
        options.x_unit = float(axis.unit)
        return options

    def length(self, name: str, axis: Axis) -> float | None:
        """A length along x, in seconds on a time axis."""
        value = self.get(name)
        return None if value is None else float(as_span(value, name, axis.has_times))

    def traits(self, derivative: int = 0) -> _core.Traits:
        self._set("derivative", derivative)
        return self._choices.traits()

    def of_axis(self) -> dict[str, Any]:
        """Those that hold for all along x, other coordinates too."""
        return {name: value for name, value in self.given.items() if TABLE[name].is_of_axis}

    def allows(self, scope: Scope) -> bool:
        """Whether the table allows all of the library's options there."""
        try:
            self.check(scope)
        except ValueError:
            return False
        return True

    def refused(self, scope: Scope) -> list[str]:
        """The keywords that Python acts on itself, and that the table does not allow there."""
        return [
            name
            for name, value in self.given.items()
            if not TABLE[name].in_library
            and value is not False
            and not TABLE[name].is_allowed(value if isinstance(value, str) else "", scope)
        ]

    def check(self, scope: Scope) -> None:
        """Raises for an option of the library's that the table does not allow there."""
        self._choices.check(scope)

    def edges(self, edges: Any) -> bool:
        if _flag(edges, "edges") and self.values == _core.Values.instant:
            raise ValueError("edges=True needs values='totals' or 'means'")
        return bool(edges)

    def precision(self) -> np.dtype[Any] | None:
        if "precision" not in self.given:
            return None
        return np.dtype(np.float32 if self.given["precision"] == "f32" else np.float64)

    def missing(self) -> tuple[float, ...]:
        if "missing" not in self.given:
            return ()
        spellings = as_reals(as_array(self.given["missing"], "missing"), "missing")
        return tuple(spellings.ravel().tolist())
