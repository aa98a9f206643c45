"""Reading a chapter: formulas, wide things, figures, code, themes and the notebook."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from benchmarks.site import serve
from tests.tools.site import (
    DESKTOP,
    MARKS,
    SMALL_PHONE,
    every_notebook,
    is_in_sight,
    settle,
    show_everything,
)
from tools import notebooks

pytestmark = MARKS

STYLE = "(element, name) => parseFloat(getComputedStyle(element)[name])"


def test_formulas_are_typeset_and_drawers_open_without_any_script(visit):
    cells = notebooks.read(notebooks.BOOK / "sari-pulse.ipynb").cells
    prose = "".join(cell.source for cell in cells if cell.cell_type == "markdown")
    written = re.findall(r"\$\$[^$]+\$\$|\$[^$]+\$", prose.replace(r"$\square$", ""))
    with visit("sari-pulse", java_script_enabled=False) as page:
        formulas = page.locator("article .math").count()
        assert formulas >= len(written) > 0  # The outputs have more.
        assert page.locator("article .math math").count() == formulas  # for screen readers
        assert page.locator("article .math .katex-html[aria-hidden]").count() == formulas
        assert page.locator("[data-epinb-shared]").count() == 0
        assert page.locator("script[src*='explorer.js']").count() == 1
        page.touchscreen.tap(25, 25)
        expect(page.locator("#site-chapters")).to_be_visible()


@pytest.mark.parametrize("kind, name", [("div.math", "asyabah-pertussis"), ("table", "notation")])
def test_what_is_too_wide_shows_an_arrow_until_its_end_is_reached(visit, kind, name):
    arrow = "(frame, side) => getComputedStyle(frame, side).content !== 'none'"
    with visit(name, SMALL_PHONE) as page:
        show_everything(page)
        frame = page.locator(f".more-right:has({kind})").first.element_handle()
        assert frame.evaluate(arrow, "::after") and not frame.evaluate(arrow, "::before")
        frame.hover()
        page.mouse.wheel(3000, 0)
        page.wait_for_function(f"frame => !({arrow})(frame, '::after')", arg=frame)
        assert frame.evaluate(arrow, "::before")
        assert frame.query_selector(".scroller").get_attribute("tabindex") == "0"


def test_a_printed_sentence_wraps_and_printed_columns_keep_their_shape(visit):
    with visit("primer", SMALL_PHONE) as page:
        show_everything(page)
        sentence = page.locator(".output pre", has_text="or immunity for 186 days")
        assert sentence.evaluate("block => block.scrollWidth <= block.closest('.wide').clientWidth")
        columns = page.locator(".output pre", has_text="from the equation")
        expect(columns).to_have_css("white-space", "pre")


def test_a_fraction_in_a_matrix_does_not_touch_the_one_under_it(visit):
    with visit("suandi-seir") as page:
        show_everything(page)
        inverse = page.locator("div.math", has_text="V^{-1}").first
        upper, lower = inverse.locator(".mfrac").all()[:2]
        denominator = upper.locator(".msupsub .mathnormal").first.bounding_box()
        numerator = lower.get_by_text("γ").bounding_box()
        assert denominator["y"] + denominator["height"] < numerator["y"]


def test_a_figure_loads_when_near_in_its_own_space_and_can_be_enlarged(visit):
    with visit("sari-pulse") as page:
        picture = page.locator("section > .passage > .cell figure img").last
        assert not picture.evaluate("image => image.naturalWidth")
        reserved = int(picture.get_attribute("height")) / int(picture.get_attribute("width"))
        picture.scroll_into_view_if_needed()
        page.wait_for_function("image => image.naturalWidth", arg=picture.element_handle())
        shape = picture.evaluate("image => image.naturalHeight / image.naturalWidth")
        assert shape == pytest.approx(reserved, abs=0.005)
        picture.tap()
        large = page.get_by_role("dialog").get_by_role("img")
        assert large.bounding_box()["width"] > 2 * picture.bounding_box()["width"]
        page.get_by_role("dialog").get_by_role("button", name="Close").tap()
        assert is_in_sight(picture)


@pytest.mark.parametrize("chapter", notebooks.chapters().values(), ids=notebooks.paper_of)
def test_a_picture_or_an_explorer_starts_in_a_chapters_first_two_screens(visit, chapter):
    with visit(chapter.stem) as page:
        show_everything(page, folds=False)
        top = page.locator("article figure, .epinb-explorer").first.bounding_box()["y"]
        assert top < 2 * page.viewport_size["height"]


def test_a_claim_that_holds_is_one_small_line_which_opens_with_its_code(visit):
    with visit("primer", SMALL_PHONE) as page:
        mark = page.locator("details.verdict.reproduced")
        mark.scroll_into_view_if_needed()
        assert mark.bounding_box()["height"] < 30
        expect(mark.get_by_text("Computed")).to_be_hidden()
        mark.locator("summary").tap()
        expect(mark.get_by_text("Computed")).to_be_visible()
    with visit("ahaya-sveir", SMALL_PHONE) as page:
        show_everything(page, folds=False)
        cell = page.locator(".only-marks").first
        expect(cell.get_by_text("Code", exact=True)).to_be_hidden()
        cell.locator("details.verdict > summary").last.tap()
        cell.get_by_text("Code", exact=True).tap()
        expect(cell.locator("pre.code")).to_be_visible()


def test_wrapped_code_is_copied_as_it_was_written(visit):
    cells = notebooks.read(notebooks.BOOK / "ahaya-sveir.ipynb").cells
    first = next(cell for cell in cells if cell.cell_type == "code" and cell.id != "install")
    with visit("ahaya-sveir", permissions=["clipboard-read", "clipboard-write"]) as page:
        show_everything(page)
        page.locator("pre.code").first.tap()
        page.get_by_role("button", name="Copy", exact=True).tap()
        expect(page.get_by_role("button", name="Copied")).to_be_visible()
        assert page.evaluate("navigator.clipboard.readText()") == first.source


def test_the_theme_follows_the_phone_until_the_reader_chooses(visit):
    def is_dark():
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        return int(colour.removeprefix("rgb(").split(",")[0]) < 128

    with visit("notation", color_scheme="dark") as page:
        assert is_dark()
        page.get_by_role("button", name="Dark theme").tap()
        assert not is_dark()
        page.reload()
        assert not is_dark()


def test_a_lower_heading_is_smaller_and_no_bolder_in_the_sites_own_type(visit):
    with visit("ahaya-sveir", DESKTOP) as page:
        levels = [page.locator(f"article {level}").first for level in ("h1", "h2", "h3", "p")]
        sizes = [level.evaluate(STYLE, "fontSize") for level in levels]
        weights = [level.evaluate(STYLE, "fontWeight") for level in levels]
        assert sizes == sorted(set(sizes), reverse=True)
        assert weights == sorted(weights, reverse=True)
        loaded = "[...document.fonts].filter(f => f.status === 'loaded').map(f => f.family)"
        assert {"Source Serif", "Source Sans", "KaTeX_Math"} <= set(page.evaluate(loaded))
        assert page.locator("input[type=search]").count() == 0


def download(page):
    with page.expect_download() as saving:
        page.get_by_role("link", name="Download the notebook").click()
    return saving.value.suggested_filename, nbformat.read(saving.value.path(), as_version=4)


def shown_cells(source):
    cells = notebooks.read(source).cells
    return [c for c in cells if "remove-cell" not in notebooks.tags(c) or c.id == "install"]


@every_notebook
def test_the_notebook_is_saved_from_files_without_the_removed_cells(visit, source):
    with visit(source.stem) as page:
        name, notebook = download(page)
    assert name == source.name
    assert notebook.cells == shown_cells(source)


def test_the_notebook_is_saved_from_a_server_too(browser, site):
    source = notebooks.BOOK / "ahaya-sveir.ipynb"
    with serve(site) as address, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{address}/book/{source.stem}.html")
        settle(page)
        name, notebook = download(page)
    assert name == source.name
    assert notebook.cells == shown_cells(source) != notebooks.read(source).cells
