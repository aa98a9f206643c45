"""The explorer in Indonesian. The catalogue is a made-up one, in which each text stands in «»."""

import io
import re

import pandas as pd
import polib
import pytest

import epinb as ep
from epinb import language
from epinb.language import speaking
from epinb.papers import ahaya, sari
from tests.browser import offline_page
from tests.explorer.pages import PANEL, PHONE, enter, frames, html, showing, write_page
from tools import bundle
from tools.translation import catalogues, scripts

BASE = ahaya.scenarios["figure-3"].replace({"S": 158_000, "Lambda": 8000, "alpha": 4e-5})
RANGES = {"theta": (0, 2), "Lambda": (0, 9000)}
OPTIONS = {
    "presets": {"No vaccine": {"theta": 0}},
    "compare": {"Without": BASE.replace({"theta": 0})},
    "lines": {"level": 1234.5},
    "view": ("phase", "S", "I"),
}
TEXTS = """(root) => {
    const walker = document.createTreeWalker(root.querySelector(".ep-panel"), NodeFilter.SHOW_TEXT);
    const texts = [...root.querySelectorAll("[aria-label]")].map((node) => node.ariaLabel);
    while (walker.nextNode()) {
        if (!walker.currentNode.parentElement.closest("code")) texts.push(walker.currentNode.data);
    }
    return texts.join(" ");
}"""


@pytest.fixture(scope="module", autouse=True)
def made_up_catalogues(tmp_path_factory):
    locale = tmp_path_factory.mktemp("locale")
    (locale / "id").mkdir()
    in_python = catalogues.marked_in(sorted(bundle.SOURCES.parent.glob("*.py")))
    models = [ahaya.model, sari.model]
    of_models = [text for m in models for text in [*m.meanings.values(), *m.units.values()]]
    for name, texts in {
        "explorer-scripts": scripts.of_explorer(),
        "outputs": [*in_python, *of_models, "No vaccine", "Without", "level"],
    }.items():
        file = polib.POFile()
        file.extend(polib.POEntry(msgid=text, msgstr=f"«{text}»") for text in set(texts))
        file.save(locale / "id" / f"{name}.po")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(language, "LOCALE", locale)
        yield


@pytest.fixture(scope="module")
def both():
    """One explorer, made in English, and shown in each language."""
    explorer = ep.explore(BASE, RANGES, **OPTIONS)
    with speaking("id"):
        indonesian = html(explorer)
    return indonesian, html(explorer)


def untranslated(text):
    """Return the words that stand outside every «», and the numbers with a decimal point."""
    points = re.findall(r"\d\.(?!\d{3}\b)\d+", text)
    while (less := re.sub("«[^«»]*»", " ", text)) != text:
        text = less
    return re.findall("[A-Za-z]{3,}", text) + points


def test_no_placeholder_is_renamed_in_the_bundle():
    names = set(re.findall(r"\{(\w+)\}", " ".join(scripts.of_explorer())))
    assert "reason" in names and not names & set(bundle.INNER_FIELDS.split())


def test_the_language_is_that_of_the_moment_of_display(both):
    indonesian, english = both
    assert english == html(ep.explore(BASE, RANGES, **OPTIONS)) and "«" not in english
    (alt,) = re.findall(' alt="(.*?)"', indonesian)
    assert alt.startswith("«") and "S «susceptible»; " in alt and "; S, «Without»" in alt
    assert "%3E50.000%3C" in indonesian and "%3E50,000%3C" in english  # a tick of the picture


@pytest.mark.slow
def test_every_control_on_a_phone_beside_an_english_explorer(browser, tmp_path, both):
    with showing(browser, tmp_path, *both, **PHONE) as page:
        root, english = page.locator(".epinb-explorer").all()
        for button in root.locator("button:visible").all():
            if "Reset" not in button.text_content() and "CSV" not in button.text_content():
                button.tap()
                frames(page)
                assert not untranslated(root.evaluate(TEXTS))
        root.get_by_text("«Reset»").tap()
        root.get_by_text("«Pin curves»").tap()
        enter(root, "theta", "0,25")
        enter(root, "Lambda", "7.500,5")
        root.locator(".ep-time > svg").tap()
        assert not untranslated(root.evaluate(TEXTS))
        assert root.locator(".ep-pins").text_content().split() == (
            "«Pin 1: Λ = 8.000; θ = 0,1»".split()  # noqa: SIM905
        )
        assert '{"Lambda": 7500.5, "theta": 0.25}' in root.locator("code").text_content()
        r0 = ep.r0(BASE.replace({"Lambda": 7500.5, "theta": 0.25}))
        assert root.locator(".ep-r0 b").text_content() == f"{r0:#.4g}".replace(".", ",")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

        hint = root.locator("[data-name=theta] .ep-hint")
        for typed, said in {
            "1,125": "«Read as 1,125.»",
            "1.125": "«Do you mean 1,125 or 1125?»",  # The explorer itself writes 1.125 for 1125.
            "3": "«Give a number from 0 to 2.»",
        }.items():
            enter(root, "theta", typed)
            assert hint.text_content() == said
        assert "«a flow would run backwards, since alpha*(1 - theta)" in root.evaluate(TEXTS)

        english.scroll_into_view_if_needed()
        frames(page)
        assert "«" not in english.evaluate(TEXTS) and "1,235" in english.evaluate(TEXTS)


@pytest.mark.slow
def test_the_csv_has_the_same_numbers_for_an_indonesian_spreadsheet(browser, tmp_path, both):
    files = []
    for output in both:
        with showing(browser, tmp_path, output) as page, page.expect_download() as download:
            page.get_by_text("Download CSV").click()
            files.append(download.value.path().read_bytes())
    assert files[0].startswith("\ufeff«run»;t;S;".encode())
    indonesian = pd.read_csv(io.BytesIO(files[0]), sep=";", decimal=",", index_col=0)
    english = pd.read_csv(io.BytesIO(files[1]), index_col=0)
    assert set(indonesian.index) == {"«current»", "«Without»"}
    assert indonesian.to_numpy(float).tolist() == english.to_numpy(float).tolist()


@pytest.mark.slow
def test_a_link_opens_in_the_other_language(browser, tmp_path, both):
    with showing(browser, tmp_path, both[0]) as page:
        for label in ("«No vaccine»", "«Without»", "«Copy link»"):
            page.locator("button", has_text=label).click()
        fragment = "#" + page.get_by_label("«Link»").input_value().partition("#")[2]
    with offline_page(browser, write_page(tmp_path, both[1])) as page:
        page.evaluate("(fragment) => { location.hash = fragment }", fragment)
        page.wait_for_selector("button[aria-pressed=true]:text('No vaccine')")
        assert page.evaluate(f"{PANEL}.state.compared") == []


@pytest.mark.slow
def test_pulses_counts_and_a_bifurcation_diagram(browser, tmp_path):
    counts = pd.Series([3, 8], index=[1, 2])
    with speaking("id"):
        outputs = [
            html(ep.explore(sari.scenarios["figure-4.5"], {"p": (0, 1)}, log=True)),
            html(ep.explore(BASE, RANGES, counts=counts, observe=("S", "E"))),
            html(ep.explore(BASE, RANGES, view=("bifurcation", "theta"))),
        ]
    with showing(browser, tmp_path, *outputs) as page:
        for root in page.locator(".epinb-explorer").all():
            root.evaluate("(root) => root.explorer.flush()")
            assert "«While" in (text := root.evaluate(TEXTS)) or "«Over the cycle" in text
            assert not untranslated(text)
