"""The explorer on a site: on a phone, among others, loaded once, and for every reader."""

import re

import pytest

import epinb as ep
from epinb.explorer.page import bundled
from epinb.papers import ahaya, sari
from tests.explorer.pages import (
    GAP,
    PHONE,
    TOP_BAR,
    assert_plots_stay_with_sliders,
    enter,
    frames,
    html,
    showing,
)
from tools import bundle, node

pytestmark = pytest.mark.slow

BASE, PULSED = ahaya.scenarios["figure-3"], sari.scenarios["figure-4.5"]
SHARED = re.compile(r"<(style|script) data-epinb-shared>.*?</\1>", re.DOTALL)
STYLE = f'<link rel="stylesheet" href="{(bundle.BUNDLE / "explorer.css").as_uri()}">'
SCRIPT = f'<script defer src="{(bundle.BUNDLE / "explorer.js").as_uri()}"></script>'
SCREENS = {"phone": PHONE, "desktop": {"viewport": {"width": 800, "height": 800}}}


@pytest.fixture(scope="module")
def crowded():
    ranges = {str(name): (0, 1) for name in BASE.parameters} | {"I": (0, 2)}
    return html(ep.explore(BASE, ranges, presets=ahaya.scenarios, view=("bifurcation", "theta")))


@pytest.fixture(scope="module")
def compared():
    others, lines = {"constant": sari.scenarios["figure-4.3"]}, {"threshold": sari.r / sari.beta}
    return html(ep.explore(PULSED, {"p": (0, 1)}, compare=others, lines=lines, log=True))


def test_the_alternative_text_does_not_list_a_level_among_the_curves(compared):
    (alt,) = re.findall(' alt="(.*?)"', compared)
    curves, level = alt.split(" against time. ")
    assert "threshold" not in curves and level == "Horizontal line: threshold."


def test_on_a_phone_the_plots_are_seen_with_every_slider(browser, tmp_path, crowded):
    scrolling = f"<style>.output {{ overflow: auto }}</style><div class=output>{crowded}</div>"
    with showing(browser, tmp_path, TOP_BAR, GAP, scrolling, GAP, **PHONE) as page:
        assert_plots_stay_with_sliders(page)


def test_the_plots_do_not_cover_the_control_that_has_the_focus(browser, tmp_path, crowded):
    is_seen = """() => {
        const { x, y, width, height } = document.activeElement.getBoundingClientRect();
        return document.elementFromPoint(x + width / 2, y + height / 2) === document.activeElement;
    }"""
    with showing(browser, tmp_path, TOP_BAR, GAP, crowded, GAP, **PHONE) as page:
        page.get_by_role("button", name="Reset").focus()
        for _ in range(page.locator(".ep-slider input, .ep-presets button").count() - 1):
            page.keyboard.press("Shift+Tab")
            assert page.evaluate(is_seen)


@pytest.mark.parametrize("screen", SCREENS)
def test_a_site_loads_the_code_once_and_starts_what_comes_near(
    browser, tmp_path, crowded, compared, screen
):
    assert SHARED.findall(crowded) == ["style", "script"]
    first, second = SHARED.sub("", crowded), SHARED.sub("", compared)
    parts = STYLE, SCRIPT, SCRIPT, GAP, first, GAP, second
    with showing(browser, tmp_path, *parts, **SCREENS[screen]) as page:
        assert page.locator(".ep-panel").count() == 2
        for root in page.locator(".epinb-explorer").all():
            assert root.locator("path[data-name]").count() == 0
            reserved = root.bounding_box()["height"]
            root.evaluate("(root) => root.scrollIntoView()")
            frames(page)
            assert root.locator("path[data-name]").count() > 0
            assert root.bounding_box()["height"] == pytest.approx(reserved, abs=1)


@pytest.mark.parametrize("screen", SCREENS)
def test_a_compact_explorer_has_its_height_before_its_script(browser, tmp_path, screen):
    small = SHARED.sub("", html(ep.explore(BASE, {"theta": (0, 0.5)}, show=["S", "I"])))
    parts = STYLE, f'<div class="ep-compact" style="--ep-font: serif">{small}</div>'
    with showing(browser, tmp_path, *parts, **SCREENS[screen]) as page:
        root = page.locator(".epinb-explorer")
        assert root.bounding_box()["height"] == 380
        page.add_script_tag(content=bundled("explorer.js"))  # late, and far from the explorer
        frames(page)
        assert root.bounding_box()["height"] == 380
        assert page.locator(".ep-time").bounding_box()["height"] > 180
        assert page.locator("input:visible, code:visible, .ep-tools:visible").count() == 1
        page.press("[type=range]", "End")
        assert page.inner_text(".ep-value") == "0.5"
        assert (
            page.evaluate("getComputedStyle(document.querySelector('text')).fontFamily") == "serif"
        )


def test_a_broken_explorer_keeps_its_picture_and_spares_the_next(browser, tmp_path, compared):
    broken = compared.replace(
        '<script type="application/json">', "<script type='application/json'>!"
    )
    quiet = "<script>reportError = () => {}</script>"
    with showing(browser, tmp_path, quiet, broken, compared) as page:
        assert page.locator(".ep-picture:visible").count() == 1
        assert page.locator(".ep-panel").count() == 1


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(browser, tmp_path, crowded, compared, theme):
    node.install()
    with showing(browser, tmp_path, crowded, compared, **PHONE) as page:
        page.evaluate("(theme) => { document.documentElement.dataset.theme = theme }", theme)
        for root in page.locator(".epinb-explorer").all():
            for label in ("Pin curves", "susceptible", "Copy link"):
                root.get_by_role("button", name=label).click()
        enter(page, "I", "1,000")
        page.press(".ep-time > svg", "ArrowRight")
        page.add_script_tag(path=node.PACKAGES / "axe-core" / "axe.min.js")
        found = page.evaluate("axe.run('.epinb-explorer').then((result) => result.violations)")
        assert [each for each in found if each["impact"] in ("serious", "critical")] == []
