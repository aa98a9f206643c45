"""Saved reports: what is in each format, that text stays text, and that a failure loses nothing."""

import pickle
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace
from html import unescape
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import pandas as pd
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import epinb as ep
from epinb.workbench.report import report as report_module
from epinb.workbench.saving import characters, pandoc, word
from epinb.workbench.saving.references import REFERENCES
from tests.workbench.library import CASES, typed, with_values

needs_pandoc = pytest.mark.skipif(not find_spec("pypandoc"), reason="needs pypandoc-binary")
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
AWKWARD = r"5% of \input{x} & $a_1$ <b>|</b> ![a](b.png) #~^ β ≤ décès day⁻¹"


@pytest.fixture(scope="module")
def report():
    model = typed("S' = m - b S I - m S; I' = b S I - (g + m) I", meanings={"b": AWKWARD})
    values = {"b": 0.5, "g": 0.1, "m": 2.5e-5}
    origins = {"g": "Smith [3]"}
    return ep.report(ep.Scenario(model, values, {"S": 0.99, "I": 0.01}, 50, origins=origins))


def word_document(path):
    with zipfile.ZipFile(path) as file:
        return ElementTree.fromstring(file.read("word/document.xml"))


def text_of(element, kind=WORD):
    return "".join(piece.text for piece in element.iter(f"{kind}t"))


def compiled(path):
    """Return pdfLaTeX's log, and fail if it stops."""
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, stdin=subprocess.DEVNULL)
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log[-1500:]
    return log


