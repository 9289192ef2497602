"""Python's keywords come from the option table, and so do its refusals."""

import pickle
import typing

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ratspline
from ratspline import _keyword_types
from ratspline._core import Use
from ratspline._options import KEYWORDS, TABLE, Keywords


@pytest.mark.parametrize(
    ("use", "name"),
    [
        (Use.run, "RunOptions"),
        (Use.outside, "EvaluateOptions"),
        (Use.fit, "Options"),
        (Use.results, "CallOptions"),
    ],
)
def test_the_typed_keywords_are_the_tables(use, name):
    types = typing.get_type_hints(getattr(_keyword_types, name))
    assert types.keys() == KEYWORDS[use]
    for keyword, hint in types.items():
        if typing.get_origin(hint) is typing.Literal:
            assert list(typing.get_args(hint)) == TABLE[keyword].words


def test_the_docstring_has_every_keyword():
    assert KEYWORDS[Use.results] <= set(ratspline.fit.__doc__.splitlines())


@pytest.mark.parametrize(
    ("options", "neighbours", "between"),
    [
        ({}, 2, True),
        ({"outside": "linear"}, 3, False),
        ({"min": 0}, 2, False),
        ({"scheme": "quartic-linear"}, 2, True),
        ({"scheme": "quartic-linear", "param": {"region": "wang-tan"}}, 0, True),
        ({"scheme": "quintic"}, 0, False),
        ({"scheme": "previous", "max_gap": 2}, 2, True),
        ({"slopes": "spline"}, 0, True),
        ({"slopes": "auto"}, 0, True),
        ({"shape": "increasing,convex"}, 0, False),
        ({"param": {"alpha": [1, 2]}}, 0, True),
        ({"repair": True}, 0, False),
        ({"period": 5}, 0, True),
        ({"circular": 360}, 0, False),
        ({"values": "means"}, 0, False),
        ({"log_x": True}, 2, True),
    ],
)
def test_traits(options, neighbours, between):
    traits = Keywords(options).traits()
    assert (traits.neighbours, traits.stays_between_samples) == (neighbours, between)


def test_log_x(walk):
    x, y, q = walk
    expected = np.apply_along_axis(lambda row: np.interp(np.log(q), np.log(x), row), -1, y)
    assert_allclose(ratspline.resample(x, y, q, scheme="linear", log_x=True), expected, atol=1e-12)
    spline = ratspline.fit(x, y, log_x=True)
    assert_array_equal(pickle.loads(pickle.dumps(spline))(q), spline(q))
    with pytest.raises(ratspline.SeriesError, match=r"x = 0\.0, value 1\.0: x is not above 0"):
        ratspline.fit([0, 1], [1, 2], log_x=True)
    with pytest.raises(ValueError, match="an x of times cannot go with log_x"):
        ratspline.fit(np.array([1, 2], "M8[s]"), [1, 2], log_x=True)
