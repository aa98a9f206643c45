"""The conventions of docs/writing-a-chapter.md, and the tools that rely on them."""

import csv
import re
import subprocess
import sys
from collections import Counter

import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import epinb as ep
from tests.released import RECORDED_BOOK
from tools import course, edits, errata, figures, notebooks, package, pdf, refresh, structure
from tools.answers import __main__ as answers
from tools.experiment import sentences
from tools.notebooks import BOOK, ROOT, code_cells, paper_of, read, tags

every_notebook = pytest.mark.parametrize("path", notebooks.paths(), ids=lambda path: path.stem)
CHAPTERS = list(notebooks.chapters().values())
every_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=paper_of)


def test_the_contents_list_every_page_and_no_other():
    files = [*BOOK.rglob("*.ipynb"), *BOOK.rglob("*.md")]
    assert sorted(notebooks.pages()) == sorted(
        f for f in files if not {".ipynb_checkpoints", "locale"} & set(f.relative_to(BOOK).parts)
    )
    assert len(CHAPTERS) == len(list((ROOT / "epinb" / "papers").glob("*.toml")))


def test_the_contents_put_each_section_under_its_chapter():
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    for entry in (entry for part in contents["parts"] for entry in part["chapters"]):
        _, *sections = notebooks.with_sections(ROOT / f"{entry['file']}.ipynb")
        assert entry.get("sections", []) == [{"file": f"book/{path.stem}"} for path in sections]


def test_the_name_of_a_chapter_selects_its_sections_too():
    stems = [path.stem for path in notebooks.paths(["book/sari-pulse.ipynb"])]
    assert stems == ["sari-pulse", "sari-pulse-beyond", "sari-pulse-exercises"]
    assert [path.stem for path in notebooks.paths([stems[1]])] == [stems[1]]


@every_notebook
def test_a_notebook_is_stored_as_refresh_leaves_it(path):
    notebook, text = read(path), path.read_text(encoding="utf-8")
    again = refresh.strip(refresh.with_install_cell(read(path), notebooks.repository()))
    assert again.metadata == notebook.metadata
    written = [[(c.source, c.metadata) for c in each.cells] for each in (again, notebook)]
    assert written[0] == written[1], "run make refresh"
    assert sentences.stale(notebook) == []
    assert not edits.is_edited(notebook), "run make refresh"
    assert len(text.encode()) < 1_500_000
    assert not re.search(r'widget-view|"stderr"|"output_type": "error"|(?i:nbval[-_])', text)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))


@every_notebook
def test_prose_is_plain_markdown_and_every_figure_has_a_name_and_a_caption(path):
    cells = read(path).cells
    for cell, after in zip(cells, [*cells[1:], None], strict=True):
        if cell.cell_type == "markdown":
            assert not re.search(r"```\{|:::|\{[a-z]+\}`", cell.source)
            continue
        outputs = [out.get("data", {}) for out in cell.outputs]
        drawn = sum(out.get("text/plain", "").startswith("<Figure") for out in outputs)
        named = any(tag.startswith("figure-") for tag in tags(cell))
        assert drawn == named, cell.source
        assert not named or structure.CAPTION.match(after.source), cell.source


def exported_names(paths):
    return [name for path in paths for name, _, _ in figures.tagged(path, read(path))]


def headings(path, level):
    prose = [cell.source for cell in read(path).cells if cell.cell_type == "markdown"]
    return re.findall(rf"^{'#' * level} (.*)", "\n".join(prose), re.M)


@every_chapter
def test_a_chapter_has_the_figures_and_tables_of_its_ledger(path):
    names = [name.split("-", 1)[1] for name in exported_names([path])]
    claims = errata.ledgers()[path].claims
    numbered = re.compile(r"(figure|table)-[\d.]+")
    exported = {match[0] for name in names if (match := numbered.match(name))}
    assert exported == {match[0] for id in claims if (match := numbered.match(id))}
    assert {id for id in claims if numbered.fullmatch(id)} <= set(names)


