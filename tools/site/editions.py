"""Build the Indonesian site, in the folder id/ of the English one.

Sphinx builds one site at a time. So when the English site is done, this module runs Sphinx again,
in a process that speaks Indonesian and takes the same steps. It runs no notebook: the first build
has left each run, with the anchors of each page, in its folder of doctrees.
"""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jupyter_book.sphinx import build_sphinx
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util import logging

from epinb.catalogues import CatalogueError, read_catalogue
from epinb.language import ENGLISH, LANGUAGES, choose, current
from epinb.language import LOCALE as PACKAGE_LOCALE
from tools.notebooks import ROOT
from tools.translation import INDONESIAN, LOCALE, prose
from tools.translation.catalogues import every_catalogue
from tools.translation.status import status

CATALOGUES = Path("book", "locale", INDONESIAN)  # A book without this folder has one edition.


@dataclass(frozen=True)
class Twin:
    """A page of one edition, at an address that starts from the page being written."""

    language: str
    name: str
    address: str


def is_translation() -> bool:
    return current() != ENGLISH


def folder(english: Path) -> Path:
    """Return where the current edition has what the English one has in the folder `english`."""
    return english / current() if is_translation() else english


def store(app: Sphinx) -> Path:
    """Return the folder in which the English build leaves what the Indonesian one needs."""
    return Path(app.doctreedir).parent if is_translation() else Path(app.doctreedir)


def has_two(app: Sphinx) -> bool:
    return app.builder.name == "html" and Path(app.srcdir, CATALOGUES).is_dir()


def catalogues() -> list[Path]:
    """Return the catalogues of the book and of the tools."""
    return [file for locale in (prose.LOCALE, LOCALE) for file in locale.glob("*/*.po")]


def require_readable_catalogues() -> None:
    """Name a damaged catalogue at once, and not after the notebooks have run."""
    try:
        for file in [*catalogues(), *PACKAGE_LOCALE.glob("*/*.po")]:
            read_catalogue(file)
    except CatalogueError as error:
        raise SystemExit(str(error)) from None


def twins(app: Sphinx, name: str) -> list[Twin]:
    """Return a page in each edition, or nothing if the book has only one."""
    if not has_two(app):
        return []
    top = "../" * (name.count("/") + is_translation())
    addresses = {ENGLISH: f"{top}{name}.html", INDONESIAN: f"{top}{INDONESIAN}/{name}.html"}
    return [Twin(language, LANGUAGES[language], addresses[language]) for language in LANGUAGES]


def keep_apart(app: Sphinx) -> None:
    """Keep the pictures that MyST-NB sets aside out of the English site, which is around ours."""
    if is_translation():
        env = vars(app.env)
        aside = str(Path(app.doctreedir, "pictures"))
        env["mystnb_config"] = env["mystnb_config"].copy(output_folder=aside)


def build_translation(app: Sphinx) -> None:
    """Build the Indonesian site, as strictly as the English one was built."""
    logging.getLogger(__name__).info("building the Indonesian edition...")
    settings = {
        "sourcedir": str(app.srcdir),
        "outputdir": str(Path(app.outdir, INDONESIAN)),
        "doctreedir": str(Path(app.doctreedir, INDONESIAN)),
        "path_config": str(Path(app.srcdir, "_config.yml")),
        "confoverrides": {
            "external_toc_path": app.config.external_toc_path,
            "latex_individualpages": False,
        },
        "warningiserror": app.warningiserror or app.keep_going,
    }
    if subprocess.run([sys.executable, "-m", __name__, json.dumps(settings)], cwd=ROOT).returncode:
        raise ExtensionError("The English site is built, but not the Indonesian one: see above.")
    if Path(app.srcdir).resolve() == ROOT:
        print(how_stale())


def how_stale() -> str:
    """Return one line on how much of the Indonesian edition is shown in English."""
    found = [status(catalogue) for catalogue in every_catalogue()]
    entries = sum(each.entries for each in found)
    lacking = sum(len(each.stale) + len(each.drifted) for each in found)
    if not lacking:
        return f"The Indonesian edition has all of its {entries:,} paragraphs and sentences."
    return (
        f"The Indonesian edition lacks {lacking:,} of its {entries:,} paragraphs and sentences, "
        "and shows their English: python -m tools.translation lists them."
    )


def _build(settings: dict[str, Any]) -> bool:
    """Run Sphinx as Jupyter Book does, and return whether it succeeded."""
    choose(INDONESIAN)
    return build_sphinx(**settings, noconfig=True, keep_going=True, quiet=True) == 0


if __name__ == "__main__":
    sys.exit(not _build(json.loads(sys.argv[1])))
