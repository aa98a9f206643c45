"""A translated check quotes a sentence that its reader can find."""

import polib
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from epinb.language import speaking
from tools.experiment.sentences import quotations
from tools.translation import prose
from tools.translation.quotations import translate_quotations

TEXT = {
    r"It rises. Then $\beta^*$ is **small**, as [here](a.md). It ends.": (
        r'Naik. Lalu $\beta^*$ "sangat" **kecil**, seperti [di sini](a.md). Selesai.'
    ),
    "First this; then that.": "Ini dulu. Lalu itu.",
}
NEW = "A paragraph that is new."


@pytest.mark.parametrize(
    ("quoted", "expected"),
    [
        (r'r"Then $\beta^*$ is"', r'Lalu $\beta^*$ "sangat" kecil, seperti di sini'),
        ('\n    "It "\n    "rises"\n', "Naik"),
        ('"It ends."', "Selesai"),
        ('"then that"', "Ini dulu. Lalu itu"),
        ('"that is new"', "that is new"),
        ('"no longer said"', "no longer said"),
    ],
)
def test_a_check_quotes_the_translated_sentence(quoted, expected, tmp_path, monkeypatch):
    (tmp_path / "id").mkdir()
    file = polib.POFile()
    file.extend(polib.POEntry(msgid=old, msgstr=new) for old, new in TEXT.items())
    file.save(str(tmp_path / "id" / "page.po"))
    monkeypatch.setattr(prose, "LOCALE", tmp_path)
    check = new_code_cell(f"with experiment.says({quoted}):\n    assert x")
    english = new_notebook(cells=[*map(new_markdown_cell, [*TEXT, NEW]), check])

    assert translate_quotations(tmp_path / "page.ipynb", english) == english
    with speaking("id"):
        assert quotations(translate_quotations(tmp_path / "page.ipynb", english)) == [expected]
