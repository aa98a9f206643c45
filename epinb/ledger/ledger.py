"""The ledger: what a paper printed, held against what we compute.

A chapter checks each claim where it derives it, and ends with the summary, which fails if a claim
was left out. So the book cannot say of a paper what its own code does not bear out.
"""

import difflib
import os
from pathlib import Path
from typing import Any

from epinb.errors import ModelError
from epinb.ledger.claim import VERDICTS, Claim
from epinb.ledger.compare import find_problem, form_to_check, values_of
from epinb.ledger.notation import Notation
from epinb.ledger.read import read_file
from epinb.ledger.show import claim_line, claim_mark, is_shown_open
from epinb.ledger.summary import summary_of
from epinb.markdown import Markdown, Worded
from epinb.model import Model

__all__ = ["VERDICTS", "Ledger", "LedgerMismatch", "notation_of"]


class LedgerMismatch(ModelError, AssertionError):
    """A check of the ledger does not hold."""


class Ledger:
    """The claims in a TOML file, each to be checked against a value computed from `model`.

    ``.title`` is the work's name, and ``.claims`` holds each entry by its id.

    Parameters
    ----------
    path
        The file, in the format that docs/ledger.md describes.
    model
        The model whose symbols the file's formulas use.

    Examples
    --------
    >>> from epinb.papers import ahaya
    >>> ahaya.ledger().claims["alpha-star"].printed
    '0.1822916667'
    """

    def __init__(self, path: str | os.PathLike[str], model: Model) -> None:
        if not isinstance(path, str | os.PathLike) or not isinstance(model, Model):
            raise ModelError("a ledger needs a file's name and then an ep.Model.")
        contents = read_file(Path(path), model)
        self.title = contents.title
        self.claims = contents.claims
        self._format = contents.format
        self._notation = contents.notation
        self._checked: dict[str, Claim] = {}  # the form in which each claim held

    def check(self, id: str, computed: Any = None) -> Markdown:
        """Hold a computed value against a claim, and return a line or a mark for the reader.

        Parameters
        ----------
        id
            The claim's id in the file.
        computed
            A number, a formula, or a list, matrix or table of them, read row by row. For a claim
            in words it is the truth value of a test. An unverifiable claim or a remark needs none.

        Raises
        ------
        ModelError
            If the value does not bear out the claim's verdict.

        Examples
        --------
        >>> from epinb.papers import ahaya
        >>> critical = ep.threshold(ahaya.scenarios["figure-2"], "alpha")
        >>> "Reproduced" in ahaya.ledger().check("alpha-star", critical)
        True
        """
        values = values_of(computed)
        claim = form_to_check(self._find(id), values)
        self._checked.pop(id, None)  # A check that fails undoes an earlier one that held.
        if problem := find_problem(claim, values, self._notation):
            raise LedgerMismatch(f"the claim '{id}' ({claim.where}) {problem}")
        self._checked[id] = claim
        show = claim_line if self._format == 1 or is_shown_open(claim) else claim_mark
        return Worded(lambda: show(claim, values, self._notation))

    def summary(self) -> Markdown:
        """Return what changes a conclusion, how much holds, and the lesser findings.

        Raises
        ------
        ModelError
            If a claim was never checked. An unverifiable claim or a remark needs no check, and
            an optional claim is listed as not checked.

        Examples
        --------
        >>> from epinb.papers import ahaya
        >>> try:
        ...     ahaya.ledger().summary()
        ... except ep.ModelError as error:
        ...     print(str(error).split(":")[0])
        these claims were never checked
        """
        verifiable = [claim for claim in self.claims.values() if claim.is_checked]
        required = [claim.id for claim in verifiable if not claim.optional]
        if missing := [str(id) for id in required if id not in self._checked]:
            raise LedgerMismatch(f"these claims were never checked: {', '.join(missing)}.")
        left_out = [claim for claim in verifiable if self._checked.get(claim.id) != claim]
        return Worded(lambda: summary_of(self.claims.values(), left_out))

    def _find(self, id: str) -> Claim:
        if isinstance(id, str | int) and id in self.claims:
            return self.claims[id]
        similar = difflib.get_close_matches(str(id), list(map(str, self.claims)), n=1)
        hint = f" Did you mean '{similar[0]}'?" if similar else ""
        raise ModelError(f"no claim '{id}'.{hint}")


def notation_of(ledger: Ledger) -> Notation:
    """Return a ledger's notation, which the functions of `compare` and `show` take."""
    return ledger._notation
