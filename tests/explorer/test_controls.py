"""What a reader types, presses and copies gives what it promises."""

import numpy as np
import pytest

import epinb as ep
from epinb.papers import ahaya, mutmainnah, sari
from tests.explorer.pages import PANEL, assert_agrees, enter, frames, read, showing

pytestmark = pytest.mark.slow

BASE, PULSED = ahaya.scenarios["figure-3"], sari.scenarios["figure-4.5"]
NONE = mutmainnah.scenarios["figure-4.7"]


def press(page, *labels):
    for label in labels:
        page.get_by_role("button", name=label).click()
    frames(page)


def assert_python_gives_the_curve(page, compartment, **names):
    """Run the line, join its points with straight lines, and lay them over what is plotted."""
    code = page.inner_text(".ep-panel code")
    assert code.count(".replace(") <= 1
    result = eval(code, {"ep": ep, **names})
    figure = page.evaluate(f"{PANEL}.figures[0]")
    (line,) = (line for line in figure["lines"] if line["name"] == f"current {compartment}")
    assert result.attrs["log10"] == figure["y"]["log"]
    assert result.index[-1] == pytest.approx(line["xs"][-1])
    joined = np.interp(line["xs"], result.index, result[compartment])
    allowed = 0.02 if figure["y"]["log"] else 0.01 * figure["y"]["high"]
    assert np.abs(joined - line["ys"]).max() < allowed


def test_the_line_of_python_gives_the_curve_of_chapter_4(browser, tmp_path):
    explorer = ep.explore(
        NONE.replace(duration=3000),
        {"theta": (0, 1), "alpha": (1, 32), "beta": (1, 4), "I": (1, 1000, "log")},
        presets={"Figure 4.6": mutmainnah.scenarios["figure-4.6"]},
        show=["I"],
        log=True,
        called="none.replace(duration=3000)",
    )
    with showing(browser, tmp_path, explorer) as page:
        assert_python_gives_the_curve(page, "I", none=NONE)
        enter(page, "alpha", "26.5")
        assert_python_gives_the_curve(page, "I", none=NONE)
        for label in ("Figure 4.6", "Logarithmic axis"):
            press(page, label)
            assert_python_gives_the_curve(page, "I", none=NONE)


def test_the_line_of_python_joins_the_reader_s_changes_to_its_own(browser, tmp_path):
    start = BASE.replace({"theta": 1 / 3, "xi": 0.2})
    called = "base.replace({theta: 1 / 3}).replace({'xi': 0.2})"
    with showing(browser, tmp_path, ep.explore(start, {"xi": (0, 1)}, called=called)) as page:
        enter(page, "xi", "0.5")
        expected = 'ep.simulate(base.replace({"theta": 1 / 3, "xi": 0.5}))'
        assert page.inner_text(".ep-panel code") == expected


def test_a_thousand_is_a_thousand_or_a_question(browser, tmp_path):
    with showing(browser, tmp_path, ep.explore(BASE, {"S": (0, 5000)})) as page:
        for text, value in {"1 000": 1000, "0,45": 0.45, "1.250,5": 1250.5, "1e3": 1000}.items():
            enter(page, "S", text)
            assert page.evaluate(f"{PANEL}.current.curves.get('S')[0]") == pytest.approx(
                np.log(value)
            )
            assert page.is_hidden(".ep-hint")
        for text, answer in (("1,000", "1000"), ("1.000", "1")):
            press(page, "Reset")
            enter(page, "S", text)
            assert page.text_content(".ep-hint") == "Do you mean 1 or 1000?"
            assert_agrees(read(page), BASE)
            page.get_by_role("button", name=answer, exact=True).click()
            assert_agrees(read(page), BASE.replace({"S": float(answer)}))
            assert page.is_hidden(".ep-hint")


def test_reset_restores_everything(browser, tmp_path):
    explorer = ep.explore(
        PULSED,
        {"p": (0, 1), "rho": (0, 1)},
        presets={"Short": PULSED.replace(duration=10)},
        compare={"constant": sari.scenarios["figure-4.3"]},
        view=("phase", "S", "I"),
        show=["S", "I"],
    )
    looks = """(panel) => [
        panel.innerText,
        [...panel.querySelectorAll("input")].map((input) => input.value),
        [...panel.querySelectorAll("button")].map((button) => button.ariaPressed),
        [...panel.querySelectorAll("path")].map((path) => path.getAttribute("d")),
    ]"""
    with showing(browser, tmp_path, explorer, has_touch=True) as page:
        panel = page.locator(".ep-panel")
        at_first = panel.evaluate(looks)
        press(page, "Short", "Pin curves", "Logarithmic", "susceptible", "recovered", "constant")
        enter(page, "p", "0.2")
        press(page, "Copy link")
        enter(page, "rho", "nonsense")
        page.tap(".ep-time > svg")
        assert page.is_visible(".ep-tip")
        page.get_by_role("button", name="Reset").tap()
        frames(page)
        assert panel.evaluate(looks) == at_first


def test_pins_have_a_legend_that_says_what_differs(browser, tmp_path):
    ranges, presets = {"theta": (0, 1), "I": (0, 2)}, {"Short": BASE.replace(duration=50)}
    with showing(browser, tmp_path, ep.explore(BASE, ranges, presets=presets)) as page:

        def legend():
            rows = page.locator(".ep-pins .ep-row").all_text_contents()
            return [" ".join(row.split()) for row in rows]

        press(page, "Pin curves")
        assert legend() == ["Pin 1: the present values"]
        enter(page, "theta", "0.4")
        assert legend() == ["Pin 1: θ = 0.1"]
        enter(page, "I", "2")
        press(page, "Pin curves", "Short")
        assert legend() == [
            "Pin 1: θ = 0.1, I(0) = 0.1, duration = 200",
            "Pin 2: θ = 0.4, I(0) = 2, duration = 200",
        ]
        assert set(page.locator(".ep-time .ep-note").all_text_contents()) == {"1", "2"}


def test_a_short_logarithmic_axis_has_round_ticks_at_their_heights(browser, tmp_path):
    with showing(browser, tmp_path, ep.explore(BASE, {"theta": (0, 1)}, show=["S"])) as page:
        press(page, "Logarithmic axis")
        ticks = page.locator(".ep-y").all()
        assert [tick.text_content() for tick in ticks] == ["2", "5", "10"]
        gaps = np.diff([float(tick.get_attribute("y")) for tick in ticks])
        assert gaps[0] / gaps[1] == pytest.approx(np.log(5 / 2) / np.log(10 / 5))


def test_the_box_does_not_cut_off_an_exponent(browser, tmp_path):
    explorer = ep.explore(BASE.replace({"alpha": 3.91389432e-7}), {"alpha": (0, 1)})
    with showing(browser, tmp_path, explorer) as page:
        field = page.locator(".ep-slider [type=text]")
        assert field.input_value() == "3.91389e-7"
        assert field.evaluate("(box) => box.scrollWidth <= box.clientWidth")
