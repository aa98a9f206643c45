"""The Indonesian workbench, on a phone. Each control is found by what the catalogues call it."""

import json
import re
from functools import cache

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

from epinb.catalogues import read_catalogue
from epinb.language import speaking
from epinb.workbench.page import wording
from epinb.workbench.page.values import scenario_of
from epinb.workbench.page.work import read_work
from tests.tools.workbench import MARKS
from tests.tools.workbench.reader import Reader, link_to
from tests.tools.workbench.server import serve, watched_page
from tools.translation import LOCALE, scripts, tr
from tools.workbench import examples

pytestmark = MARKS

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
CLIPBOARD = ["clipboard-read", "clipboard-write"]
WORDS = read_catalogue(LOCALE / "id" / "workbench-scripts.po")
SIR = {
    "title": "Campak",
    "equations": "S' = mu - beta S I - mu S\nI' = beta S I - gamma I - mu I\nR' = gamma I - mu R",
    "values": {"beta": "0,6", "gamma": "0,19", "mu": "0,01", "S": "0,99", "I": "0,01", "R": "0"},
    "duration": "100",
    "timeUnit": "hari",
}
TEXTS = """() => [...document.querySelectorAll("[data-workbench] *")].flatMap((node) => [
    ...[...node.childNodes].filter((child) => child instanceof Text).map((child) => child.data),
    node.ariaLabel, node.title, node.placeholder,
])"""
STORED = """async () => {
    const result = (asked) => new Promise((done) => { asked.onsuccess = () => done(asked.result) });
    const database = await result(indexedDB.open("epinb-python"));
    return result(database.transaction("files").objectStore("files").getAllKeys());
}"""


of_the_scripts = cache(scripts.of_workbench)


def said(english, **values):
    if english in of_the_scripts():  # They read their own catalogue alone, even where it is stale.
        return WORDS.get(english, english).format(**values)
    with speaking("id"):
        return tr(english, **values)


class Indonesian(Reader):
    def field(self, name):
        return super().field(said(name))

    def button(self, name):
        return super().button(said(name))

    def unfold(self, title):
        return super().unfold(said(title))

    def save(self, what, form):
        label = said("Save: {what}, {format}", what=said(what), format=said(form))
        with self.page.expect_download() as download:
            self.page.get_by_label(label).tap()
        return download.value.path()

    def assert_fits_and_has_no_english(self):
        self.rest()
        translated = {english for english in WORDS if WORDS[english] != english}
        assert not translated.intersection(self.page.evaluate(TEXTS))
        assert self.page.evaluate("document.documentElement.scrollWidth") <= 390


@pytest.fixture(scope="module")
def site(workbench_site):
    with serve(workbench_site) as site:
        yield site


@pytest.fixture(scope="module")
def page(browser, site):
    with watched_page(browser, site.root, permissions=CLIPBOARD, **PHONE) as page:
        page.goto(f"{site.root}id/book/workbench.html")
        yield page


@pytest.fixture
def sir(page):
    reader = Indonesian(page)
    reader.follow(link_to(**SIR))
    expect(reader.r0).to_have_text("3,000")
    reader.rest()
    return reader


def test_every_sentence_of_the_scripts_reaches_the_catalogue():
    for file in scripts.WORKBENCH.rglob("wording.js"):
        tables = re.findall(r"(?m)^(?:export )?const [A-Z]+ = .*", file.read_text(encoding="utf-8"))
        assert tables and all(re.match(r"export .* translated\(", line) for line in tables), file
    assert {"New model", "Python is ready.", "Copy for Word"} <= set(scripts.of_workbench())


def test_each_example_has_the_same_numbers_in_both_editions():
    def numbers():
        for example in examples.examples():
            scenario = scenario_of(read_work(example["document"]))
            yield scenario.parameters, scenario.initial, scenario.duration

    with speaking("id"):
        indonesian = list(numbers())
        assert "." not in json.dumps([each["document"]["values"] for each in examples.examples()])
    assert indonesian == list(numbers())


