"""The first step: what is understood, guessed and asked, and that each piece of advice works."""

import ast
import json
import re
from pathlib import Path

import pytest
import sympy as sp

import epinb as ep
from epinb.gallery import entries
from epinb.language import rephrased
from epinb.workbench.page import answer, answers, wording
from epinb.workbench.reading.equations import right_sides, written_sides
from tests.workbench.library import CASES
from tests.workbench.page.asking import PYTHON, SIR, document, words
from tests.workbench.theses import THESES

LATENT = "S' = m - b S I - m S; E' = b S I - (s + m) E; I' = s E - (g + m) I"
WATER = "S' = m - b S W - m S; I' = b S W - (g + m) I; W' = x I - d W"


def test_the_model_as_it_was_understood(ask):
    model = ask("model", document("S' = -βSI; I' = βSI - γI; R' = γI; C' = βSI"))["model"]
    flows = [(x["source"], x["target"], x["kind"], x["tex"]) for x in model["flows"]]
    assert flows == [
        (None, "C", "count", r"\beta S I"),
        ("S", "I", "infection", r"\beta S I"),
        ("I", "R", "move", r"\gamma I"),
    ]
    assert [x["name"] for x in model["parameters"]] == ["beta", "gamma"]
    assert r"\frac{dI}{dt} &= \beta S I - \gamma I" in model["equations"][0]["tex"]
    assert "Read βSI as" in words(model["notes"]) and not model["usesTime"]


@pytest.mark.parametrize(
    "text",
    [
        "S' = -b S Y/N; Y' = p b S Y/N - (d + g) Y; Q' = (1 - p) b S Y/N + g Y; N = S + Y + Q",
        "def f(t, y):\n  S, Y, Q = y\n  N = S + Y + Q\n  dS = -b*S*Y/N\n"
        "  dY = p*b*S*Y/N - (d + g)*Y\n  dQ = (1 - p)*b*S*Y/N + g*Y\n  return [dS, dY, dQ]",
    ],
)
def test_the_equations_keep_the_readers_brackets_and_names(ask, text):
    (formula,) = ask("model", document(text, infected=["Y"]))["model"]["equations"]
    assert r"\frac{dS}{dt} &= - \frac{b S Y}{N} \\" in formula["tex"]
    assert r"- \left(d + g\right) Y" in formula["tex"]
    assert formula["tex"].endswith(r"N &= S + Y + Q\end{aligned}")


@pytest.mark.parametrize("name", [*CASES, *THESES])
def test_the_equations_that_are_shown_are_those_that_are_analysed(name):
    text = (THESES.get(name) or CASES[name]).text.replace("; ", "\n")
    shown, definitions = written_sides(text, (), {})
    for x, side in right_sides(text, (), {}).items():
        assert sp.expand(shown[x].subs(list(definitions.items())[::-1]) - side) == 0


def test_names_of_several_letters_do_not_run_together(ask):
    (formula,) = ask("model", document("Sh' = -b Sh Ih; Ih' = b Sh Ih"))["model"]["equations"]
    assert r"b\, Sh\, Ih" in formula["tex"]


def test_a_pulse_is_named_when_its_compartment_is_gone(ask):
    work = document(SIR.replace("S", "X"), pulses=[["S", "R", "p", "T"]])
    assert words(ask("model", work)["problem"]["blocks"]).startswith("The pulse from 'S': ")


@pytest.mark.parametrize("name", [*CASES, *THESES])
def test_the_guess_is_what_the_author_ticked(ask, name):
    case = THESES.get(name) or CASES[name]
    ticked = set(case.infected.split() if name in THESES else case.infected)
    found = ask("model", document(case.text))
    assert found["compartments"]["guessed"] and "model" in found.names
    guessed = set(found.infected)
    assert guessed <= ticked
    # What it leaves out is ill, but infects nobody and leads to nobody who does.
    rates = [x for x in found["model"]["flows"] if x["target"] in guessed]
    assert not any(x["source"] in ticked - guessed for x in rates)


