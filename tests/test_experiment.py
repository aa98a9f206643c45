"""Checks that step aside for a reader, and raise for the tests."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import epinb as ep
from epinb import experiment
from epinb.papers import ahaya

BASE = ahaya.scenarios["figure-2"]


@pytest.fixture
def shown(monkeypatch):
    """The lines that a reader sees."""
    lines = []
    monkeypatch.setenv("EPINB_STRICT", "0")
    monkeypatch.setattr(experiment, "display", lines.append)
    monkeypatch.setattr(experiment, "_changes", [])
    return lines


def change(**values):
    return experiment.compare({"figure-2": BASE.replace(values)}, ahaya.scenarios)


def test_the_books_values_get_no_line(shown):
    assert change() is None
    assert experiment.compare({"x": 0.1 + 0.2, "y": (1, 2)}, {"x": 0.3, "y": [1.0, 2]}) is None


def test_a_semicolon_parts_changes_that_have_decimal_commas(shown):
    line = experiment.compare({"a": 0.5, "b": 1.5}, {"a": 0.25, "b": 2.5}).in_language("id")
    assert "; b = 1,5" in line


def test_each_change_is_named_once(shown):
    changed = BASE.replace({"beta": 0.25, "S": 3}, duration=7)
    line = experiment.compare({"a": changed, "b": changed}, {"a": BASE, "b": BASE})
    assert line.count("beta = 0.25 (the book has 0.1)") == 1
    assert "S(0) = 3 (the book has 15.8)" in line and "the duration = 7 " in line


@given(st.floats(1e-9, 1e9), st.floats(1e-9, 1))
def test_a_change_is_never_shown_as_no_change(old, share):
    (found,) = experiment._differences("x", old * (1 + share), old)
    assert found.book != found.yours
    assert float(found.yours) == pytest.approx(old * (1 + share), rel=1e-3)


def test_a_sentence_that_fails_says_what_changed(shown):
    change(beta=0.25)
    with experiment.says("it is 3"):
        assert 1 + 2 == 3
    with experiment.says("the *endemic* state"):
        [][0]
    (line,) = shown
    assert "&#42;endemic&#42;" in line and "You changed beta from 0.1 to 0.25." in line
    assert "\n" not in line


def test_going_back_to_the_books_values_forgets_the_change(shown):
    change(beta=0.25)
    change()
    with experiment.says("it is 3"):
        raise AssertionError
    assert "beta" not in shown[0] and "another cell or the model" in shown[0]


def test_a_claim_that_fails_does_not_blame_the_paper(shown):
    change(beta=0.25)
    ledger = experiment.lenient(ahaya.ledger())
    for computed in (0.5, lambda: ep.threshold(BASE.replace({"beta": 0}), "alpha")):
        line = ledger.check("alpha-star", computed)
        assert line.startswith("> **Does not apply** · Section 5") and "You changed beta" in line
        assert "hold" not in line and "0.18" not in line
    assert "Reproduced" in ledger.check("alpha-star", ep.threshold(BASE, "alpha"))
    assert "the book's values, not yours" in ledger.summary()
    with pytest.raises(ep.ModelError, match="no claim"):
        ledger.check("alpha-stars", 1)


def test_a_plain_ledger_raises_for_a_reader_too(shown):
    change(beta=0.25)
    with pytest.raises(ep.ModelError):
        ahaya.ledger().check("alpha-star", 0.5)


def test_under_the_tests_every_failure_is_an_error(shown, monkeypatch):
    monkeypatch.setenv("EPINB_STRICT", "1")
    ledger = experiment.lenient(ahaya.ledger())
    with pytest.raises(AssertionError, match="beta = 0.25"):
        change(beta=0.25)
    with pytest.raises(AssertionError, match="alpha-star"):
        ledger.check("alpha-star", 0.5)
    with pytest.raises(AssertionError, match="never checked"):
        ledger.summary()
    with pytest.raises(AssertionError, match="it is 3"), experiment.says("it is 3"):
        raise AssertionError
    assert shown == []
