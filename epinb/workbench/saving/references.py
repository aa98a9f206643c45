"""The sources that a saved report may cite. It lists those that its text names."""

import re

from epinb.language import later, tr

# Each entry by its first author and its year, in the order of the alphabet.
REFERENCES = {
    ("Castillo-Chavez", 2004): later(
        "Castillo-Chavez, C. and Song, B. (2004). Dynamical models of tuberculosis and their "
        "applications. *Mathematical Biosciences and Engineering* 1(2), 361–404."
    ),
    ("Meurer", 2017): later(
        "Meurer, A., Smith, C. P., Paprocki, M. and others (2017). SymPy: symbolic computing in "
        "Python. *PeerJ Computer Science* 3, e103."
    ),
    ("van den Driessche", 2002): later(
        "van den Driessche, P. and Watmough, J. (2002). Reproduction numbers and sub-threshold "
        "endemic equilibria for compartmental models of disease transmission. "
        "*Mathematical Biosciences* 180, 29–48."
    ),
    ("Virtanen", 2020): later(
        "Virtanen, P., Gommers, R., Oliphant, T. E. and others (2020). SciPy 1.0: fundamental "
        "algorithms for scientific computing in Python. *Nature Methods* 17(3), 261–272."
    ),
}


def cited_in(text: str) -> list[str]:
    """Return the entry of each source that a text cites, as Markdown."""
    return [
        tr(entry)
        for (author, year), entry in REFERENCES.items()
        if re.search(rf"{author} [^()\n]*\({year}\)", text)  # "and" is another word in Indonesian.
    ]