def test_exported_files_have_distinct_names_and_keep_the_released_ones():
    names = exported_names(notebooks.paths())
    assert [name for name, times in Counter(names).items() if times > 1] == []
    assert set(RECORDED_BOOK["exports"]) - set(names) == set()


@every_chapter
def test_a_chapter_is_complete(path):
    notebook = read(path)
    assert headings(path, 2)[-3:] == ["Explore", "What we learned", "Ringkasan"]
    assert any("ledger.summary()" in cell.source for cell in notebook.cells)
    anchors = errata.anchors(path, structure.as_shown(notebook))
    assert sum(map(len, anchors.values())) == len(errata.ledgers()[path].claims)
    unseen = [names for i, names in anchors.items() if "remove-cell" in tags(notebook.cells[i])]
    assert unseen == [], "a link to a claim must lead to its mark"


@every_chapter
def test_a_chapter_leads_to_its_two_sections(path):
    _, beyond, exercises = notebooks.with_sections(path)
    assert headings(beyond, 1)[0].startswith("Beyond the paper: ")
    assert headings(exercises, 1)[0].startswith("Exercises: ")
    assert headings(exercises, 2) == ["Exercises", "Assignment"]
    text = "".join(cell.source for cell in read(path).cells)
    assert f"]({beyond.name})" in text and f"]({exercises.name})" in text


def least_exercises(path):
    if notebooks.is_tool(path):
        return 0
    if paper_of(path):
        return 8 if path.stem.endswith("-exercises") else 0
    return 5 if path.stem == "primer" else 2


@every_notebook
def test_every_exercise_has_a_solution_that_students_do_not_get(path):
    cells = read(path).cells
    exercises = [i for i, cell in enumerate(cells) if "exercise" in tags(cell)]
    assert len(exercises) >= least_exercises(path)
    for number, i in enumerate(exercises, start=1):
        assert re.match(rf"### Exercise {number} \((slider|pencil|code|project)\)", cells[i].source)
        assert "solution" in tags(cells[i + 1]) and cells[i + 1].source.startswith("**Solution.**")
    student = course.for_students(read(path)).cells
    assert not any("**Solution.**" in cell.source or "solution" in tags(cell) for cell in student)
    assert sum(cell.source == "# Your work." for cell in student) == len(exercises)


@every_notebook
def test_a_student_copy_has_no_assertion(path):
    student = code_cells(course.for_students(read(path)))
    assert [cell.source for cell in student if re.search(r"^ *assert ", cell.source, re.M)] == []


@every_chapter
def test_a_student_has_a_cell_for_each_question_of_the_assignment(path):
    cells = course.for_students(read(notebooks.section(path, "exercises"))).cells
    (text,) = [cell.source for cell in cells if cell.source.startswith("## Assignment")]
    after = cells[[tags(cell) for cell in cells].index(["assignment"]) + 1 :]
    work = [cell.source for cell in after if cell.source.startswith("# Question")]
    assert work == [f"# Question {n}." for n in re.findall(r"^(\d)\. ", text, re.M)] != []


def test_the_course_has_both_editions_and_their_linked_pages(tmp_path):
    course.write(tmp_path)
    for edition in ("student", "solutions"):
        files = {path.name for path in (tmp_path / edition).iterdir()}
        assert files == {package.WHEEL, *(path.name for path in notebooks.pages())}
    assert errata.scorecard() in (tmp_path / "student" / "errata.md").read_text(encoding="utf-8")
    undefined_names = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821"]
    subprocess.run([*undefined_names, "--no-cache", tmp_path / "student"], check=True)


