"""Formulas laid out for a printed page. Nothing is derived here, and nothing is said.

A sum is broken between its terms. Anything else that is too wide has its widest bracket named, and
the name is explained below it.
"""

from collections.abc import Sequence

import sympy as sp

from epinb.workbench.report.typography import Typography, with_sign
from epinb.workbench.report.widths import LINE, PAGE, SIGN, matrix_width, width

MAX_ROWS = 8  # of one display, which a page break cannot divide
MAX_COLUMNS = 10  # LaTeX's own limit for a matrix
MAX_NAMED_ENTRIES = 8
WORTH_A_NAME = 2.5  # ems
VALUE = 5  # ems, for a number at the end of a line
GAP = 2  # ems, between equations on one line
BETWEEN = r" \quad & "  # Word and Typst leave no space of their own between columns.


class Sheet:
    """Lays out equations, and keeps the names that it has given."""

    def __init__(self, letter: str, late: Sequence[sp.Symbol] = ()) -> None:
        self.tex = Typography(late)
        self._letter = letter
        self._names: dict[sp.Expr, sp.Symbol] = {}
        self._unexplained: list[tuple[sp.Symbol, sp.Expr]] = []

    def row(self, left: sp.Expr | str, *forms: sp.Expr | None, value: str = "") -> list[str]:
        """Return the lines of left = form = form, and then of `value`, which is LaTeX."""
        lines, used = [left if isinstance(left, str) else self.tex(left)], 0.0
        for form in dict.fromkeys(each for each in forms if each is not None):
            first, *others = self._in_lines(form)
            if used and (others or used + SIGN + first[1] > LINE):
                lines.append("")
                used = 0
            lines[-1] += f" = {first[0]}" if used else f" &= {first[0]}"
            lines += [rf"&\quad {tex}" for tex, _ in others]
            used = LINE if others else used + SIGN + first[1]
        if any(form is not None and form.is_Integer for form in forms):
            return lines
        if value and used + VALUE > LINE:
            lines.append(rf"&\approx {value}")
        elif value:
            lines[-1] += rf" \approx {value}" if used else rf" &\approx {value}"
        return lines

    def rows(self, equations: dict[sp.Symbol, sp.Expr]) -> list[list[str]]:
        """Return a row for each equation. Short ones go two or three to a line."""
        widest = max((width(x) + SIGN + width(y) + GAP for x, y in equations.items()), default=1)
        columns = min(3, int(PAGE // widest))
        if columns < 2 or len(equations) < 3:
            return [self.row(left, right) for left, right in equations.items()]
        cells = [f"{self.tex(left)} &= {self.tex(right)}" for left, right in equations.items()]
        return [[BETWEEN.join(cells[i : i + columns])] for i in range(0, len(cells), columns)]

    def fits(self, matrix: sp.Matrix) -> bool:
        """Return whether a matrix can be shown whole, with a few of its entries named."""
        return _entries_to_name(matrix) is not None

    def matrix(self, name: str, matrix: sp.Matrix) -> list[list[str]]:
        """Return the rows that show a matrix: itself, or else those entries that are not zero."""
        wide = _entries_to_name(matrix)
        if wide is None:
            entries = sorted(matrix.todok().items())
            return self.rows({sp.Symbol(f"{name}_{i + 1},{j + 1}"): x for (i, j), x in entries})

        def shown(entry: sp.Expr) -> sp.Expr:
            sign = _sign_in_front(entry)
            return sign * self._name(sign * entry) if sign * entry in wide else entry

        return [[f"{name} &= {self.tex(matrix.applyfunc(shown))}"]]

    def product(self, left: str, factors: list[tuple[str, float]]) -> list[str]:
        """Return the lines of a product of factors, each given as LaTeX with its width."""
        lines, used = [f"{left} &="], 0.0
        for tex, size in factors:
            if used and used + size > LINE:
                lines.append(r"&\quad \times")
                used = 0
            lines[-1] += f" {tex}"
            used += size
        return lines

    def narrowed(self, formula: sp.Expr, room: float = LINE) -> sp.Expr:
        """Return a formula that fits on one line."""
        formula = self._with_names(formula)
        while width(formula) > room:
            part = None if formula.is_Add else _widest_part(formula)
            if part is None:
                return self._name(formula)
            formula = _replaced(formula, {part: self._name(part)})
        return formula

    def explanations(self) -> list[list[str]]:
        """Return a row for each name that has been given since the last call."""
        rows = []
        while self._unexplained:
            waiting, self._unexplained = dict(self._unexplained), []
            rows += self.rows(waiting)
        return rows

    def _name(self, formula: sp.Expr) -> sp.Symbol:
        if formula not in self._names:
            self._names[formula] = sp.Symbol(f"{self._letter}_{len(self._names) + 1}")
            self._unexplained.append((self._names[formula], formula))
        return self._names[formula]

    def _with_names(self, formula: sp.Expr) -> sp.Expr:
        """A bracket that has a name keeps it, wherever it is a part of something else."""
        known = {x: name for x, name in self._names.items() if x.is_Add and x != formula}
        return _replaced(formula, known) if known else formula

    def _in_lines(self, formula: sp.Expr) -> list[tuple[str, float]]:
        formula = self._with_names(formula)
        if width(formula) <= LINE:
            return [(self.tex(formula), width(formula))]
        lines: list[tuple[str, float]] = []
        for term in self.tex.terms(formula):
            while width(term) > LINE - SIGN and (part := _widest_part(term)) is not None:
                term = _replaced(term, {part: self._name(part)})
            tex, size = self.tex(term), width(term) + SIGN
            tex = with_sign(tex) if lines else tex
            if lines and lines[-1][1] + size <= LINE:
                lines[-1] = f"{lines[-1][0]} {tex}", lines[-1][1] + size
            else:
                lines.append((tex, size))
        return lines


def displays(rows: list[list[str]]) -> str:
    """Return rows as displayed equations, in Markdown, a few to each display."""
    groups: list[list[str]] = []
    for row in rows:
        if not groups or len(groups[-1]) + len(row) > MAX_ROWS:
            groups.append([])
        groups[-1] += row
    bodies = (r" \\[4pt] ".join(group) for group in groups)
    return "\n\n".join(f"$$\n\\begin{{aligned}}{body}\\end{{aligned}}\n$$" for body in bodies)


def _widest_part(formula: sp.Expr) -> sp.Expr | None:
    """Return the widest of the outermost brackets in a formula, if one is worth a name."""
    brackets = [x for x in formula.atoms(sp.Add) if x != formula and width(x) > WORTH_A_NAME]
    outermost = [x for x in brackets if not any(x in y.atoms(sp.Add) - {y} for y in brackets)]
    return max(sp.ordered(outermost), key=width, default=None)


def _replaced(formula: sp.Expr, names: dict[sp.Expr, sp.Symbol]) -> sp.Expr:
    """Put in names. SymPy would take the chance to split a root into its factors' roots."""
    if formula.is_Pow or isinstance(formula, sp.Max):
        return formula.func(*(_replaced(part, names) for part in formula.args), evaluate=False)
    return formula.xreplace(names)


def _sign_in_front(entry: sp.Expr) -> int:
    return -1 if all(term.could_extract_minus_sign() for term in sp.Add.make_args(entry)) else 1


def _entries_to_name(matrix: sp.Matrix) -> set[sp.Expr] | None:
    """Return the fewest of the widest entries that need names, or None if too many do."""
    if matrix.cols > MAX_COLUMNS:
        return None
    sizes = {_sign_in_front(entry) * entry for entry in matrix}
    widest = sorted(sp.ordered(sizes), key=width, reverse=True)
    stand_in = sp.Symbol("Q_1")
    for count in range(min(MAX_NAMED_ENTRIES, len(widest)) + 1):
        wide = set(widest[:count])
        shown = [
            _sign_in_front(x) * stand_in if _sign_in_front(x) * x in wide else x for x in matrix
        ]
        if matrix_width(sp.Matrix(matrix.rows, matrix.cols, shown)) <= PAGE - 3:
            return wide
    return None