@pytest.mark.slow
@pytest.mark.parametrize("name", entries())
def test_the_guess_gives_a_published_models_r0(ask, name):
    entry = entries()[name]
    guessed = ask("model", {"equations": entry.equations}).infected
    model = ep.from_equations(entry.equations, guessed)
    scenario = ep.Scenario(model, entry.values, entry.start, 1)
    assert ep.r0(scenario) == pytest.approx(ep.r0(entry.scenario()), rel=1e-9)


@pytest.mark.parametrize(
    ("equations", "guess"),
    [
        ("x' = m - b x z - m x; y' = b x z - s y; z' = s y - g z; w' = g z", "y z"),
        ("x' = a y (1 - x) - r x; y' = c x (1 - y) - m y", "x y"),
        (SIR.replace("I' =", "I' = c +"), "I"),
        (SIR.replace("- m R", "+ m R"), "I"),
        ("x' = -x", ""),
    ],
)
def test_the_guess_needs_no_usual_names(ask, equations, guess):
    assert ask("model", document(equations)).infected == guess.split()


def test_ticks_outlive_a_change_of_the_equations(ask):
    kept = ask("model", document(infected=["E", "I", "I"]))
    assert kept.infected == ["I"] and not kept["compartments"]["guessed"]
    assert ask("model", document(infected=["Q"]))["compartments"]["guessed"]


def test_doubts_have_their_lines_and_readings(ask):
    work = document("S' = μ - βSI - μt S; # a comment; I' = βSI - a/b c - μt I")
    found = ask("model values report", work)
    assert found.names == ["doubts", "done"]
    doubts = found["doubts"]["doubts"]
    assert [(x["text"], x["lines"]) for x in doubts] == [("μt", [1, 3]), ("/b c", [3])]
    work["readings"] = {x["text"]: x["readings"][0] for x in doubts}
    assert "mu_t" in [x["name"] for x in ask("model", work)["model"]["parameters"]]


@pytest.mark.parametrize(
    ("work", "reason", "lines"),
    [
        (document(""), "Type or paste", []),
        (document(f"{SIR}; Q' = ( # line 9"), "The formula ends too early", [4]),
        (document(f"{SIR}; S(t^+) = (1 - p) S(t)"), "under “Pulses”", [4]),
        (document(pulses=[["S", "R", "", "T"]]), "needs a fraction", []),
        (document(pulses=[["S", "R", "p +", "T"]]), "The pulse from 'S'", []),
        (document("run' = -run"), "Rename it", []),
        (document("x" * 20_001), "20000 characters", []),
    ],
)
def test_a_refusal_has_its_line(ask, work, reason, lines):
    found = ask("model values", work)
    assert found.names[-2:] == ["problem", "done"] and found["problem"]["step"] == "model"
    assert reason in found.prose and found["problem"]["lines"] == lines
    assert not PYTHON.search(found.prose) and "ine 4" not in found.prose


@pytest.mark.parametrize(
    ("work", "buttons"),
    [
        (document(LATENT, infected=["I"]), ["Tick E, I as infected"]),
        (document("S' = -b S I; I' = b S I - g I; X' = g I; Y' = g I"), ["Take X", "Take Y"]),
        (document("S' = m - m S; I' = b I - g I"), ["Count as new infections: outside to I"]),
        (document(infections=[["S", "R"]]), ["Forget which flows"]),
        (document(apart=["Q"]), ["Forget which compartments"]),
        (document(pulses=[["S", "Q", "p", "T"]]), ["Remove the pulses"]),
        (document("S' = -μt S", readings={"μt": "("}), ["Forget my answers"]),
    ],
)
def test_each_button_settles_its_question(ask, work, buttons):
    found = ask("model", work)
    choices = found["problem"]["choices"]
    assert not PYTHON.search(found.prose)
    for choice, label in zip(choices, buttons, strict=True):
        assert choice["label"].startswith(label)
        assert "problem" not in ask("model", work | choice["set"]).names


