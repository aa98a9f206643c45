"""The Indonesian site. Nothing here depends on how much is translated, or in which words."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from epinb.language import speaking
from tests.tools.site import MARKS, PAGES, SMALL_PHONE, is_in_sight, settle, show_everything
from tests.tools.site.test_assignment import after_the_line_of_python, own
from tests.tools.site.test_pages import AXE, CUT_OFF, FLATTEN_FORMULAS, text_of
from tools import node, notebooks, package
from tools.answers.assignment import load
from tools.translation import tr
from tools.workbench import offline

pytestmark = MARKS

ADDRESSES = [*(f"book/{name}.html" for name in PAGES), "search.html"]


def indonesian(name):
    return f"../id/book/{name}"


def said(english, **values):
    with speaking("id"):
        return tr(english, **values)


def target_of(page, address):
    path = unquote(urlsplit(address).path)
    return (page.parent / path).resolve() if path else page


@pytest.mark.parametrize("address", ADDRESSES)
def test_twins_name_each_other_and_have_the_same_anchors(site, address):
    twins = {"en": site / address, "id": site / "id" / address}
    for language, page in twins.items():
        html = text_of(page)
        assert f'<html lang="{language}">' in html
        named = re.findall(r'<link rel="alternate" hreflang="(\w+)" href="([^"]+)"', html)
        assert {code: target_of(page, link) for code, link in named} == twins
        links = re.findall(r'class="[^"]*twin" href="([^"]+)"', html)
        assert {target_of(page, link) for link in links} == set(twins.values()) - {page}
        assert html.count('class="notice"') == (language == "id")
    english, translated = (
        re.findall(r'<(?:section|span|div)[^>]* id="([^"]+)"', text_of(page))
        for page in twins.values()
    )
    assert translated == english
    english, translated = (set(re.findall(r' id="(p-\w+)"', text_of(x))) for x in twins.values())
    assert english <= translated


@pytest.mark.parametrize("address", ADDRESSES)
def test_every_link_leads_to_a_place_in_the_indonesian_edition(site, address):
    page = site / "id" / address
    tags = re.findall(r'<(?:a|img|script)\b(?![^>]*twin")[^>]*>', text_of(page))
    for link in set(re.findall(r' (?:href|src)="(?!\w+:)([^"]+)"', "".join(tags))):
        target, place = target_of(page, link), unquote(urlsplit(link).fragment)
        assert target.is_file() and target.is_relative_to(site / "id"), link
        assert not place or place.startswith("example-") or f'id="{place}"' in text_of(target), link


def test_the_api_is_english_in_an_indonesian_frame_and_python_is_not_copied(site):
    html = text_of(site / "id" / "book" / "api.html")
    assert '<article lang="en">' in html and said("Skip to the text") in html
    assert 'class="stale"' not in html
    assert not list((site / "id").rglob("*.bin")) and not (site / "jupyter_execute").exists()


def test_the_workbench_does_not_count_its_twins_among_the_files_to_keep(site):
    kept = offline.assets(site / "book" / "workbench.html")  # No page can hold its own checksum.
    assert kept and not [address for address in kept if address.endswith(".html")]


@pytest.mark.parametrize("name", ["index", "mutmainnah-measles-exercises"])
def test_a_page_is_sound_on_a_phone(visit, name):
    with visit(indonesian(name), SMALL_PHONE) as page:
        expect(page.locator(".bar .twin")).to_be_in_viewport(ratio=1)
        show_everything(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.evaluate(CUT_OFF) == []
        page.evaluate(FLATTEN_FORMULAS)
        page.add_script_tag(path=node.PACKAGES / "axe-core" / "axe.min.js")
        assert page.evaluate(AXE, {}) == []


def test_the_twin_needs_no_script(visit):
    with visit("notation", SMALL_PHONE, java_script_enabled=False) as page:
        english = page.url
        page.get_by_role("link", name="ID Bahasa Indonesia").tap()
        page.wait_for_url("**/id/book/notation.html")
        page.get_by_role("link", name="EN English").tap()
        page.wait_for_url(english)


@pytest.mark.parametrize("hash", ["#a-one-day-workshop", "#data=that.a.script.wrote"])
def test_the_twin_keeps_the_hash(visit, hash):
    with visit("teaching", SMALL_PHONE) as page:
        page.evaluate("hash => history.replaceState(null, '', hash)", hash)
        page.locator("#a-one-day-workshop").evaluate("section => section.scrollIntoView()")
        settle(page)
        page.locator(".bar .twin").tap()
        page.wait_for_url(f"**/id/book/teaching.html{hash}")


def test_the_twin_opens_at_the_paragraph_being_read(visit):
    with visit("primer", SMALL_PHONE) as page:
        page.goto(f"{page.url}#theorem-p-a")  # The reader has long left this behind.
        paragraph = page.locator("section > .passage > p[id]").last
        for _ in range(2):  # The passage is laid out after the first.
            paragraph.evaluate("p => p.scrollIntoView()")
            settle(page)
        anchors = page.eval_on_selector_all(
            "article [id^='p-']",
            "all => all.filter(p => p.getBoundingClientRect().bottom > 0).map(p => p.id)",
        )
        page.locator(".bar .twin").tap()
        page.wait_for_url("**/id/book/primer.html#p-*")
        anchor = urlsplit(page.url).fragment
        assert anchor in anchors
        expect(page.locator(f"#{anchor}")).to_be_in_viewport()
        assert is_in_sight(page.locator(f"#{anchor}"))


def test_an_assignment_shows_commas_and_reads_either_sign(visit):
    assignment = load("mutmainnah")
    with visit(indonesian("mutmainnah-measles-exercises")) as page:
        form, status = page.locator(".own-values"), page.locator("#own-status")
        for number in ("12345678", "007"):  # The build wrote the first, and a script the second.
            values = own(assignment, assignment.scenario(number))
            expected = [f"{value:g}".replace(".", ",") for value in values.values()]
            assert form.locator("[data-value-of]").all_text_contents() == expected
            form.locator("#own-number").fill("007")
            form.get_by_role("button", name=said("Show my values")).tap()

        form.get_by_label(said("A sheet from my lecturer")).check()
        for name, typed in {"alpha": "25.5", "theta": "71,3", "S": "143.000", "I": "207"}.items():
            form.locator(f"[name=sheet-{name}]").fill(typed)
        form.get_by_role("button", name=said("Use these values")).tap()
        expect(status).to_contain_text("0,6")
        form.locator("[name=sheet-theta]").fill("0,713")
        form.get_by_role("button", name=said("Use these values")).tap()
        sheet = {"alpha": 25.5, "theta": 0.713, "S": 143_000, "I": 207}
        assert after_the_line_of_python(page, assignment) == assignment.base.replace(sheet)


def test_the_notebook_that_a_page_offers_stays_indonesian_when_it_is_run(visit, site):
    with visit(indonesian("suandi-seir-beyond")) as page, page.expect_download() as saved:
        page.locator("a.download").tap()
        cells = notebooks.code_cells(notebooks.read(Path(saved.value.path())))
    assert "install" in notebooks.tags(cells[0])
    assert cells[1].source.endswith('ep.use_language("id")')
    assert cells[1].metadata.jupyter.source_hidden
    assert (site / "id" / "_static" / package.WHEEL).is_file()
