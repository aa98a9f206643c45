"""Put a form in place of an assignment's output, so that a student needs no Python for it.

The form carries the ranges of the notebook's own `assignment`. From those and the student's
number, book/_static/js/assignment.js works out the values and sets the assignment's explorer.
"""

import json
from pathlib import Path
from typing import Any

from bs4 import Tag
from sphinx.errors import ExtensionError

from tools import notebooks
from tools.answers import given
from tools.answers.assignment import Assignment, load
from tools.site import words
from tools.site.markup import element, one, required

EXAMPLE = "12345678"  # the number that the text names


def add_form(page: Tag, name: str) -> None:
    if (cell := page.select_one(".cell.tag_assignment")) is None:
        return
    assignment = load(str(notebooks.paper_of(Path(name))))
    section = required(cell.find_parent("section"), "an assignment's section")
    spec = json.loads(one(section, ".epinb-explorer script[type='application/json']").text)
    require_sliders(assignment, spec["sliders"])

    cell.insert_before(element(form(assignment)))
    one(cell, ".cell_output").decompose()
    fold = element('<details class="hide"><summary></summary></details>')  # blocks.py words it.
    one(cell, ".cell_input").wrap(fold)


def form(assignment: Assignment) -> str:
    """Return the form as HTML, with the example's values in it."""
    rows = [row.worded() for row in given.rows(assignment, assignment.scenario(EXAMPLE))]
    return words.render(
        "assignment.html",
        example=EXAMPLE,
        ranges=json.dumps({str(key): ends for key, ends in assignment.ranges.items()}),
        own=[row for row in rows if row.is_own],
        shared=[row for row in rows if not row.is_own],
    )


def require_sliders(assignment: Assignment, sliders: list[dict[str, Any]]) -> None:
    """Stop the build unless the explorer can show every student's values."""
    by_name = {slider["name"]: slider for slider in sliders}
    for key, (low, high) in assignment.ranges.items():
        slider = by_name.get(str(key))
        if slider is None or low < slider["low"] or high > slider["high"]:
            raise ExtensionError(
                f"The assignment of Chapter {assignment.chapter} gives {key} from {low:g} to "
                f"{high:g}. In `my_sliders`, give its explorer a slider that covers this range."
            )
