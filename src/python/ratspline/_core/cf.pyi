"""The rules of src/cf, whose headers describe them."""

import enum
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from numpy.typing import NDArray

from . import Choices, Traits, Values

Attributes: TypeAlias = dict[str, str]

class Role(enum.Enum):
    data = 0
    coordinate = 1
    bounds = 2
    label = 3

class Content(enum.Enum):
    reals = 0
    integers = 1
    times = 2
    other = 3

class Variable:
    def __init__(
        self, attributes: Attributes, content: Content, is_coordinate: bool, /
    ) -> None: ...

class Following:
    duplicates: str
    outside: str
    unwraps: bool

class Storage:
    def __init__(
        self,
        integer_bits: int,
        packed: bool,
        scale: float,
        offset: float,
        single: bool,
        stores_holes: bool,
    ) -> None: ...

class Treatment:
    traits: Traits
    fills: bool
    def __init__(
        self,
        traits: Traits,
        fills: bool,
        derivative: int,
        single: bool | None,
        axis: str,
        axis_units: str,
    ) -> None: ...

def is_time(variable: Variable, /) -> bool: ...
def roles(
    variables: Sequence[Variable], places: Mapping[str, int], carries: bool, /
) -> list[Role]: ...
def without_references(attributes: Attributes, dropped: set[str], /) -> Attributes: ...
def following(coordinate: Variable, along_time: bool, choices: Choices, /) -> Following: ...
def unwrap_longitudes(degrees: NDArray[Any], /) -> None: ...
def coordinate_attributes(attributes: Attributes, /) -> Attributes: ...
def axis_attributes(attributes: Attributes, was_field: bool, /) -> Attributes: ...
def keeps_storage(storage: Storage, treatment: Treatment, /) -> bool: ...
def result_attributes(
    attributes: Attributes, kept: bool, treatment: Treatment, /
) -> Attributes: ...
def method_warning(
    subject: str, attributes: Attributes, axis: str, values: Values, /
) -> str | None: ...