def test_the_first_answer_is_there_before_python(browser, workbench_site):
    with browser.new_context(**PHONE) as context:
        page = context.new_page()
        page.goto((workbench_site / "id/book/workbench.html").as_uri())
        reader = Indonesian(page)
        expect(reader.r0).to_have_text(re.compile(r"^\d,\d{3}$"))
        expect(reader.explorer_r0).to_have_text(reader.r0.text_content())
        expect(reader.field("gamma")).to_have_value("0,1")
        reader.assert_fits_and_has_no_english()


def test_the_equations_and_the_values(page):
    reader = Indonesian(page)
    reader.button("New model").tap()
    reader.equations.fill(SIR["equations"] + " - μt R")
    reader.button("mu_t").tap()
    reader.button("Forget").tap()
    page.get_by_role("button", name=said("Line {number}", number=3)).tap()
    reader.assert_fits_and_has_no_english()
    reader.equations.fill(SIR["equations"])
    expect(reader.field("gamma")).to_be_visible()
    reader.unfold("Each flow")

    reader.unfold("Paste a whole table")
    reader.field("Pasted values").fill(
        "β\t0,6\nγ\t0,19\nμ\t0,01\nS(0) = 0,99\nI(0) = 0,01\nR(0) = 0"
    )
    reader.button("Fill in the fields").tap()
    expect(reader.r0).to_have_text("3,000")
    expect(reader.field("gamma")).to_have_value("0,19")
    reader.field("gamma").fill("1/8")
    expect(page.locator(".wb-reading", has_text="0,125")).to_be_visible()
    reader.field("Length of the run").fill("0")
    expect(page.locator(".wb-fault", has_text=said(wording.NOT_POSITIVE))).to_be_visible()
    reader.field("Length of the run").fill("12,5")
    reader.unfold("Meanings and units")
    page.get_by_label(said("Meaning of {name}", name="I"), exact=True).fill("sakit")
    expect(page.locator(".ep-legend")).to_contain_text("sakit")

    reader.unfold("Pulses")
    reader.button("Add a pulse").tap()
    reader.field("p").fill("0,5")
    reader.field("T").fill("2,5")
    expect(reader.r0).to_have_text(re.compile(r"^0,\d{4}$"))
    reader.assert_fits_and_has_no_english()
    reader.button("Remove").tap()
    expect(reader.r0).to_have_text("4,444")


def test_a_point_before_three_digits_is_asked_about_and_the_answer_holds_in_english(site, sir):
    page = sir.page
    sir.field("beta").fill("1.200/1000")
    sir.button("1200/1000").tap()
    expect(sir.r0).to_have_text("6,000")
    sir.equations.fill(SIR["equations"].replace("beta", "(1.500/1000) beta"))
    expect(sir.button("1,5")).to_be_visible()
    sir.button("1500").tap()
    expect(sir.r0).to_have_text("9,000")

    sir.button("Copy a link").tap()
    expect(sir.field("Link to this model")).to_be_visible()
    fragment = sir.field("Link to this model").input_value().partition("#")[2]
    page.goto(f"{site.root}book/workbench.html#{fragment}")
    expect(Reader(page).r0).to_have_text("9.000")
    page.goto(f"{site.root}id/book/workbench.html")


