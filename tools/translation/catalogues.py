"""The register of catalogues: where each is, and where its English comes from."""

import ast
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from epinb import language
from epinb.ledger.claim import cells_of
from epinb.workbench.page.wording import ADVICE
from tools import errata, notebooks, pages, translation
from tools.answers import wording
from tools.notebooks import ROOT
from tools.site import words as site_words
from tools.slides import translating
from tools.translation import INDONESIAN, paragraphs, phrases, prose, scripts
from tools.workbench import examples

PACKAGE = ROOT / "epinb"

# The catalogue for each part of epinb/. The first that fits counts, and the rest are messages.
PARTS = {
    "report": ("workbench/report", "workbench/saving", "workbench/checking", "workbench/verdict"),
    "explorer": ("explorer", "gallery"),
    "outputs": (
        *("ledger", "plots", "drawing", "papers", "markdown", "experiment", "typeset", "outputs"),
        *(f"workbench/fitting/{name}" for name in ("alternatives", "doubts", "picture", "result")),
    ),
    "counts": ("workbench/cells", "workbench/counts", "workbench/fitting", "numerics/observations"),
}

# Only a call in Python can raise the errors of these parts, and they stay English.
ENGLISH_ERRORS = ("batch", *PARTS["outputs"])

# The sentences that a folder of tools/ keeps in templates or in TOML files.
NOT_IN_PYTHON: dict[str, Callable[[], Iterable[str]]] = {
    "site": site_words.english,
    "answers": wording.english,
}


@dataclass(frozen=True)
class Catalogue:
    """A gettext file. One that is not prose has a program's sentences, with placeholders."""

    path: Path
    english: Callable[[], Iterable[str]]
    is_prose: bool = False

    @property
    def name(self) -> str:
        return self.path.stem


def every_catalogue() -> list[Catalogue]:
    return [
        *_of_pages(),
        *_of_outlines(),
        _of_papers(),
        _of_notebooks_code(),
        *_of_package(),
        *_of_tools(),
        *_of_scripts(),
    ]


def _in(locale: Path, name: str) -> Path:
    return locale / INDONESIAN / f"{name}.po"


def _of_pages() -> Iterator[Catalogue]:
    for path in notebooks.pages():
        if path.stem not in prose.STAYS_ENGLISH:
            english = partial(_english_of_page, path)
            yield Catalogue(prose.catalogue_of(path, INDONESIAN), english, is_prose=True)


def _english_of_page(path: Path) -> list[str]:
    if path.suffix == ".ipynb":
        return prose.english_of(notebooks.read(path))
    return paragraphs.pieces(pages.source(path.read_text(encoding="utf-8")))


def _of_outlines() -> Iterator[Catalogue]:
    for path in translating.outlines():
        english = partial(translating.english_of, path)
        yield Catalogue(prose.catalogue_of(path, INDONESIAN), english, is_prose=True)


def _of_papers() -> Catalogue:
    return Catalogue(_in(language.LOCALE, "papers"), _english_of_ledgers, is_prose=True)


def _english_of_ledgers() -> Iterator[str]:
    for ledger in errata.ledgers().values():
        for claim in ledger.claims.values():
            texts = [claim.where, claim.what]
            if claim.in_words:
                texts += cells_of([claim.printed, claim.corrected or ""])
            yield from filter(paragraphs.has_words, [*texts, claim.note])


def _of_notebooks_code() -> Catalogue:
    return Catalogue(_in(language.LOCALE, "chapters"), phrases.of_the_book)


def _of_package() -> Iterator[Catalogue]:
    files = defaultdict(list)
    for file in sorted(PACKAGE.rglob("*.py")):
        name = next((name for name in PARTS if _place(file).startswith(PARTS[name])), "messages")
        files[name].append(file)
    for name in files:
        yield Catalogue(_in(language.LOCALE, name), partial(_english_of_code, files[name]))


def _english_of_code(files: list[Path]) -> Iterator[str]:
    """Yield each sentence that has words, and after it the workbench's own wording of it."""
    for english in marked_in(files):
        if re.search("[a-zA-Z]", re.sub(r"\{[^}]*\}", "", english)):
            yield from dict.fromkeys([english, language.rephrased(english, ADVICE)])


def _of_tools() -> Iterator[Catalogue]:
    """Yield one for each folder or module of tools/ that has any sentences."""
    for part in sorted((ROOT / "tools").iterdir()):
        files = sorted(part.rglob("*.py")) if part.is_dir() else [part]
        others = NOT_IN_PYTHON.get(part.name, list)
        if part.suffix in ("", ".py") and (english := [*marked_in(files), *others()]):
            name = "errata-words" if part.stem == "errata" else part.stem  # "errata" is the page.
            yield Catalogue(_in(translation.LOCALE, name), english.copy)


def _of_scripts() -> Iterator[Catalogue]:
    yield Catalogue(_in(language.LOCALE, "explorer-scripts"), scripts.of_explorer)
    yield Catalogue(_in(language.LOCALE, "workbench-numbers"), scripts.of_numbers)
    yield Catalogue(_in(translation.LOCALE, "workbench-scripts"), scripts.of_workbench)
    yield Catalogue(_in(translation.LOCALE, "workbench-examples"), examples.english)


def marked_in(files: Iterable[Path]) -> list[str]:
    """Return each sentence that Python files give to `tr` or `later`, in the order of the text."""
    sentences = []
    for file in files:
        found = list(_marked_literals(ast.parse(file.read_bytes()), _markers(file)))
        found.sort(key=lambda literal: (literal.lineno, literal.col_offset))
        sentences += [str(literal.value) for literal in found]
    return sentences


def _markers(file: Path) -> list[str]:
    """Return the calls whose first argument is looked up. `ModelError` calls `tr` itself."""
    is_translated = file.is_relative_to(PACKAGE) and not _place(file).startswith(ENGLISH_ERRORS)
    return ["tr", "later", "ModelError"] if is_translated else ["tr", "later"]


def _place(file: Path) -> str:
    return file.relative_to(PACKAGE).as_posix()


def _marked_literals(tree: ast.AST, markers: list[str]) -> Iterator[ast.Constant]:
    for node in ast.walk(tree):
        match node:
            case ast.Call(func=ast.Name(id=name), args=[ast.Constant() as literal, *_]):
                if name in markers:
                    yield literal
