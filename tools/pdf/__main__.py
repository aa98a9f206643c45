"""Typeset the whole book, in both languages: `python -m tools.pdf`."""

import argparse

from epinb.catalogues import CatalogueError
from epinb.errors import ModelError
from epinb.language import LANGUAGES, speaking
from tools import figures, notebooks
from tools.pdf import PrintError, pdf_path
from tools.pdf.book import print_book
from tools.pdf.pages import Reader
from tools.structure import StructureError


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.pdf", description=__doc__)
    parser.add_argument(
        "--draft",
        action="store_true",
        help="run no notebook: use the stored outputs, whose figures are not in vector form",
    )
    parser.add_argument("--language", choices=LANGUAGES, help="only this edition")
    asked = parser.parse_args()
    pages = notebooks.pages()
    read: Reader = notebooks.read
    if not asked.draft:
        read = figures.run_all([page for page in pages if page.suffix == ".ipynb"]).__getitem__
    for language in [asked.language] if asked.language else LANGUAGES:
        with speaking(language):
            target = pdf_path().with_stem(pdf_path().stem + "-draft" * asked.draft)
            try:
                print_book(pages, read, target, vector_only=not asked.draft)
            except (PrintError, StructureError, ModelError, CatalogueError) as error:
                raise SystemExit(f"{target.name} would be faulty: {error}") from None
        print(f"The PDF is {target}", flush=True)


if __name__ == "__main__":
    main()
