"""Every word that the decks add to their outlines. slides.po has them in Indonesian."""

import yaml

from tools.notebooks import ROOT
from tools.translation import later, tr

WORDS = {
    "week": later("Week {number}"),
    "deck_title": later("Week {number}: {title}"),
    "minutes": later("{minutes} min"),
    "question": later("A question for the room"),
    "changed": later(
        "The figures and results follow these values: {values}. "
        "The words still describe the book's."
    ),
    "not_shown": later("With these values the notebook has nothing to show here."),
    "keys": later(
        "Space: next · S: speaker's view · F: full screen · Esc: all slides · Ctrl+P: print"
    ),
    "translated": later(
        "A language model translated these slides, and no native speaker has reviewed them."
    ),
    # The speaker's notes
    "part_starts": later("Minute {start} to {end}: {title}."),
    "teaching_notes": later("Teaching notes"),
    "from_the_book": later("From the book"),
    "stale": later("With your values, check this slide's words."),
    # The list of decks
    "all_decks": later("Slides for the lectures"),
    "about": later(
        "The decks need no network. Keep this folder together, since they share its files."
    ),
    "to_the_book": later("To the book"),
    "corrections": later(
        "Send a correction to whoever gave you this copy, with the week and the slide's number."
    ),
}

# The words of reveal.js, as it writes them on its buttons and in the speaker's view
LABELS = (
    later("previous slide"),
    later("next slide"),
    later("Resume presentation"),
    later("Upcoming"),
    later("Time"),
    later("Click to Reset"),
    later("Pacing – Time to finish current slide"),
    later("Notes"),
    later("Layout"),
    later("Default"),
    later("Wide"),
    later("Tall"),
    later("Notes only"),
)


def labels() -> dict[str, str]:
    """Return those of `LABELS` that the current language translates, by their English."""
    return {label: tr(label) for label in LABELS if tr(label) != label}


def book_title() -> str:
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    return tr(config["title"])


def say(name: str, /, **values: object) -> str:
    """Return one of `WORDS` in the current language."""
    return tr(WORDS[name], **values)
