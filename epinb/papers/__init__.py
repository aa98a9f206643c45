"""The five papers. Each module offers `model`, `scenarios` and `ledger()`."""

import ast
import hashlib
import inspect
from collections.abc import Mapping
from types import ModuleType

from epinb.errors import ModelError
from epinb.language import tr
from epinb.markdown import Markdown
from epinb.names import Key
from epinb.scenario import Scenario

SIGNIFICANT_DIGITS = 3  # of a student's own value, so that it can be copied by hand


def declaration(paper: ModuleType, name: str = "model") -> Markdown:
    """Return the statement that declares `name` in a paper's module, for a chapter to show.

    The text is read from the module's source, so what a chapter shows is what it runs.

    Examples
    --------
    >>> from epinb.papers import ahaya, declaration
    >>> declaration(ahaya).splitlines()[1:3]
    ['model = Model(', '    compartments=[S, V, E, I, R],']
    """
    source = inspect.getsource(paper)
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == name:
            return Markdown(f"```python\n{ast.get_source_segment(source, statement)}\n```")
    raise KeyError(f"{paper.__name__} does not declare '{name}'")


def personal(
    scenario: Scenario, student: str | int, ranges: Mapping[Key, tuple[float, float]]
) -> Scenario:
    """Return a scenario whose values in `ranges` follow from a student's number.

    Each value has three significant digits, and is the same on every machine.

    Parameters
    ----------
    scenario
        The values that all students share.
    student
        The student's number. It may hold letters; case and surrounding spaces do not count.
    ranges
        The lowest and the highest value of each parameter or initial value that is to vary.

    Examples
    --------
    >>> from epinb.papers import personal
    >>> personal(base, "G1D016041", {beta: (0.3, 0.6)}).parameters[beta]
    0.406
    """
    number = str(student).strip().upper()
    if not number:
        raise ModelError(tr("the student's number is empty."))
    values = {}
    for key, (low, high) in ranges.items():
        value = low + _share(f"{number} {key}") * (high - low)
        values[key] = float(f"{value:.{SIGNIFICANT_DIGITS}g}")
    return scenario.replace(values)


def _share(text: str) -> float:
    """Return a number from 0 to 1 that looks random. Assignments already given rest on it."""
    digest = hashlib.sha256(text.encode()).digest()
    return int.from_bytes(digest) / 2**256
