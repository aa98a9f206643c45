"""Every word that the printed book adds to its pages. pdf.po has them in Indonesian.

The title and the author are in _config.yml.
"""

from epinb.language import ENGLISH, current
from tools.translation import later, tr

WORDS = {
    "subtitle": later(
        "Five Indonesian papers on measles, pertussis and pulse vaccination, recomputed"
    ),
    "keywords": later("epidemiology, vaccination, compartment models"),
    "contents": later("Contents"),
    "figures": later("List of figures"),
    "preface": later("About this book"),
    "chapter": later("Chapter"),
    "figure": later("Figure"),
    "theorem": later("Theorem"),
    "proof": later("Proof"),
    "quick-question": later("Quick question"),
    "question": later("Question"),
    "answers": later("Answers to the quick questions"),
    "answer-on": later("Answer on page"),
    "solutions": later("Solutions"),
    "solution-on": later("Solution on page"),
    "exercise-on": later("Exercise on page"),
    "is-on-page": later("is on page"),
    "page": later("page"),
    "explorer": later("The explorer at its starting values."),
}

# On the back of the title page
NOTES = (
    later(
        "Text and figures under CC BY 4.0, code under the MIT licence. "
        "The five papers and the data sets belong to their authors."
    ),
    later(
        "This is the printed form of a book that also runs as a site and as notebooks. "
        "The explorers are pictures here, the answers and solutions are at the back, and the "
        "longer code for plots and checks is left out. The small mark of a claim that holds, "
        "which opens on the site, gives only its verdict and its place."
    ),
    later(
        "The book’s own numbers end in a letter, as in Figure 2.A or equation (2.A). A number "
        "with digits alone, as in Figure 4.2 or Theorem 3, is that of the paper under discussion."
    ),
)
NOTICE = later(
    "A language model translated this edition from the English, and no native speaker has "
    "reviewed it. The code and the package’s reference stay English. Corrections are welcome: "
    "the book’s first pages say how to send one."
)


def say(name: str) -> str:
    """Return one of `WORDS` in the current language."""
    return tr(WORDS[name])


def for_typst() -> dict[str, object]:
    """Return what the Typst files read as `words`."""
    is_english = current() == ENGLISH
    return {name: say(name) for name in WORDS} | {
        "language": current(),
        "region": "GB" if is_english else "ID",
        "notes": [tr(note) for note in NOTES],
        "notice": None if is_english else tr(NOTICE),
    }
