"""The whole book: its pages in order, the answers at the back, and the steps to a checked PDF."""

import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from epinb.language import ENGLISH, current
from tools.notebooks import ROOT, chapter_of, is_tool
from tools.pdf import checks
from tools.pdf.captions import Figures
from tools.pdf.chapters import Chapter, Title, take_title
from tools.pdf.formulas import Formulas
from tools.pdf.links import Links
from tools.pdf.markup import call, content, paragraphs, string
from tools.pdf.pages import Reader, read_page
from tools.pdf.prose import BIBLIOGRAPHY, Prose
from tools.pdf.typesetter import Typesetter
from tools.pdf.words import for_typst, say
from tools.translation import tr
from tools.translation.prose import STAYS_ENGLISH


def print_book(pages: Sequence[Path], read: Reader, target: Path, vector_only: bool = True) -> None:
    """Typeset pages as a book in the current language. `read` returns a notebook with its outputs.

    The Typst source stays in a folder beside `target`, with the proofs if a check fails.
    """
    folder = target.with_name(f"{target.stem}-typst")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    target.unlink(missing_ok=True)  # An older book must not be published in place of a faulty one.
    source = write_book(pages, read, Figures(folder, vector_only))
    typesetter = Typesetter(source, folder)
    checks.require_glyphs(typesetter, source + str(for_typst()))
    typesetter.fill_gaps()
    proofs = folder / "proofs.pdf"
    proofs.write_bytes(typesetter.pdf())
    checks.require_clear_margins(typesetter, proofs)
    proofs.replace(target)


def write_book(pages: Sequence[Path], read: Reader, figures: Figures) -> str:
    """Return the book's Typst source."""
    formulas, links = Formulas(), Links()
    parts = _parts()
    chapters, answers, solutions, bibliography = [], [], [], []
    prefix, answers_heading, solutions_heading = "0", list[str](), list[str]()
    for page in pages:
        is_section = chapter_of(page) != page
        notebook, headings = read_page(page, read)
        prose = Prose(page, formulas, links, headings, depth=int(is_section))
        title = take_title(notebook, prose)
        is_preface = page.with_suffix("") == ROOT / _settings("_toc.yml")["root"]
        if is_preface:
            title = replace(title, words=say("preface"))
        prefix = page.stem[0].upper() if is_tool(page) else title.prefix or prefix
        chapter = Chapter(notebook, prefix, prose, figures)
        words, marks = content(prose.line(title.words)), _marks(title, prose)
        if is_section:
            opening = call("section", words, marks=marks)
        else:
            number, part = string(title.number), string(parts.get(page.with_suffix("")))
            opening = call("chapter", words, number=number, part=part, marks=marks)
            answers_heading = solutions_heading = [call("solutions-to", number, words)]
        body = content(chapter.write())
        if page.stem in STAYS_ENGLISH and current() != ENGLISH:
            body = content(call("in-english", body))
        if page.stem == BIBLIOGRAPHY:
            bibliography = [opening, call("references", body)]
        elif page.suffix == ".md" and not is_preface:
            chapters += [opening, call("appendix", body)]
        else:
            chapters += [opening, f"#{body}"]
        if chapter.solutions:
            solutions += [*solutions_heading, *chapter.solutions]
            solutions_heading = []  # A chapter and its sections share one.
        if chapter.answers:
            answers += [*answers_heading, *chapter.answers]
            answers_heading = []
    for heading, entries in ((say("answers"), answers), (say("solutions"), solutions)):
        if entries:
            chapters.append(call("chapter", string(heading)))
            chapters.append(call("appendix", content(paragraphs(entries))))
    # The formulas come before the import, so that no name of ours can hide one that they use.
    head = [formulas.definition(), links.definition(), '#import "book.typ": *', _front_matter()]
    return paragraphs([*head, *chapters, *bibliography])


def _settings(file: str) -> dict[str, Any]:
    return yaml.safe_load((ROOT / file).read_text(encoding="utf-8"))


def _parts() -> dict[Path, str]:
    """Return the caption of each part of the contents, by its first page without a suffix."""
    parts = [part for part in _settings("_toc.yml").get("parts", []) if "caption" in part]
    return {ROOT / part["chapters"][0]["file"]: tr(part["caption"]) for part in parts}


def _marks(title: Title, prose: Prose) -> str:
    """Return the places of a page's title, to which a link leads with its anchor or with none."""
    return content("".join(prose.links.mark(prose.page, anchor) for anchor in ("", title.anchor)))


def _front_matter() -> str:
    config = _settings("_config.yml")
    title, author, year = (
        string(tr(str(config[key])).replace("'", "’")) for key in ("title", "author", "copyright")
    )
    return f"#show: book.with(title: {title}, author: {author}, year: {year})"
