"""The Indonesian course folders, and what `python -m tools.publish` adds to each edition."""

import re
from zipfile import ZipFile

import pytest

from epinb.language import speaking
from tests.tools.test_in_jupyterlab import LINK, anchors_of, text_of
from tools import course, notebooks, package, pages, publish
from tools.translation import prose, tr


@pytest.mark.slow
def test_the_indonesian_course_has_every_file_and_its_links_lead_somewhere(tmp_path, monkeypatch):
    monkeypatch.setenv("EPINB_STORED_OUTPUTS", "1")
    with speaking("id"):
        course.write(tmp_path)
    for folder in (tmp_path / "student", tmp_path / "solutions"):
        files = [folder / path.name for path in notebooks.pages()]
        assert set(folder.iterdir()) == {folder / package.WHEEL, *files}
        anchors = {file.name: anchors_of(file) for file in files}
        for file in files:
            for link in LINK.finditer(text_of(file)):
                known = anchors[link["page"] or file.name]
                assert not link["anchor"] or link["anchor"] in known, (file.name, link[0])
            if file.suffix == ".ipynb":
                assert 'use_language("id")' in notebooks.code_cells(notebooks.read(file))[1].source


def test_a_translated_heading_keeps_its_english_anchor(tmp_path, monkeypatch):
    (tmp_path / "id").mkdir()
    catalogue = 'msgid "The end"\nmsgstr "Penutup"\n'
    (tmp_path / "id" / "page.po").write_text(catalogue, encoding="utf-8")
    (tmp_path / "page.md").write_text("# Top\n\n[On](#the-end)\n\n## The end\n", encoding="utf-8")
    monkeypatch.setattr(prose, "LOCALE", tmp_path)
    with speaking("id"):
        assert pages.written_out(tmp_path / "page.md").endswith('"the-end"></a>\n\n## Penutup\n')


def built(folder):
    """Lay out a build whose every file holds the name of its language."""
    for language, inner, ending in (("en", "", ""), ("id", "id/", "-id")):
        names = [f"html/{inner}slides/week.html", f"course/{inner}student/primer.ipynb"]
        names += [f"figures/{inner}one.png", f"vaccination-models{ending}.pdf"]
        for name, text in (dict.fromkeys(names, language) | front_page(inner)).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
    return folder


def front_page(inner):
    return {f"html/{inner}book/index.html": publish.MARK}


@pytest.mark.slow
def test_each_edition_offers_its_own_downloads_and_no_other(tmp_path):
    publish.publish(built(tmp_path))
    for language, site in {"en": tmp_path / "html", "id": tmp_path / "html" / "id"}.items():
        html = (site / "book" / "index.html").read_text(encoding="utf-8")
        pdf, *archives, questions = (site / x for x in re.findall(r'href="\.\./([^"]+)"', html))
        assert pdf.read_text(encoding="utf-8") == language and len(archives) == 3
        for archive in archives:
            with ZipFile(archive) as zipped:
                assert [zipped.read(name).decode() for name in zipped.namelist()] == [language]
        with speaking(language):
            assert f"/{tr('Quick questions')}]]>" in questions.read_text(encoding="utf-8")


def test_publishing_names_all_that_is_missing_and_writes_nothing(tmp_path):
    (built(tmp_path) / "vaccination-models-id.pdf").unlink()
    (tmp_path / "html" / "slides").rename(tmp_path / "elsewhere")
    with pytest.raises(SystemExit, match=r"slides is missing.*tools.book\n.*-id.pdf.*tools.pdf$"):
        publish.publish(tmp_path)
    assert not (tmp_path / "html" / "downloads").exists()
