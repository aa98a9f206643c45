"""What a reader finds in the PDF, tried on a small book that has one of everything."""

import re
import unicodedata
from pathlib import Path
from urllib.parse import quote

import pandas as pd
import pytest
from pypdf import PdfReader

import epinb as ep
from tests.tools.pdf_samples import code, drawing, links_from, printed, prose, sheet_with, words
from tools import errata, notebooks, structure
from tools.pdf.book import print_book
from tools.pdf.captions import letters
from tools.pdf.formulas import Formulas
from tools.pdf.typesetter import Typesetter

pytestmark = pytest.mark.slow

SIGNS = '#panic() @key <3 // /* ] ~ = a_b -- #read("x")'
FILLER = "\n\n".join(["Words that only fill the page, so that it turns. " * 8] * 14)
SVG = (
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 400 100' font-family='sans-serif'>"
    "<text x='10' y='50' fill='#123'>explored</text></svg>"
)
EXPLORER = f'<div><img alt="The explorer, at rest." src="data:image/svg+xml,{quote(SVG)}"></div>'
FRAME = pd.DataFrame(
    {"share": [0.25, -0.5, 1]},
    pd.MultiIndex.from_tuples([("a", "x"), ("a", "y"), ("b", "<z>")], names=["run", "kind"]),
)
FIRST = [
    prose("# 1. Outbreaks\n\nAs [Suandi (2017)](bibliography.md#suandi-2017) says."),
    prose(f"## Thresholds\n\n{FILLER}"),
    prose('So\n\n<a id="equation-1-a"></a>\n\n$$\nN = 1{,}000\n\\tag{1.A}\n$$'),
    prose('<a id="theorem-1-a"></a>\n\n**Theorem 1.A (decline).** It dies out.'),
    prose("**Proof.** Count them."),
    code("count()", {"text/plain": "'counted'"}),
    prose("None is left. $\\square$"),
    prose("**Our result.** Vaccinate."),
    code("secret_plot()", drawing("drawn"), tags=["hide-input"]),
    prose("**Figure 4.2 of the paper.** The curve falls."),
    code("explore()", {"text/html": EXPLORER} | drawing("raster", "png")),
    code("frame", {"text/html": FRAME.to_html(), "text/plain": "as text"}),
    code("assert removed", {"text/plain": "removed"}, tags=["remove-cell"]),
    prose("## Exercises"),
    prose("### Exercise 1 (pencil): a riddle\n\nWhat is it?", "exercise"),
    prose("**Solution.** It is seven.", "solution"),
    code("plot()", drawing("solved"), tags=["solution"]),
    prose("**Our figure: the answer.** Seven again.", "solution"),
]
SECOND = [
    prose(
        "# 2. Signs\n\nBy [equation (1.A)](first.ipynb#equation-1-a), at [a site](https://a.test)."
    ),
    prose(SIGNS.replace('("x")', "()")),
    code(f"{SIGNS} `$\\", {"text/plain": f"shown {SIGNS}"}),
]
API = "# Calls\n\n```{eval-rst}\n.. autofunction:: tests.tools.test_pdf.documented\n```"
LEDGER = """
format = 2

[[claim]]
id = "holds"
where = "Table 1 & 2"
verdict = "reproduced"
printed = "0.16"

[[claim]]
id = "rounded"
where = "Table 3"
verdict = "explained"
reason = "rounding"
printed = "0.15"
corrected = "0.157"
note = "An input was rounded."
"""
BIBLIOGRAPHY = "# Bibliography\n\n## Suandi 2017\n\nSuandi, D. *Analisis*."


def documented(rate: float, *, steps: int = 3) -> None:
    """Take some `steps`.

    Parameters
    ----------
    rate
        How fast.

    Examples
    --------
    >>> 2 * 3 * len("ab")
    12
    """


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    pages = {
        "first.ipynb": FIRST,
        "second.ipynb": SECOND,
        "api.md": API,
        "bibliography.md": BIBLIOGRAPHY,
    }
    return printed(tmp_path_factory.mktemp("book"), pages)


def whole(book):
    return " ".join(map(words, book.pages))


def test_it_has_a_title_page_metadata_and_an_outline(book):
    assert book.metadata.title == "Vaccination Models, Step by Step"
    assert book.metadata.title in words(book.pages[0])
    chapters = [entry.title for entry in book.outline if not isinstance(entry, list)]
    assert chapters[2:] == ["1. Outbreaks", "2. Signs", "Calls", "Solutions", "Bibliography"]


def test_the_contents_give_the_printed_page_and_lead_to_it(book):
    contents, start = sheet_with(book, "Contents"), sheet_with(book, "Bibliography")
    assert f"Bibliography {book.page_labels[start]}" in words(book.pages[contents])
    assert start in links_from(book, contents)


