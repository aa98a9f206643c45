"""A claim's own words in the current language. Those of the book's ledgers are in papers.po."""

import epinb.language
from epinb.catalogues import translations
from epinb.language import ENGLISH, current, tr
from epinb.ledger.claim import MATHEMATICS, Claim
from epinb.rewording import has_words, numbers


def translated(claim: Claim, english: str) -> str | None:
    """Return one of a claim's texts in the current language, or None if it awaits a translator.

    What a reader has written in a ledger of their own stays as it is.
    """
    english = str(english)
    if current() == ENGLISH or not claim.is_the_books:
        return english
    if english in translations(epinb.language.LOCALE, current()):
        return tr(english)
    if has_words(english):
        return None
    return MATHEMATICS.sub(lambda formula: numbers(formula[0], in_formula=True), english)


def place_of(claim: Claim) -> str:
    """Return where in the paper a claim is."""
    return translated(claim, claim.where) or str(claim.where)
