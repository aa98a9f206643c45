"""`read_counts` and `fit` in a made-up language, so that no test depends on a translation."""

import io
import pickle
import re
import warnings

import pandas as pd
import pytest

import epinb as ep
from epinb.language import again, speaking
from tests.tools.translation.test_messages import _made_up_in_place_of_indonesian  # noqa: F401

DAYS = "".join(f"2024-01-{day:02},{day % 3}\n" for day in range(1, 9))
TWO_PLACES = "TGL,KOTA,KASUS\n2024-01-01,A,1\n2024-01-01,B,2\n2024-01-02,A,3\n"
NATION = "TGL,KOTA,KASUS\n" + "".join(
    f"2024-01-0{day},{place},{count}\n"
    for day in (1, 2)
    for place, count in (("A", 50), ("B", 51), ("INDONESIA", 100))
)
FILES = [
    ("", {}),
    ("%PDF", {}),
    ("A\0B,C,D,E,F,G,H", {}),
    ("<html>", {}),
    ("TGL,KASUS\n01/02/2024,1\n02/03/2024,2", {}),
    ("TGL,KASUS\n2024-01-01,1\n2024-01-01,2", {}),
    ("TGL,KASUS\n2024-01-01,1\n2024-01-02,1X2", {}),
    ("TGL,KASUS\n2024-01-01,1\n2024-01-02,1,250", {}),
    ("TGL,KASUS\n2024-01-01,1\nKEMARIN,2\n2024-01-03,3", {}),
    (f"TGL,KASUS\n{DAYS}KEMARIN,2\nLUSA,3", {}),
    (f"TGL,KASUS\n{DAYS}", {"column": "MATI"}),
    ("HARI,KASUS\n" + "".join(f"{day},-{day + 1}\n" for day in range(1, 9)), {}),
    (TWO_PLACES, {}),
    (TWO_PLACES, {"where": {"KOTA": "C"}}),
    (TWO_PLACES, {"add_up": "KOTA"}),
    (NATION, {"add_up": "KOTA"}),
]


def said_by(call, language):
    """Return the error and the warnings of a call, as they are after pickling."""
    with speaking(language), warnings.catch_warnings(record=True, action="always") as caught:
        try:
            call()
        except ep.ModelError as error:
            return pickle.loads(pickle.dumps([error]))
    return [each.message for each in caught]


def assert_translated(call):
    english, other = said_by(call, "en"), said_by(call, "id")
    assert english and list(map(again, other)) == list(map(str, english))
    assert re.findall(r"\b[a-z]{2,}\b", " ".join(map(str, other))) == []


@pytest.mark.parametrize(("text", "options"), FILES)
def test_what_is_wrong_with_a_file_is_said_in_the_language_that_is_spoken(text, options):
    assert_translated(lambda: ep.read_counts(io.StringIO(text), **options))


@pytest.mark.parametrize(
    "options",
    [
        {"observe": None},
        {"observe": ("I", "S")},
        {"counts": pd.Series([1, 2], pd.date_range("2024-01-01", periods=2))},
        {"counts": pd.Series([0, 0], [1, 2])},
        {"vary": []},
        {"bounds": {"G": (0, 1)}},
        {"change": {"B": "2024-01-01"}},
        {"change": {"B": "1/2"}, "start": "2024-01-01"},
    ],
)
def test_a_fit_is_refused_in_the_language_that_is_spoken(options):
    model = ep.from_equations("S' = -B S I\nI' = B S I - G I", ["I"])
    scenario = ep.Scenario(model, {"B": 0.01, "G": 0.1}, {"S": 99, "I": 1}, 10)
    usual = {"counts": pd.Series([2, 4, 8], [1, 2, 3]), "vary": ["B"], "observe": "I"}
    assert_translated(lambda: ep.fit(scenario, **usual | options))


def test_what_is_to_be_typed_keeps_its_point():
    model = ep.from_equations("S' = -B S I\nI' = B S I", ["I"])
    scenario = ep.Scenario(model, {"B": 0.01}, {"S": 99, "I": 1}, 10)
    counts = pd.Series([2, 4], [0.5, 1])
    with speaking("id"), pytest.raises(ep.ModelError, match=r"=1\.5 .* 0,5 .*=0\.5,"):
        ep.fit(scenario, counts, ["B"], ("S", "I"), interval=1.5)