def test_running_heads_name_the_chapter_and_then_the_section(book):
    first = book.page_labels.index("1")
    assert "2 Chapter 1. Outbreaks" in words(book.pages[first + 1])
    assert re.search(r"(Thresholds|Exercises) 3", words(book.pages[first + 2]))


def test_links_reach_the_bibliography_an_equation_and_the_web(book):
    assert links_from(book, sheet_with(book, "says.")) == [sheet_with(book, "Analisis")]
    links = links_from(book, sheet_with(book, "a site"))
    assert sheet_with(book, "1,000") in links and "https://a.test" in links
    assert "(1.A)" in words(book.pages[sheet_with(book, "1,000")])


def test_a_solution_is_at_the_back_and_each_side_leads_to_the_other(book):
    exercise, solution = sheet_with(book, "What is it?"), sheet_with(book, "It is seven.")
    assert solution > sheet_with(book, "How fast.")
    assert links_from(book, exercise) == [solution]
    assert links_from(book, solution) == [exercise]
    assert f"Solution on page {book.page_labels[solution]}" in words(book.pages[exercise])


def test_theorems_proofs_and_results_have_their_heads_once(book):
    text = whole(book)
    assert "Theorem 1.A (decline). It dies out." in text
    assert text.count("Proof.") == text.count("Our result.") == text.count("□") == 1
    assert text.index("counted") < text.index("□")


def test_figures_are_vectors_with_our_number_and_the_papers(book):
    text = whole(book)
    assert "Figure 1.A (Figure 4.2 of the paper). The curve falls." in text
    assert "Figure 1.B. The explorer, at rest." in text
    assert "Figure 1.C (the answer). Seven again." in text
    assert all(label in text for label in ("drawn", "explored", "solved"))
    assert not any(page.images for page in book.pages)


def test_figures_and_formulas_have_alternative_texts(book):
    def alts(node):
        node = node.get_object()
        if isinstance(node, list):
            return [alt for child in node for alt in alts(child)]
        if isinstance(node, dict):
            return [node.get("/Alt"), *(alts(node["/K"]) if "/K" in node else [])]
        return []

    found = set(alts(book.root_object["/StructTreeRoot"]))
    assert {"Figure 4.2 of the paper. The curve falls.", "N = 1{,}000"} <= found


def test_hidden_code_and_removed_cells_are_left_out(book):
    assert "count()" in whole(book)
    assert "secret_plot" not in whole(book) and "removed" not in whole(book)


def test_a_dataframe_is_a_table(book):
    assert "run kind share a x 0.25 y −0.50 b <z> 1.00" in whole(book)


def test_text_that_looks_like_typst_stays_text(book):
    page = words(book.pages[sheet_with(book, "a site")])
    for expected in (SIGNS.replace('("x")', "()"), f"{SIGNS} `$\\", f"shown {SIGNS}"):
        assert expected in page


def test_the_api_page_has_signatures_parameters_and_examples_as_typed(book):
    page = words(book.pages[sheet_with(book, "How fast.")])
    assert "documented(rate, *, steps=3)" in page
    assert '>>> 2 * 3 * len("ab") 12' in page


def test_text_and_mathematics_have_one_face(book):
    fonts = [
        font.get_object() for page in book.pages for font in page["/Resources"]["/Font"].values()
    ]
    names = {font["/BaseFont"].partition("+")[2] for font in fonts}
    assert all(re.match("NewCM|DejaVuSans", name) for name in names), names
    assert any("NewCMMath" in name for name in names)


def test_no_font_comes_from_the_system(tmp_path):
    files = [font.path for font in Typesetter("", tmp_path).fonts.fonts() if font.path]
    assert [Path(file).parent for file in files] == [tmp_path]


def test_text_runs_on_past_a_figure_that_does_not_fit(tmp_path):
    cells = [
        prose("# 1. Gaps\n\n" + "\n\n".join(["A line."] * 28)),
        code("", drawing("tall", height=7)),
        prose("**Our figure: tall.** It needs a new page."),
        prose("The sequel."),
    ]
    book = printed(tmp_path, {"gaps.ipynb": cells})
    start = sheet_with(book, "A line.")
    assert sheet_with(book, "The sequel.") == start
    assert sheet_with(book, "It needs a new page.") == start + 1
    assert "Figure 1.A is on page 2. The sequel." in words(book.pages[start])
    assert links_from(book, start) == [start + 1]