def test_the_report_the_explorer_and_the_check(sir):
    page = sir.page
    closed = page.locator(".wb-sections details:not([open]) > summary:visible")
    while closed.count():
        closed.first.tap()
    expect(sir.step("report")).to_contain_text("0,3333")  # S at the endemic state

    sir.button("Pin curves").tap()
    sir.button("Logarithmic axis").tap()
    exact = page.get_by_label(said("{name}, exact value", name="β"))
    exact.fill("1,1250")
    exact.press("Enter")
    expect(sir.explorer_r0).to_have_text("5,625")
    sir.button("Use these values").tap()
    expect(sir.r0).to_have_text("5,625")
    expect(sir.field("beta")).to_have_value("1,1250")
    sir.button("Undo").tap()
    expect(sir.r0).to_have_text("3,000")
    sir.button("Pin curves").tap()
    sir.assert_fits_and_has_no_english()
    sir.button("Unpin").tap()
    sir.button("Reset").tap()

    sir.field("Your formula for the reproduction number").fill("0,5 beta/(gamma + mu)")
    sir.button("Check").tap()
    expect(page.locator(".wb-verdict")).to_have_attribute("data-agrees", "false")
    sir.assert_fits_and_has_no_english()


def test_what_is_taken_away(sir):
    page = sir.page
    run = pd.read_csv(sir.save("The run", "CSV"), sep=";", decimal=",")
    assert run[["t", "S", "I"]].iloc[0].tolist() == [0, 0.99, 0.01]
    plot = sir.save("Time plot", "SVG").read_text(encoding="utf-8")
    assert f"{said('time')} (hari)" in plot and re.search(r">0,\d+<", plot)
    assert "<svg" in sir.save("Flow diagram", "SVG").read_text(encoding="utf-8")
    for what in ("Flow diagram", "Time plot"):
        assert sir.save(what, "PNG").read_bytes().startswith(b"\x89PNG")
    assert sir.save("Notebook", "epinb, the package").read_bytes().startswith(b"PK")

    notebook = nbformat.read(sir.save("Notebook", "Notebook"), 4)
    nbformat.validate(notebook)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    assert 'ep.use_language("id")' in code and "duration = 100" in code

    sir.step("report").locator(".wb-copy:visible").first.tap()
    for label, start in (("Copy as LaTeX", "R_0"), ("Copy for Word", "<math")):
        sir.button(label).tap()
        page.wait_for_function(
            "async (start) => (await navigator.clipboard.readText()).startsWith(start)", arg=start
        )
    sir.assert_fits_and_has_no_english()


def test_the_examples_and_a_refused_link(page):
    reader = Indonesian(page)
    reader.button("Examples").tap()
    reader.assert_fits_and_has_no_english()
    page.get_by_role("button", name=said("The Ross-Macdonald model")).tap()
    expect(reader.r0).to_have_text("3,873")  # the square root of 15
    reader.follow("#example-none")
    expect(page.locator(".wb-notice")).to_contain_text(
        said("It names an example that this edition of the book does not have.")
    )


def test_models_links_and_python_serve_both_editions_offline_too(site, sir):
    page = sir.page
    sir.title.fill("Skripsi")
    sir.button("Copy a link").tap()
    expect(sir.field("Link to this model")).to_be_visible()
    fragment = "#" + sir.field("Link to this model").input_value().partition("#")[2]
    expect(sir.step("edition")).to_contain_text(said("This page now works without a network."))

    site.requests.clear()
    for ending in ("", fragment):  # the stored model, and then the link
        page.goto("about:blank")
        page.goto(f"{site.root}book/workbench.html{ending}")
        english = Reader(page)
        expect(english.title).to_have_value("Skripsi")
        expect(english.r0).to_have_text("3.000")
        expect(page.get_by_text("Equilibria and stability")).to_be_visible()
    assert not [path for path, _ in site.requests if path.endswith(".bin")]

    expect(english.step("edition")).to_contain_text("This page now works without a network.")
    assert sum(name.startswith("snapshot") for name in page.evaluate(STORED)) == 1

    site.is_off = True
    page.goto(f"{site.root}id/book/workbench.html")
    expect(sir.r0).to_have_text("3,000")
    sir.button("Your models").tap()
    page.get_by_label(said("Remove {name}", name="Skripsi")).tap()
    sir.button("Keep it").tap()
    sir.assert_fits_and_has_no_english()
    sir.button("Close").tap()
    site.is_off = False
