"""`answer`: a request comes in from the page as JSON, and parts go out as they are ready."""

import json
from collections.abc import Callable, Iterator
from typing import Any

from epinb.errors import ModelError
from epinb.language import rephrasing
from epinb.workbench.page import wording
from epinb.workbench.page.advice import (
    as_sentence,
    choices_in,
    lines_in,
    ways_back,
)
from epinb.workbench.page.equations import Part, model_of, model_parts
from epinb.workbench.page.in_browser import Compute
from epinb.workbench.page.notebook import notebook_parts
from epinb.workbench.page.report import check_parts, report_parts
from epinb.workbench.page.sliders import explorer_parts
from epinb.workbench.page.values import is_complete, pasted_parts, values_parts
from epinb.workbench.page.work import Declaration, Work, read_work
from epinb.workbench.reading.doubts import DoubtError, Place

MAX_REQUEST = 400_000  # characters
MAX_REASON = 200

# What a request may ask for, in the order in which it is answered.
STEPS: dict[str, Callable[[Work, Compute], Iterator[Part]]] = {
    "model": lambda work, _: model_parts(work),
    "paste": lambda work, _: pasted_parts(work),
    "values": lambda work, _: values_parts(work),
    "explorer": lambda work, _: explorer_parts(work) if is_complete(work) else iter(()),
    "report": report_parts,
    "check": check_parts,
    "notebook": lambda work, _: notebook_parts(work),
}


def answer(request: str, compute: Compute) -> Iterator[str]:
    """Yield the parts of the answer, the cheapest first. The last is always "done".

    Nothing is raised: a refusal is a part too. `compute` is the function of
    book/_static/workbench/numbers/compute.js.

    Examples
    --------
    >>> request = {"ask": ["model"], "work": {"equations": "I' = b I (1 - I) - g I"}}
    >>> [json.loads(part)["part"] for part in answer(json.dumps(request), compute=str)]
    ['compartments', 'model', 'done']
    """
    parts = _parts(request, compute)
    while True:
        with rephrasing(wording.ADVICE):  # but not while the caller has its turn
            part = next(parts, None)
        if part is None:
            return
        yield part


def _parts(request: str, compute: Compute) -> Iterator[str]:
    try:
        asked, work = _read_request(request)
    except ModelError as error:
        yield json.dumps(_refusal("request", error, None))
    else:
        yield from _answer(asked, work, compute)
    yield json.dumps({"part": "done"})


def _read_request(request: str) -> tuple[list[str], Work]:
    if len(request) > MAX_REQUEST:
        raise ModelError(wording.TOO_LONG, most=MAX_REQUEST)
    try:
        data: Any = json.loads(request)
        return [step for step in STEPS if step in data["ask"]], read_work(data["work"])
    except ModelError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ModelError(wording.DAMAGED, field="ask") from None


def _answer(asked: list[str], work: Work, compute: Compute) -> Iterator[str]:
    for step in asked:
        refused = "model"  # Every step needs that, so nothing can follow its refusal.
        try:
            if step != "model":
                model_of(work)
                refused = step
            for part in STEPS[step](work, compute):
                yield json.dumps(part, allow_nan=False)
        except Exception as error:
            yield json.dumps(
                _refusal(refused, error, work.declaration if refused == "model" else None)
            )
            if refused == "model":
                return


def _refusal(step: str, error: Exception, declaration: Declaration | None) -> Part:
    """Return the part for an error. One about the `declaration` has lines and choices."""
    if isinstance(error, DoubtError):
        doubts = [
            {
                "text": doubt.text,
                "question": as_sentence(doubt.question),
                "lines": [place.number for place in doubt.places],
                "readings": doubt.readings,
            }
            for doubt in error.doubts
        ]
        return {"part": "doubts", "step": step, "doubts": doubts}

    if not isinstance(error, ModelError):
        error = ModelError(wording.FAULT, reason=repr(error)[:MAX_REASON])
    lines, choices = [], []
    if declaration:
        lines = lines_in(error)
        choices = [*choices_in(error.message, declaration), *ways_back(error, declaration)]
    is_quoted_by_the_page = lines and isinstance(error.place, Place)
    text = as_sentence(error.problem if is_quoted_by_the_page else error)
    return {
        "part": "problem",
        "step": step,
        "lines": lines,
        "blocks": [{"type": "paragraph", "spans": [{"text": text}]}],
        "choices": choices,
    }