def test_a_link_of_the_errata_leads_to_the_page_of_its_claim(tmp_path):
    chapter = notebooks.chapters()["ahaya"]
    notebook = notebooks.read(chapter)
    index, (anchor, *_) = min(errata.anchors(chapter, structure.as_shown(notebook)).items())
    check = notebook.cells[index]
    check.outputs = code("", {"text/markdown": "> **Corrected** · The claim itself."}).outputs
    notebook.cells = [prose(f"# 2. A paper\n\n{FILLER}"), check, prose(FILLER)]
    page = tmp_path / "errata.md"
    page.write_text(f"# Errata\n\nA slip ([see it](#{anchor})).", encoding="utf-8")
    print_book([chapter, page], lambda _: notebook, tmp_path / "book.pdf")
    book = PdfReader(tmp_path / "book.pdf")
    claim, entry = sheet_with(book, "The claim itself."), sheet_with(book, "A slip")
    assert links_from(book, entry) == [claim]
    assert f"(see it, page {book.page_labels[claim]})" in words(book.pages[entry])


def test_sections_continue_their_chapter_and_share_its_heading_among_the_solutions(tmp_path):
    def figure(name):
        return [code("", drawing(name, height=1)), prose(f"**Our figure: {name}.** A curve.")]

    def solved(number):
        exercise = prose(f"### Exercise {number} (pencil): a riddle\n\nWhat?", "exercise")
        return [exercise, prose("**Solution.** Seven.", "solution")]

    pages = {
        "a.ipynb": [prose("# 3. Waning\n\nSee [more](a-beyond.ipynb)."), *figure("first")],
        "a-beyond.ipynb": [prose("# Beyond: more\n\n## Boosters"), *figure("second"), *solved(1)],
        "a-exercises.ipynb": [prose("# Exercises: all"), *solved(2)],
    }
    book = printed(tmp_path, pages)
    chapter, (beyond, (boosters, *_), exercises, *_), solutions, solved_in = book.outline[2:]
    titles = [entry.title for entry in (chapter, beyond, boosters, exercises, solutions)]
    assert titles == ["3. Waning", "Beyond: more", "Boosters", "Exercises: all", "Solutions"]
    assert [entry.title for entry in solved_in] == ["Chapter 3. Waning"]
    assert "Figure 3.B (second)" in whole(book)
    assert links_from(book, sheet_with(book, "See more")) == [sheet_with(book, "Boosters")]


def test_a_mark_of_the_ledger_is_printed_open_unless_its_claim_holds(tmp_path):
    (tmp_path / "ledger.toml").write_text(LEDGER, encoding="utf-8")
    model = ep.from_equations("S' = -beta S I\nI' = beta S I - gamma I", infected=["I"])
    ledger = ep.Ledger(tmp_path / "ledger.toml", model)
    marks = [ledger.check(name, 0.157)._repr_markdown_() for name in ("holds", "rounded")]
    cells = [prose("# 1. Marks"), *(code("", {"text/markdown": mark}) for mark in marks)]
    text = whole(printed(tmp_path, {"marks.ipynb": cells}))
    assert "Reproduced · Table 1 & 2 Explained · Table 3. Printed: 0.15" in text
    assert "An input was rounded." in text and "Computed" not in text


def test_marks_of_one_cell_that_would_look_alike_are_printed_once(tmp_path):
    mark = (
        '<details class="verdict reproduced"><summary><strong>Reproduced</strong> · {}</summary>'
        "\n\n{}\n\n</details>"
    )
    faces = [mark.format("Table 1", "a"), mark.format("Table 2", "b"), mark.format("Table 1", "c")]
    cell = code("", *({"text/markdown": face} for face in [*faces, "Twice.", "Twice."]))
    text = whole(printed(tmp_path, {"marks.ipynb": [prose("# 1. Marks"), cell]}))
    assert "Reproduced · Table 1 Reproduced · Table 2 Twice. Twice." in text


def test_a_formula_is_printed_as_its_latex_reads(tmp_path):
    formula = r"$$\texttt{tol} + 1{,}000 + \dots + |x| \text{ of } y$$"
    book = printed(tmp_path, {"page.md": f"# Page\n\n{formula}\n\nThe end."})
    page = book.pages[sheet_with(book, "The end.")].extract_text()
    assert "tol + 1,000 + ⋯ + |x| of y" in unicodedata.normalize("NFKC", page)


def test_big_brackets_grow_with_what_they_hold():
    def in_typst(latex):
        formulas = Formulas()
        formulas.add(latex, "page")
        return formulas.definition().partition(", latex:")[0]

    big = in_typst(r"\min\Bigl(u, \max\bigl(0, \frac{a}{b}\bigr)\Bigr)")
    assert big == in_typst(r"\min\left(u, \max\left(0, \frac{a}{b}\right)\right)")
    assert big != in_typst(r"\min(u, \max(0, \frac{a}{b}))")


def test_letters_go_on_after_z():
    assert [letters(count) for count in (1, 26, 27, 53)] == ["A", "Z", "AA", "BA"]
