"""Add the PDF and the other downloads to both editions of the site: `python -m tools.publish`."""

import shutil
from html import escape
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from epinb.language import LANGUAGES, speaking
from tools.moodle import elements, quick
from tools.notebooks import BUILD
from tools.pdf import pdf_path
from tools.site import editions
from tools.slides import folder as decks
from tools.translation import tr

MARK = "<!-- downloads -->"


def publish(build: Path = BUILD) -> None:
    """Add each edition's downloads to its site, once everything that they need is there."""
    missing = []
    for language in LANGUAGES:
        with speaking(language):
            missing += _missing(build)
    if missing:
        raise SystemExit("\n".join(missing))
    for language in LANGUAGES:
        with speaking(language):
            _add_downloads(build)


def _sources(build: Path) -> dict[str, Path]:
    """Return what the current edition's downloads are made of, by the tool that writes it."""
    return {
        "book": editions.folder(build / "html") / "slides",
        "pdf": build / pdf_path().name,
        "course": editions.folder(build / "course") / "student",
        "figures": editions.folder(build / "figures"),
    }


def _missing(build: Path) -> list[str]:
    return [
        f"{needed.relative_to(build.parent)} is missing: first run python -m tools.{tool}"
        for tool, needed in _sources(build).items()
        if not needed.exists()
    ]


def _add_downloads(build: Path) -> None:
    site, sources = editions.folder(build / "html"), _sources(build)
    downloads = site / "downloads"
    downloads.mkdir(exist_ok=True)
    shutil.copy(sources["pdf"], downloads)
    _pack(sources["course"], downloads / "student-notebooks.zip")
    _pack(sources["figures"], downloads / "figures.zip")
    decks.pack(sources["book"], downloads / "slides.zip")
    # The book shows the answers to these. Moodle's assignments hold a key, and are left out.
    elements.write(quick.in_book(), downloads / quick.FILE)
    for page in (site / "book").glob("*.html"):
        if MARK in (html := page.read_text(encoding="utf-8")):
            page.write_text(html.replace(MARK, _links()), encoding="utf-8")


def _pack(folder: Path, archive: Path) -> None:
    """Zip a folder's own files. A folder inside it is another edition's."""
    with ZipFile(archive, "w", ZIP_DEFLATED) as zipped:
        for file in sorted(filter(Path.is_file, folder.iterdir())):
            zipped.write(file, file.name)


def _links() -> str:
    def link(file: str, words: str, attribute: str = "") -> str:
        return f'<a href="../downloads/{file}"{attribute}>{escape(words)}</a>'

    listed = tr(
        "{pdf}, {notebooks}, {slides}, {figures}, and {questions}.",
        pdf=link(pdf_path().name, tr("the book as a PDF")),
        notebooks=link("student-notebooks.zip", tr("the notebooks without solutions")),
        slides=link("slides.zip", tr("the lectures' slides")),
        figures=link("figures.zip", tr("every figure and table")),
        questions=link(quick.FILE, tr("the quick questions for Moodle"), " download"),
    )
    return f"<p><strong>{escape(tr('Downloads:'))}</strong> {listed}</p>"


if __name__ == "__main__":
    publish()
    print(f"The site to publish is {BUILD / 'html'}")
