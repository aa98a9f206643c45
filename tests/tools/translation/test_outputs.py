"""One run gives both editions, and the Indonesian one is what a reader's Run All shows."""

import pytest
from nbformat.v4 import new_code_cell, new_notebook

from epinb.language import speaking
from tools import figures, notebooks
from tools.translation.leftovers import left_in
from tools.translation.outputs import translate_outputs
from tools.translation.phrases import phrases_in

CELLS = [
    "import matplotlib.pyplot as plt, pandas as pd, epinb as ep\n"
    "from epinb import experiment\n"
    "from epinb.papers import ahaya\n"
    "base = ahaya.scenarios['figure-2']",
    "print('R0 =', 2.25)",
    "pd.DataFrame({'R0': [1234.5, -0.5]}, index=['A', 'unheard of'])",
    "plt.plot([0, 0.5])\nplt.show()",
    "base",
    "ahaya.ledger().check('alpha-star', ep.threshold(base, 'alpha'))",
    "ep.Formulas({'p': 0.5})",
]
TAGS = {2: ["table-1"], 3: ["figure-1"]}


def shown(notebook):
    return [[out.get("text") or out.data for out in cell.outputs] for cell in notebook.cells]


def in_indonesian(run):
    with speaking("id"):
        return translate_outputs(run)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    cells = [new_code_cell(x, metadata={"tags": TAGS.get(n, [])}) for n, x in enumerate(CELLS)]
    path = tmp_path_factory.mktemp("book") / "page.ipynb"
    notebooks.write(new_notebook(cells=cells), path)
    return path


@pytest.fixture(scope="module")
def run(path):
    return figures.run_afresh(path)


@pytest.mark.slow
@pytest.mark.xdist_group("twins")
class TestOneRun:
    def test_each_output_differs_and_neither_edition_holds_the_other(self, run):
        english, indonesian = translate_outputs(run), in_indonesian(run)
        assert shown(english) == shown(run)
        for ours, theirs in zip(shown(english)[1:], shown(indonesian)[1:], strict=True):
            assert ours != theirs
        assert shown(indonesian)[1] == ["R0 = 2,25\n"]
        assert "'twin'" not in repr(english) + repr(indonesian)

    def test_run_all_shows_the_same(self, path, run):
        notebook = notebooks.read(path)
        notebook.cells[0].source += "\nep.use_language('id')\nep.use_language('id')" + (
            figures.PREAMBLE
        )
        live, built = shown(notebooks.execute(notebook)), shown(in_indonesian(run))
        for outputs in (*live, *built):
            if outputs and isinstance(outputs[0], dict):
                outputs[0].pop("application/pdf", None)  # It holds the time of its making.
        assert live == built

    def test_the_files_are_for_a_spreadsheet_with_the_decimal_comma(self, path, run, tmp_path):
        with speaking("id"):
            figures.export(path, tmp_path, lambda _: run)
        assert (tmp_path / "page-table-1.csv").read_text() == ";R0\nA;1234,5\nunheard of;-0,5\n"
        assert (tmp_path / "page-figure-1.pdf").read_bytes().startswith(b"%PDF")

    def test_what_stays_english_is_listed(self, run):
        assert (3, "unheard of") in list(left_in(run))


@pytest.mark.slow
def test_what_a_reader_types_keeps_its_number_and_what_is_computed_gets_the_comma():
    cells = [
        "import pandas as pd, epinb as ep\nearly = 'M = 2.000'",
        "ep.use_language('id')\nprint(early, 'K = 3.000', sep='\\n')",
        "%xmode Plain\nlabel = 'N = 1.000'",
        "print(label)\nprint(f'R0 = {1:.3f}')",
        "pd.DataFrame({label: [1.125]}, index=['4.500'])",
    ]
    run = notebooks.execute(new_notebook(cells=list(map(new_code_cell, cells))))
    _, first, _, printed, (table,) = shown(run)
    assert "".join(first + printed) == "M = 2.000\nK = 3.000\nN = 1.000\nR0 = 1,000\n"
    assert table["text/plain"] == "\tN = 1.000\n4.500\t1,125"


@pytest.mark.slow
def test_a_chapters_checks_hold_in_indonesian():
    notebook = notebooks.read(notebooks.BOOK / "data.ipynb")  # It looks up a fit's warnings.
    notebook.cells.insert(0, new_code_cell("import epinb as ep\nep.use_language('id')"))
    outputs = [out for cell in notebooks.execute(notebook).cells for out in cell.get("outputs", [])]
    assert outputs and not [out for out in outputs if out.get("name") == "stderr"]


@pytest.mark.parametrize(
    ("code", "phrases"),
    [
        ('print(f"v = {v:.3f} a year\\n  at P: {x}")', ["v = {0} a year", "at P: {1}"]),
        ('ax.set(xlabel=r"rate $k_{1}$", xscale="symlog")', ["rate $k_{{1}}$"]),
        ('table.loc["truth"] = table["estimate"]', ["truth"]),
        ('ep.Formulas({r"\\text{first slope}/h": x})', ["first slope"]),
        ("f\"{'up' if x else 'down'}\"", ["up", "down"]),
        ('with experiment.says("It is so"):\n    assert x, "why not"', []),
        ('scenarios = {"figure-3-extinct": 1, "low_alpha": 2, "beta": 3}', []),
        ('def f():\n    """Return a thing."""\n%pip install thing', []),
    ],
)
def test_only_what_a_reader_may_see_is_a_phrase(code, phrases):
    assert list(phrases_in(code)) == phrases
