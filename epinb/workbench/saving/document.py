"""The report as one Markdown document. Every format is made from it, so all say the same."""

import io
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from importlib import metadata

from matplotlib import rc_context
from matplotlib.figure import Figure

from epinb.language import later, tr
from epinb.markdown import escape
from epinb.rewording import BookText, reword
from epinb.scenario import Scenario, table_of_values
from epinb.workbench.report.wording.phrases import number
from epinb.workbench.saving.references import cited_in

TITLE = later("Analysis of a compartment model")
VALUES_FOLLOW = "Equations"  # the section after which the table of values stands
DOTS_PER_INCH = 300  # what journals and thesis offices ask of a picture
VALUE_DIGITS = 10  # as in the table that a scenario displays

_STEP = re.compile(r"^\*\*([^*\n]+?)\.\*\* *", re.MULTILINE)  # the title of a derivation's step
_NEGATIVE_CELL = re.compile(r"(?<=\| )-(?=[\d.,]+ \|)")  # In print a minus is no hyphen.
_CONTROL_CHARACTERS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Drawing:
    """A figure, its caption as Markdown, and plain words for someone who cannot see it."""

    figure: Figure
    caption: str
    alt_text: str
    _files: dict[tuple[str, int], bytes] = field(default_factory=dict, repr=False, compare=False)

    def as_file(self, kind: str, dots_per_inch: int = DOTS_PER_INCH) -> bytes:
        """Return the contents of a "png" or a "pdf" file, with no date in it."""
        if (kind, dots_per_inch) not in self._files:  # Word and Markdown take the same picture.
            self._files[kind, dots_per_inch] = self._drawn(kind, dots_per_inch)
        return self._files[kind, dots_per_inch]

    def _drawn(self, kind: str, dots_per_inch: int) -> bytes:
        file = io.BytesIO()
        no_date = {"CreationDate": None} if kind == "pdf" else None
        # Saving gives a figure with no layout, as a diagram is, the default one for the next time.
        with rc_context({"figure.constrained_layout.use": False, "figure.autolayout": False}):
            self.figure.savefig(file, format=kind, dpi=dots_per_inch, metadata=no_date)
        return file.getvalue()


Parts = Mapping[str, str | Drawing]  # by English title. A text is Markdown.
Place = Callable[[str, Drawing], str]  # gives the address of a picture, from its title


def as_markdown(scenario: Scenario, parts: Parts, place: Place) -> str:
    """Return the whole document: a heading for each part, the values, and the references."""
    blocks = [f"# {tr(TITLE)}", _what_made_it()]
    figure_count = 0
    for title, part in parts.items():
        blocks.append(f"## {tr(title)}")
        if isinstance(part, Drawing):
            figure_count += 1
            blocks.append(f"![{escape(part.alt_text)}]({place(title, part)})")
            blocks.append(f"**{tr('Figure {number}', number=figure_count)}.** {part.caption}")
        else:
            blocks.append(_NEGATIVE_CELL.sub("−", _STEP.sub(r"### \1\n\n", part.strip())))
        if title == VALUES_FOLLOW:
            blocks += [
                f"## {tr('Parameters and initial values')}",
                table_of_values(scenario, partial(number, digits=VALUE_DIGITS), _words),
            ]
    blocks += [f"## {tr('References')}", *cited_in(" ".join(blocks))]
    return _CONTROL_CHARACTERS.sub(" ", "\n\n".join(blocks)) + "\n"


def _what_made_it() -> str:
    return tr(
        "Made by {epinb}, the package of the book *Vaccination Models, Step by Step*. The formulas "
        "were derived with {sympy} of Meurer and others (2017), and the numbers computed with "
        "{scipy} of Virtanen and others (2020).",
        epinb=_with_version("epinb"),
        sympy=_with_version("SymPy"),
        scipy=_with_version("SciPy"),
    )


def _with_version(package: str) -> str:
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:  # It runs from a folder, and was never installed.
        return package


def _words(text: str) -> str:
    """A reader's own words go into the thesis as they are, even where the book has them too."""
    return reword(text) if isinstance(text, BookText) else text