def test_markdown_has_every_part_and_needs_no_pandoc(report, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    report.save(tmp_path / "new folder" / "Bab 4 (baru).MD")
    text = (tmp_path / "new folder" / "Bab 4 (baru).MD").read_text(encoding="utf-8")
    headings = re.findall("^## (.*)", text, re.MULTILINE)
    assert set(headings) == {*report.sections, "Parameters and initial values", "References"}
    assert r"$2.5 \times 10^{-5}$" in text and "Made by epinb" in text

    page = MarkdownIt("commonmark").enable("table").render(text)
    pictures = re.findall(r'<img src="(.*?)"', page)
    assert len(pictures) == 2
    assert all((tmp_path / "new folder" / x).read_bytes().startswith(b"\x89PNG") for x in pictures)
    as_html = AWKWARD.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    assert f"<td>{as_html}</td>" in page


def test_the_convention_that_a_paste_was_read_by_is_saved(tmp_path):
    model = typed("S' = m - q m I - b S I - m S; I' = b S I + q m I - (g + m) I")
    ep.report(with_values(model)).save(tmp_path / "a.md")
    text = unescape((tmp_path / "a.md").read_text(encoding="utf-8"))
    assert model.notes and all(note in text for note in model.notes)


def test_the_legend_of_many_compartments_stays_within_its_figure():
    with plt.rc_context({"figure.figsize": (6.4, 3.6), "figure.constrained_layout.use": True}):
        ax = ep.plot(pd.DataFrame({f"E_{n}": [0, n] for n in range(19)}))
        ax.figure.draw_without_rendering()
    assert ax.get_legend().get_window_extent().height < ax.figure.bbox.height
    assert ax.get_position().height > 0.5
    plt.close(ax.figure)


def test_the_references_are_the_sources_that_the_text_cites(report, tmp_path):
    report.save(tmp_path / "a.md")
    text, listed = (tmp_path / "a.md").read_text(encoding="utf-8").split("## References")
    years = set(re.findall(r"\((\d{4})\)", text))
    assert years and years == set(re.findall(r"\((\d{4})\)", listed))
    assert list(REFERENCES) == sorted(REFERENCES, key=lambda source: source[0].lower())


@needs_pandoc
def test_word_has_its_own_equations_one_to_a_paragraph(report, tmp_path):
    report.save(tmp_path / "a.docx")
    document = word_document(tmp_path / "a.docx")
    displayed = [list(each.iter(f"{MATH}oMathPara")) for each in document.iter(f"{WORD}p")]
    assert max(map(len, displayed)) == 1
    equations = [text_of(each[0], MATH) for each in displayed if each]
    assert equations[0] == "dSdt=m−bSI−mS" and not any("&" in each for each in equations)
    assert any(each.startswith("V=") for each in equations)  # It stood beside F.
    cells = [text_of(cell) for cell in document.iter(f"{WORD}tc")]
    assert AWKWARD in cells and "Smith [3]" in cells
    assert "$" not in text_of(document).replace(AWKWARD, "")
    assert len(list(document.iter(f"{WORD}drawing"))) == 2
    assert [file.name for file in tmp_path.iterdir()] == ["a.docx"]


@needs_pandoc
def test_latex_holds_a_readers_text_as_text(report, tmp_path):
    report.save(tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text(encoding="utf-8")
    assert r"5\% of \textbackslash input\{x\} \& \$a\_1\$" in " ".join(text.split())
    pictures = re.findall(r"\\includegraphics{(.*?)}", text)
    assert pictures == ["a-figures/diagram.pdf", "a-figures/simulation.pdf"]
    assert all((tmp_path / name).read_bytes().startswith(b"%PDF") for name in pictures)


@needs_pandoc
@needs_latex
@pytest.mark.slow
@pytest.mark.parametrize("name", ["vaccine", "vector", "water"])
def test_latex_compiles_within_the_margins_and_word_takes_every_formula(name, tmp_path):
    report = ep.report(with_values(typed(CASES[name].text, CASES[name].infected)))
    report.save(tmp_path / "bab 4.tex")
    assert "Overfull" not in compiled(tmp_path / "bab 4.tex")
    report.save(tmp_path / "a.docx")
    assert "$" not in text_of(word_document(tmp_path / "a.docx"))


@needs_pandoc
@needs_latex
@pytest.mark.slow
def test_latex_compiles_with_any_name_and_any_character(tmp_path):
    S, I = sp.symbols("S I")
    rates = [sp.Symbol(name) for name in ("β", "é", r"\input{x}", "a<b", "50%", "omicron", "ж")]
    model = ep.Model([S, I], [I], [ep.Infection(S, I, S * I), ep.Flow(I, S, sum(rates) * I)])
    many = "".join(map(chr, [*range(0x250), *range(0x370, 0x400), *range(0x2000, 0x2100)]))
    model = replace(model, meanings={S: AWKWARD, I: " ".join(many + "中％𝛽😀")})
    with pytest.warns(UserWarning, match="pdfLaTeX cannot print .*中"):
        ep.report(ep.Scenario(model, dict.fromkeys(rates, 0.1), {S: 1, I: 1}, 5)).save(
            tmp_path / "a.tex"
        )
    compiled(tmp_path / "a.tex")


@given(st.text(st.characters(min_codepoint=0x80)))
def test_spelling_a_character_brings_in_no_sign_that_latex_obeys(text):
    spelt = re.sub(r"\\[a-zA-Z]+|{}\^", "", characters.in_text(text))
    assert not set(spelt) & set("\\%$&#_^~")


@pytest.mark.parametrize(
    ("tex", "for_word"),
    [
        (r"(\lambda^{*})^{2}", r"\left(\lambda^{\text{*}}\right)^{2}"),
        (" = 2", r"\text{ }= 2"),
        ("-", r"\text{−}"),
        (r"- \left(a\right)^{2} (b)", r"- \left(a\right)^{2} (b)"),
    ],
)
def test_no_sign_stands_alone_in_word(tex, for_word):
    assert word._without_a_lone_sign(["kind", tex])["c"] == ["kind", for_word]


@needs_pandoc
def test_long_texts_leave_room_for_the_numbers_beside_them():
    text = "a long text of several short words"
    tree = pandoc.read(f"| a | b | c | d |\n|-|-|-|-|\n| {text} | 3.676402125 | {text} | {text} |")
    widths = [width["c"] * pandoc.LINE_LENGTH for _, width in tree["blocks"][0]["c"][2]]
    assert sum(widths) == pytest.approx(pandoc.LINE_LENGTH)
    assert widths[1] == pytest.approx(len("3.676402125") + pandoc.CELL_MARGINS)


def test_a_matrix_is_not_taken_apart_with_the_system_that_holds_it():
    matrix = r"\begin{matrix}a & b\\c & d\end{matrix}"
    rows = pandoc.aligned_rows(rf"\begin{{aligned}}F &= {matrix} \\ x &= \&\end{{aligned}}")
    assert rows == [["F ", f"= {matrix} "], [" x ", r"= \&"]]
    assert (
        pandoc.aligned_rows(r"\begin{aligned}a\end{aligned} \begin{aligned}b\end{aligned}") is None
    )


@pytest.mark.parametrize("name", ["a.docx", "a.tex"])
def test_without_pandoc_the_error_says_what_to_install(report, name, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    (tmp_path / name).write_bytes(b"my thesis")
    with pytest.raises(ep.ModelError, match="pip install pypandoc-binary"):
        report.save(tmp_path / name)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"my thesis"]


def test_a_full_disk_leaves_the_old_files_as_they_were(report, tmp_path, monkeypatch):
    (tmp_path / "a.md").write_bytes(b"my thesis")
    write = Path.write_bytes

    def until_the_last_picture(path, contents):
        write(path, contents[:10])
        if path.name == "simulation.png":
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", until_the_last_picture)
    with pytest.raises(ep.ModelError, match="a.md': No space left"):
        report.save(tmp_path / "a.md")
    assert [x.read_bytes() for x in tmp_path.rglob("*") if x.is_file()] == [b"my thesis"]


@pytest.mark.parametrize("name", ["a.pdf", "a.doc", "a", "", None, 3])
def test_another_format_is_refused(report, name):
    with pytest.raises(ep.ModelError, match="ends in .docx"):
        report.save(name)


def test_a_folder_is_not_replaced(report, tmp_path):
    (tmp_path / "a.md").mkdir()
    with pytest.raises(ep.ModelError, match="'a.md' is a folder"):
        report.save(tmp_path / "a.md")


def test_a_report_displays_where_images_take_no_alt_text(monkeypatch):
    class ImageOfIPython7(report_module.Image):
        def __init__(self, data, metadata=None):
            super().__init__(data, metadata=metadata)

    scenario = with_values(typed(CASES["closed"].text))
    assert "S to I" in str(pickle.loads(pickle.dumps(ep.report(scenario))))
    monkeypatch.setattr(report_module, "Image", ImageOfIPython7)
    assert "S to I" in ep.report(scenario).sections["Diagram"].metadata["alt"]