def test_the_other_convention_can_be_chosen_and_taken_back(ask):
    work = document(WATER, values="")
    (other,) = ask("model", work)["model"]["choices"]
    changed = ask("model report", work | other["set"])
    assert changed["r0"]["tex"].count(r"\sqrt") and r"\sqrt" not in ask("report", work)["r0"]["tex"]
    (back,) = changed["model"]["choices"]
    assert back["set"] == {"infections": None}


@pytest.mark.parametrize(
    "line",
    ["ΔS(t) = -p S(t)", "S(nT⁺) = (1 - p) S(nT)", r"$S(t^{+}) = q S(t)$", "V' = -V, t ≠ nT"],
)
def test_a_pulse_among_the_equations_is_never_passed_over(line):
    with pytest.raises(ep.ModelError, match=r"line 4.*about a pulse.*pulses=\["):
        ep.from_equations(SIR.replace("; ", "\n") + f"\n{line}", ["I"])


def test_all_advice_to_a_programmer_has_words_for_the_page():
    """Each message that the page can meet is put together from the source, and reworded."""
    package = Path(ep.__file__).parent
    files = [*package.glob("workbench/re*/**/*.py"), *package.glob("algebra/*.py")]
    files += [package / "model.py", package / "workbench" / "checking.py"]
    texts = [text for file in files for text in messages(ast.parse(file.read_bytes()))]
    in_the_page = [rephrased(text, wording.ADVICE) for text in texts]
    left = [x for x in in_the_page if PYTHON.search(x) or KEYWORD.search(x)]
    assert [text for text in left if not NEVER_IN_THE_PAGE.search(text)] == []
    assert [phrase for phrase in wording.ADVICE if not any(phrase in x for x in texts)] == []


KEYWORD = re.compile(r"(add|write|with) \{(infected|infections|apart|parameters|answers|others)\}")


# These are about a call's arguments, or about calls that the page does not make with such a model.
NEVER_IN_THE_PAGE = re.compile(
    r"^Model\(|needs an ep\.Model|expected an ep\.|give a (model|scenario)|^against=$|must map"
    r"|readings=\{first\} with|ep\.diagram|'given' cannot|the given|ep\.floquet|as coefficients"
    r"|^(ep\.\w+\(scenario\)|scenario)$"
)


def messages(node):
    """Yield the texts in a tree, with [x] for what is filled in, but no docstring or pattern."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("re."):
        return
    if isinstance(node, ast.JoinedStr):
        text = "".join(x.value if isinstance(x, ast.Constant) else "[x]" for x in node.values)
        yield text.replace("'[x]'", "'x'")
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    else:
        for child in ast.iter_child_nodes(node):
            yield from messages(child)


@pytest.mark.parametrize(
    "request_",
    [
        "",
        "[]",
        "[" * 100_000,
        '{"ask": 1, "work": {}}',
        '{"ask": ["model"], "work": []}',
        '{"ask": ["model"], "work": {"equations": ["S"]}}',
        '{"ask": ["model"], "work": {"infected": "I"}}',
        '{"ask": ["model"], "work": {"values": {"b": {}}}}',
        '{"ask": ["model"], "work": {"pulses": [["S"]]}}',
        json.dumps({"ask": ["model"], "work": {"pulses": [["S", "R", "p", "T"]] * 21}}),
        json.dumps({"ask": ["model"], "work": {"pasted": "x" * 400_000}}),
    ],
    ids=range(11),
)
def test_a_damaged_request_is_refused(request_):
    problem, done = map(json.loads, answer(request_, str))
    assert (problem["part"], problem["step"], done["part"]) == ("problem", "request", "done")


def test_a_fault_of_ours_is_a_part_too(monkeypatch):
    monkeypatch.setitem(answers.STEPS, "values", lambda *_: 1 / 0)
    request = json.dumps({"ask": ["values", "explorer"], "work": document()})
    problem, explorer, _ = map(json.loads, answer(request, str))
    assert words(problem).startswith(wording.FAULT[:30]) and explorer["part"] == "explorer"
