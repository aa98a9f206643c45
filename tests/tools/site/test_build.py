"""Building a book of one page, with the real configuration."""

import re
import subprocess

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from sphinx.errors import ExtensionError

from tools import book, node, notebooks
from tools.notebooks import ROOT
from tools.site import assets, blocks, markup, mathematics


def build_page(folder, text, *code, repository=""):
    config = (ROOT / "_config.yml").read_text(encoding="utf-8")
    config = re.sub(r"(?m)^  url: .*", f'  url: "{repository}"', config)
    config = config.replace("tools.extension: .", f"tools.extension: {ROOT.as_posix()}")
    (folder / "_config.yml").write_text(config, encoding="utf-8")
    (folder / "_toc.yml").write_text("format: jb-book\nroot: book/page\n", encoding="utf-8")
    notebook = notebooks.read(notebooks.BOOK / "primer.ipynb")
    notebook.cells = [new_markdown_cell(f"# Page\n\n{text}"), *code]
    notebooks.write(notebook, folder / "book" / "page.ipynb")
    site = book.build(folder, folder, stored_outputs=not code)
    return (site / "book" / "page.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_an_address_turns_on_binder_and_colab(tmp_path):
    html = build_page(tmp_path, "Text.", repository="https://github.com/OWNER/NAME")
    assert "mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/book/page.ipynb" in html
    assert "colab.research.google.com/github/OWNER/NAME/blob/main/book/page.ipynb" in html


@pytest.mark.slow
def test_a_formula_that_cannot_be_typeset_fails_the_build(tmp_path, capfd):
    with pytest.raises(SystemExit):
        build_page(tmp_path, r"The rate $\betta$.")
    assert r"book/page: cannot typeset $\betta$" in "".join(capfd.readouterr())


@pytest.mark.slow
def test_a_build_shows_what_the_code_gives_and_not_what_is_stored(tmp_path, monkeypatch):
    monkeypatch.delenv("EPINB_STORED_OUTPUTS", raising=False)
    cell = new_code_cell("print(1234 * 1001)", outputs=[new_output("stream", text="stale")])
    html = build_page(tmp_path, "Text.", cell)
    assert "1235234" in html and "stale" not in html


@pytest.mark.slow
def test_a_check_that_fails_stops_the_build(tmp_path, monkeypatch, capfd):
    monkeypatch.delenv("EPINB_STORED_OUTPUTS", raising=False)
    with pytest.raises(SystemExit):
        build_page(tmp_path, "Text.", new_code_cell("assert 1 > 2"))
    assert "page.ipynb does not run" in "".join(capfd.readouterr())


def test_folded_cells_in_a_row_share_a_fold_until_one_shows_something():
    def cell(code, output=""):
        inside = f'<summary></summary><div class="cell_input">{code}</div>'
        return f'<div class="cell"><details class="hide">{inside}</details>{output}</div>'

    shown = '<div class="cell_output"><p>shown</p></div>'
    page = markup.parse(cell("a") + cell("b") + cell("c", shown) + cell("d") + "<p>Text.</p>")
    blocks.dress(page)
    assert [fold.get_text(" ") for fold in page.select("details")] == ["Code a b c", "Code d"]


def test_a_failed_install_says_what_to_do(monkeypatch):
    def fail():
        raise subprocess.CalledProcessError(1, "npm")

    monkeypatch.setattr(node, "install", fail)
    with pytest.raises(ExtensionError, match="needs a network.*python -m tools.node"):
        assets.install_packages()


@pytest.mark.slow
def test_an_excerpt_gives_a_formula_only_where_plain_text_cannot_mislead():
    texts = {"R_0 < 1": "R0<1", "I^*": "I∗", r"T_{\max}": "Tmax"}
    texts |= dict.fromkeys(["x^2", "S_{n+1}", r"\frac{\beta}{\gamma}"], "…")
    page = markup.parse("".join(f'<span class="math">{tex}</span>' for tex in texts))
    assets.install_packages()
    mathematics.typeset(page, "page")
    assert [mathematics.as_text(formula) for formula in page.children] == list(texts.values())


@pytest.mark.parametrize(
    ("before", "after", "kept"),
    [("the ", "th pulse", "nth"), ("denyut ke-", ", dan", "ke-n,"), ("(", "-nya) naik", "(n-nya)")],
)
def test_no_line_breaks_in_a_word_that_holds_a_formula(before, after, kept):
    page = markup.parse(f'<p>{before}<span class="math">n</span>{after}</p>')
    mathematics.keep_with_punctuation(page)
    assert page.select_one(".unbroken").get_text() == kept
    assert page.get_text() == f"{before}n{after}"


@pytest.mark.slow
def test_the_api_page_keeps_parameters_together_and_shows_no_private_argument(tmp_path):
    fit = "epinb.workbench.fitting.result.Fit"
    directives = f".. autoclass:: epinb.Flow\n.. autoclass:: {fit}\n"
    page = markup.parse(build_page(tmp_path, f"```{{eval-rst}}\n{directives}```")).get_text()
    assert "Flow(source, target" in page and page.count("source, target") == 2
    assert page.count("is the outside world") == 1
    assert fit in page and "_data" not in page