def test_export_writes_a_cells_own_figure_and_table(tmp_path):
    cells = [
        new_code_cell("import matplotlib.pyplot as plt, pandas as pd"),
        new_code_cell("plt.plot([1, 2])\nplt.show()", metadata={"tags": ["figure-4.2"]}),
        new_code_cell("pd.DataFrame({'β': [0.5]})", metadata={"tags": ["table-1"]}),
    ]
    notebooks.write(new_notebook(cells=cells), tmp_path / "sari-x.ipynb")
    figures.export(tmp_path / "sari-x.ipynb", tmp_path)
    assert (tmp_path / "sari-figure-4.2.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "sari-figure-4.2.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "sari-table-1.csv").read_text(encoding="utf-8") == ",β\n0,0.5\n"


def test_refresh_gives_the_same_file_twice():
    (path,) = notebooks.paths(["primer"])
    first = refresh.strip(notebooks.execute(read(path)))
    assert refresh.strip(notebooks.execute(first)) == first


def test_the_install_cell_follows_the_setting():
    notebook = new_notebook(cells=[new_markdown_cell("# Title")])
    for _ in range(2):
        refresh.with_install_cell(notebook, "https://example.org/book")
    assert len(notebook.cells) == 2 and "git+https://example.org/book" in notebook.cells[1].source
    notebooks.execute(notebook)  # Here epinb is present, so the cell does nothing.
    _, install = refresh.with_install_cell(notebook, "").cells
    assert package.WHEEL in install.source and "git+" not in install.source


def test_one_command_answers_every_assignment(tmp_path):
    (tmp_path / "class.txt").write_bytes("G1D016041\r\n\r\n".encode("utf-16"))
    command = [sys.executable, "-m", "tools.answers", "12345678", "--file", tmp_path / "class.txt"]
    rows = csv.DictReader(subprocess.check_output(command, cwd=ROOT, text=True).splitlines())
    key = {(row["student"], row["chapter"], row["question"]): row["answer"] for row in rows}
    assert {name[:2] for name in key} == {
        (s, paper_of(p)) for s in ("12345678", "G1D016041") for p in CHAPTERS
    }
    assert "nan" not in key.values()
    for student in ("12345678", "G1D016041"):
        a, d, th, xi = (
            float(key[student, "ahaya", f"given {n}"]) for n in ("alpha", "delta", "theta", "xi")
        )
        by_hand = a * 0.8 * 0.1 * (1 - th) / ((0.15 + d) * (0.15 + xi) * (0.05 + th))
        assert float(key[student, "ahaya", "1. R0"]) == pytest.approx(by_hand, rel=1e-5)


@pytest.mark.parametrize("student", ["NIM", "1.23E+11", "12,Ani", "=1+1"])
def test_what_is_no_student_number_is_refused(student, capsys):
    with pytest.raises(SystemExit):
        answers.main([student])
    assert student in capsys.readouterr().err


def test_the_book_keeps_to_the_indonesian_terms_of_the_papers():
    others = "generasi berikutnya|penanganan dini|selang antarkampanye|peroleh kembali"
    for path in notebooks.pages():
        text = path.read_text(encoding="utf-8").lower()
        assert re.findall(others, text) == [], path.name
        assert path.stem in ("primer", "notation") or "ekuilibrium" not in text, path.name


def test_the_pdf_keeps_its_name():
    assert pdf.PDF == ROOT / "_build" / "vaccination-models.pdf"


def test_the_readme_has_the_current_scorecard():
    assert errata.scorecard() in (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_api_page_lists_every_public_name():
    page = (BOOK / "api.md").read_text(encoding="utf-8")
    assert set(re.findall(r":: epinb\.(\w+)$", page, re.M)) == set(ep.__all__) - {"t"}


def test_an_example_of_the_api_page_calls_nothing_by_a_name_that_only_its_module_has():
    page = (BOOK / "api.md").read_text(encoding="utf-8")
    for entry in page.split("\n### `")[1:]:
        name = entry.partition("`")[0].rpartition(".")[2]
        code = "\n".join(re.findall(r"^(?:>>>|\.\.\.) .*", entry, re.M))
        if re.search(rf"(?<![\w.]){name}\(", code):
            assert re.search(rf"import .*\b{name}\b", code), name
