"""The folder of decks, which holds all that they need and so can be copied anywhere."""

import re
import shutil
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from nbformat import NotebookNode

from epinb.language import ENGLISH, current
from tools import node, notebooks
from tools.site import assets
from tools.slides import OUTLINES, WEB, SlideError, deck, outline, runs
from tools.slides.cells import Library
from tools.slides.deck import ALONE, Neighbours
from tools.translation import INDONESIAN

INDEX = "index"
ON_THE_SITE = {
    ENGLISH: Neighbours(twins=f"../{INDONESIAN}/slides/", book="../book/"),
    INDONESIAN: Neighbours(twins="../../slides/", book="../book/"),
}
LINKS_TO_NEIGHBOURS = re.compile(r'<nav class="neighbours">.*?</nav>', re.DOTALL)
BORROWED = [
    "reveal.js",
    "katex",
    "@fontsource-variable/source-sans-3",
    "@fontsource/source-code-pro",
]


def outlines(names: Sequence[str] = ()) -> list[Path]:
    """Return the outlines that `names` name, by a week's number or by a file, or all of them."""
    if not names:
        return sorted(OUTLINES.glob("*.md"))
    found = []
    for name in names:
        stem = f"week-{int(name):02}" if name.isdecimal() else Path(name).stem
        path = Path(name) if Path(name).is_file() else OUTLINES / f"{stem}.md"
        if not path.is_file():
            known = ", ".join(each.stem for each in outlines())
            raise SlideError(f"there is no outline '{name}'. The folder slides has {known}")
        found.append(path)
    return found


def write(
    paths: Sequence[Path],
    folder: Path,
    load: Callable[[Path], NotebookNode] = runs.current,
    *,
    neighbours: Neighbours = ALONE,
    on_site: bool = False,
) -> list[Path]:
    """Write these outlines' decks in the current language, and return their files.

    A fault leaves all as it was.
    """
    neighbours = ON_THE_SITE[current()] if on_site else neighbours
    _spare_other_pages(paths, folder)
    read = [outline.read(path) for path in paths]
    needed = {name for each in read for name in deck.notebooks_of(each)}
    loaded = notebooks.for_each(load, [path for path in notebooks.paths() if path.stem in needed])
    assets.install_packages()
    decks = _make_all(read, Library(loaded.__getitem__), neighbours)

    _write_shared(folder / "_static")
    for each in decks:
        (folder / f"{each.name}.html").write_text(each.html, encoding="utf-8")
        if each.stale and not (neighbours.twins and current() != ENGLISH):  # Its twin has said so.
            heading = f"With your values, check the words of {each.name}:"
            print(heading, *each.stale, sep="\n  - ", file=sys.stderr)
    _write_index(folder, {each.name: each.title for each in decks}, neighbours)
    return [folder / f"{each.name}.html" for each in decks]


def pack(folder: Path, archive: Path) -> None:
    """Zip a folder of decks, without their links to what stays behind."""
    with ZipFile(archive, "w", ZIP_DEFLATED) as zipped:
        for file in sorted(filter(Path.is_file, folder.rglob("*"))):
            name = file.relative_to(folder).as_posix()
            if file.suffix == ".html":
                zipped.writestr(name, LINKS_TO_NEIGHBOURS.sub("", file.read_text(encoding="utf-8")))
            else:
                zipped.write(file, name)


def _spare_other_pages(paths: Sequence[Path], folder: Path) -> None:
    if any(path.stem == INDEX for path in paths):
        raise SlideError(f"{INDEX}.html is the list of decks: give the outline another name")
    index = folder / f"{INDEX}.html"
    if index.exists() and b'<main class="decks">' not in index.read_bytes():
        raise SlideError(f"{index} is not a list of decks, and would be lost: name another folder")


def _make_all(
    read: list[outline.Outline], library: Library, neighbours: Neighbours
) -> list[deck.Deck]:
    decks, faults = [], []
    for each in read:
        try:
            decks.append(deck.make(each, library, neighbours))
        except SlideError as error:
            faults.append(str(error))
    if faults:
        raise SlideError("\n".join(faults))
    return decks


def _write_shared(static: Path) -> None:
    node.run(WEB / "bundle.mjs", static.resolve())
    for file in assets.COPIED:
        shutil.copy(file, static)
    (static / "licences.txt").write_text(assets.licences(BORROWED), encoding="utf-8")


def _write_index(folder: Path, titles: dict[str, str], neighbours: Neighbours) -> None:
    """List the decks just made, and those of the book that the folder has from earlier."""
    earlier = [path for path in outlines() if (folder / f"{path.stem}.html").exists()]
    for path in earlier:
        if path.stem not in titles:
            titles[path.stem] = deck.title_of(outline.read(path))
    decks = [(name, deck.week_of(name), titles[name]) for name in sorted(titles)]
    html = deck.TEMPLATES.get_template("index.html").render(decks=decks, neighbours=neighbours)
    (folder / f"{INDEX}.html").write_text(html, encoding="utf-8")
