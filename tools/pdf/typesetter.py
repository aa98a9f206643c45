"""Running Typst, with only the fonts that pip installed."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import typst

from tools.pdf import PrintError
from tools.pdf.markup import text
from tools.pdf.words import for_typst

HERE = Path(__file__).parent
# Beside Typst's own fonts, Matplotlib's serves for the explorers' pictures and for rare signs.
SANS = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
GAP = 85  # points: a page that ends more than about six lines early looks unfinished


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except typst.TypstError as error:
        raise PrintError(error.diagnostic) from None
    except RuntimeError as error:  # A query reports its errors in this way.
        raise PrintError(str(error)) from None


class Typesetter:
    """One book in Typst's hands. Typst remembers its pages, so a second pass is quicker."""

    def __init__(self, source: str, folder: Path) -> None:
        for file in (*HERE.glob("*.typ"), HERE / "code.tmTheme", SANS):
            shutil.copyfile(file, folder / file.name)
        (folder / "words.json").write_text(json.dumps(for_typst()), encoding="utf-8")
        self.fonts = typst.Fonts(include_system_fonts=False, font_paths=[folder])
        self._moved_file = folder / "moved.json"
        self._moved_file.write_text("[]", encoding="utf-8")
        main = folder / "main.typ"
        main.write_text(source, encoding="utf-8")
        self._compiler = typst.Compiler(main, font_paths=self.fonts, ignore_system_fonts=True)

    def has_glyph(self, sign: str) -> bool:
        """Ask for a sign as PDF/A, a form in which Typst refuses to print an empty box."""
        sample = f"#set document(date: datetime.today())\n{text(sign)}".encode()
        try:
            typst.compile(sample, font_paths=self.fonts, pdf_standards="a-2b")
        except typst.TypstError:
            return False
        return True

    def notes(self, label: str) -> list[Any]:
        """Return what the Typst files have noted under a label."""
        with _explained():
            return json.loads(self._compiler.query(f"<{label}>", field="value"))

    def fill_gaps(self) -> None:
        """Let the text run on past each figure that would leave a gap at the foot of a page.

        A figure belongs where it was drawn, but Typst either never moves it or always does. So we
        look where the gaps are. Moving one figure shifts the rest of its chapter, and therefore
        each pass moves only the first such figure of each chapter.
        """
        moved: list[str] = []
        while True:
            first: dict[int, str] = {}
            for figure in self.notes("gap-before-figure"):
                if figure["gap"] > GAP and figure["number"] not in moved:
                    first.setdefault(figure["chapter"], figure["number"])
            if not first:
                return
            moved += first.values()
            self._moved_file.write_text(json.dumps(moved), encoding="utf-8")

    def pdf(self) -> bytes:
        """Return the PDF. As on the site, a warning is an error."""
        with _explained():
            document, warnings = self._compiler.compile_with_warnings(format="pdf")
        if warnings:
            raise PrintError("\n".join(warning.diagnostic for warning in warnings))
        assert isinstance(document, bytes)
        return document

    def pictures(self, pixels_per_inch: float) -> list[bytes]:
        """Return every page as a PNG."""
        with _explained():
            pages = self._compiler.compile(format="png", ppi=pixels_per_inch)
        assert isinstance(pages, list)  # The title pages alone are more than one.
        return pages
