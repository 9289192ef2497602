"""The schemes that pick samples keep the type of integers, booleans, text and times."""

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import ratspline
import ratspline.pandas
from ratspline._chunks import lazily
from ratspline._coordinate import Clock
from ratspline._variable_call import VariableCall

X, Q = np.array([0.0, 1, 3]), np.array([0.0, 0.9, 2, 2.1, 3])
ROWS = {
    "int8": np.int8([-3, 7, 5]),
    "uint64": np.uint64([2**64 - 1, 2**64 - 2, 1]),
    "int64": np.int64([2**62 + 1, 2**62 + 2, -1]),
    "bool": np.array([True, False, True]),
    "text": np.array(["on", "", "007"]),
    "bytes": np.array([b"a", b"bc", b"a"]),
    "objects": np.array(["on", 2, (1, 2)], object),
    "times": np.array([1, 2**60 + 1, 3], "M8[ns]"),
}


@pytest.mark.parametrize("y", ROWS.values(), ids=ROWS)
@pytest.mark.parametrize(
    ("scheme", "picks"), [("previous", [0, 0, 1, 1, 2]), ("nearest", [0, 1, 1, 2, 2])]
)
def test_results_are_the_samples(y, scheme, picks):
    assert_array_equal(ratspline.resample(X, y, Q, scheme=scheme), y[picks], strict=True)
    assert_array_equal(ratspline.fill(X, y, scheme=scheme), y, strict=True)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("int8", np.array([np.nan, 7])),
        ("int64", np.array([None, 2**62 + 2])),
        ("bool", np.array([None, False])),
        ("text", np.array([None, ""])),
        ("times", np.array(["NaT", 2**60 + 1], "M8[ns]")),
    ],
)
def test_a_missing_result_widens_the_type(name, expected):
    result = ratspline.resample(X, ROWS[name], [-1, 1], scheme="previous")
    assert_array_equal(result, expected, strict=True)


def test_holes():
    text = np.array(["a", None, "b", "n/a"], object)
    assert ratspline.fill(
        range(4), text, scheme="previous", missing="n/a", outside="hold"
    ).tolist() == list("aabb")
    masked = np.ma.array(np.int16([1, 9, 3]), mask=[0, 1, 0])
    result = ratspline.resample(X, masked, [-1, 2], scheme="previous")
    assert result.dtype == np.int16 and result.tolist() == [None, 1]
    assert ratspline.fill(X, [4, -999, 6], scheme="nearest", missing=-999).tolist() == [4, 4, 6]


def test_out_and_precision():
    y = ROWS["int8"]
    for dtype in (np.int8, np.float64):
        out = np.empty(2, dtype)
        assert ratspline.resample(X, y, [0.5, 2], out=out, scheme="previous") is out
        assert out.tolist() == [-3, 7]
    assert ratspline.resample(X, y, Q, scheme="previous", precision="f32").dtype == np.float32


def test_what_needs_numbers_is_refused_for_text():
    with pytest.raises(ValueError, match="cannot go with min"):
        ratspline.resample(X, ROWS["text"], Q, scheme="previous", min=0)
    with pytest.raises(ValueError, match="cannot go with duplicates mean"):
        ratspline.resample(X, ROWS["text"], Q, scheme="previous", duplicates="mean")
    with pytest.raises(ratspline.SeriesError, match=r"x = 0\.0: x repeats"):
        ratspline.resample([0, 0], ["a", "b"], 0, scheme="previous")


@pytest.mark.parametrize(
    "option", [{"duplicates": "mean"}, {"repair": True}, {"outside": "linear"}], ids=str
)
def test_long_integers_are_never_rounded_in_silence(option):
    with pytest.raises(ValueError, match=f"cannot go with {next(iter(option))}"):
        ratspline.resample(X, ROWS["int64"], Q, scheme="previous", **option)
    assert ratspline.resample(X, ROWS["int8"], 2, scheme="previous", **option) == 7


def test_text_among_numbers_is_carried_wherever_it_stands():
    mixed = np.array([1.5, "ERR", 2.5], object)
    assert ratspline.resample(X, mixed, X, scheme="previous").tolist() == mixed.tolist()
    assert ratspline.fill(X, [1.5, None, 2], scheme="previous").dtype == np.float64


def test_pandas_leaves_text_out_under_a_bound():
    frame = pd.DataFrame({"count": [1, 2], "state": ["a", "b"]})
    assert frame.ratspline.resample([0.5], scheme="previous", min=0).to_dict("list") == {
        "count": [1]
    }


def test_pandas_columns():
    frame = pd.DataFrame(
        {
            "key": list("aaabbb"),
            "x": [0, 1, 2] * 2,
            "count": pd.array([2**62 + 1, None, 3, 4, 5, None], "Int64"),
            "state": pd.Categorical(["on", None, "off", None, "on", "on"]),
            "note": pd.array(["x", None, "y", "z", None, "z"], "string"),
            "plain": np.int32(range(6)),
            "flag": [True, False] * 3,
            "seen": pd.to_datetime([1, None, 2, 3, 4, 5], unit="D", utc=True),
            "level": [0.5, np.nan, 1, 2, 3, 4],
        }
    )
    how = {"x": "x", "by": "key", "scheme": "previous"}
    expected = frame.assign(**frame.groupby("key").ffill())
    pd.testing.assert_frame_equal(
        frame.ratspline.fill(outside="hold", **how).drop(3), expected.drop(3)
    )
    result = frame.ratspline.resample([-1, 1.5], **how)
    assert result["plain"].dtype == "Int32" and result["flag"].dtype == "boolean"
    assert result["count"].fillna(0).tolist() == [0, 2**62 + 1, 0, 0]
    assert result["state"].dtype == frame["state"].dtype
    assert result["state"].isna().tolist() == [True, False] * 2


@pytest.mark.parametrize("name", ["int8", "bool", "text", "times"])
@pytest.mark.parametrize("q", [Q, np.array([-1.0, 1])], ids=["inside", "outside"])
def test_a_lazy_array_has_the_type_of_its_results(name, q):
    y = np.stack([ROWS[name]] * 2)
    job = VariableCall(1, {"scheme": "previous"}, 0, Clock(), "y", {"site": range(2)})
    lazy = lazily(job, X, da.from_array(y, (1, 2)), q)
    expected = ratspline.resample(X, y, q, scheme="previous")
    assert lazy.dtype == expected.dtype
    assert_array_equal(lazy.compute(), expected, strict=True)
