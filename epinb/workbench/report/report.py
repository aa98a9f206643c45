"""`report`: the findings in words, between a diagram and a run."""

import os
import warnings
from dataclasses import dataclass, field
from functools import partial

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Image, display
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epinb.checks import as_language
from epinb.language import current, speaking, tr
from epinb.markdown import Markdown
from epinb.model import Model
from epinb.numerics.simulate import simulate
from epinb.plots.diagram import diagram
from epinb.plots.plot import plot
from epinb.scenario import Scenario, require_scenario
from epinb.workbench.report import wording
from epinb.workbench.report.analysis import Analysis, changes_in_time
from epinb.workbench.report.findings import Failed, Findings, Skipped, attempt
from epinb.workbench.report.in_python import InPython
from epinb.workbench.report.wording import pictures
from epinb.workbench.report.wording.gaps import not_done
from epinb.workbench.report.wording.phrases import titled
from epinb.workbench.saving.document import Drawing, Parts
from epinb.workbench.saving.save import save

MAX_ARROWS = 40  # A diagram of more cannot be read at the width of a page.
DOTS_PER_INCH = 110  # on a screen


@dataclass
class _Results:
    """All that was computed for a report. It is worded and drawn once for each language."""

    scenario: Scenario
    findings: Findings
    cautions: list[Warning | str]
    run: pd.DataFrame | Failed
    _parts: dict[str, Parts] = field(default_factory=dict)

    def parts(self) -> Parts:
        """Return the texts and the figures, in the current language."""
        model = self.scenario.model
        if current() not in self._parts:
            self._parts[current()] = {
                wording.DIAGRAM: _diagram(model),
                **wording.cautions(self.cautions),
                **wording.sections(model, self.findings, periodic=changes_in_time(model)),
                wording.SIMULATION: _simulation(self.run),
            }
        return self._parts[current()]


@dataclass(frozen=True, repr=False)
class Report:
    """What `report` returns. `sections` holds each part by its English title."""

    sections: dict[str, Markdown | Image]
    _results: _Results = field(compare=False)
    _language: str = field(compare=False)

    def in_language(self, language: str) -> "Report":
        """Return the same report in "en" or "id", without analysing again."""
        return _worded(self._results, as_language(language))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report for a thesis, with its table of values, figures and references.

        Parameters
        ----------
        path
            A name that ends in ``.docx`` for Word, with equations that can be edited, in ``.tex``
            for LaTeX, or in ``.md``. The last two keep their figures in a folder beside them. A
            file of that name is replaced, but only once the new one is complete.

        Raises
        ------
        ModelError
            If the file cannot be written, or if Pandoc is missing. Word and LaTeX need it:
            ``pip install pypandoc-binary``.

        Examples
        --------
        >>> import os, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     ep.report(base).save(f"{folder}/thesis.md")
        ...     sorted(os.listdir(folder))
        ['thesis-figures', 'thesis.md']
        """
        with speaking(self._language):
            save(self._results.scenario, self._results.parts(), path)

    def __repr__(self) -> str:
        parts = self.sections.values()
        return "\n\n".join(part if isinstance(part, str) else f"({part.alt})" for part in parts)

    def _ipython_display_(self) -> None:
        display(*self.sections.values())


def report(
    scenario: Scenario, *, period: float | None = None, language: str | None = None
) -> Report:
    """Return the standard analysis of a scenario, to display or to ``.save(path)``.

    It holds the diagram, the equations, likely slips, the total population, F, V and R0, the
    equilibria and their stability, the elasticities of R0, and a simulation. A part with no short
    closed form is given in numbers, and one that cannot be computed says why.

    ``.save("chapter.docx")`` writes it for Word, with equations that can be edited, and with the
    table of values and references. ``.tex`` gives LaTeX, and ``.md`` Markdown. The first two need
    ``pip install pypandoc-binary``.

    Parameters
    ----------
    scenario
        What to analyse.
    period
        The time after which seasonal rates repeat.
    language
        ``"id"`` for Indonesian, with the decimal comma, or ``"en"``. The saved files are in that
        language too. By default it is English, or what `use_language` has chosen.

    Examples
    --------
    >>> "$R_0$ = 4.545" in str(ep.report(base))
    True
    >>> "$R_0$ = 4,545" in str(ep.report(base, language="id"))
    True
    """
    require_scenario(scenario)
    language = current() if language is None else as_language(language)
    with speaking(language):
        return _worded(_analysed(scenario, period), language)


def _analysed(scenario: Scenario, period: float | None) -> _Results:
    with warnings.catch_warnings(record=True, action="always", category=RuntimeWarning) as caught:
        findings = Analysis(scenario, period, InPython()).findings
    cautions = [each.message for each in caught if each.category is RuntimeWarning]
    return _Results(scenario, findings, cautions, attempt(simulate, scenario))


def _worded(results: _Results, language: str) -> Report:
    with speaking(language):
        sections = {title: _section(results, title, language) for title in results.parts()}
    return Report(sections, results, language)


def _section(results: _Results, title: str, language: str) -> Markdown | Image:
    """Return a part for display. It may be shown alone, so it has its own `in_language`."""
    with speaking(language):
        section = _for_display(tr(title), results.parts()[title])
    vars(section)["in_language"] = partial(_section, results, title)
    return section


def _for_display(title: str, part: str | Drawing) -> Markdown | Image:
    if isinstance(part, str):
        return Markdown(titled(title, part))
    # Colab's IPython 7 has no Image(alt=), but every version passes on the metadata.
    picture = Image(part.as_file("png", DOTS_PER_INCH), metadata={"alt": part.alt_text})
    picture.alt = part.alt_text
    return picture


def _diagram(model: Model) -> Drawing | str:
    if len(model.flows) > MAX_ARROWS:
        return not_done(Skipped.TOO_MANY_FLOWS)
    alt_text = pictures.diagram_alt_text(model)
    return Drawing(_closed(diagram(model)), tr(pictures.DIAGRAM_CAPTION), alt_text)


def _simulation(run: pd.DataFrame | Failed) -> Drawing | str:
    if isinstance(run, Failed):
        return not_done(run)
    alt_text = pictures.simulation_alt_text(run.iloc[0].to_dict(), run.iloc[-1].to_dict())
    return Drawing(_closed(plot(run)), tr(pictures.SIMULATION_CAPTION), alt_text)


def _closed(ax: Axes) -> Figure:
    """Return the figure, closed so that a notebook does not show it twice."""
    plt.sca(ax)
    figure = plt.gcf()
    plt.close(figure)
    return figure
