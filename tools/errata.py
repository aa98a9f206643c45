"""The scorecard and the errata, written from the ledger files: `python -m tools.errata`.

The chapters check the same files, so these pages cannot disagree with them. The text is plain
Markdown, since the site, the PDF and the course's notebooks all use it.
"""

import re
from collections import Counter
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

import epinb as ep
from epinb.ledger.claim import IMPACTS, REASONS, Claim, cells_of
from epinb.ledger.compare import agrees
from epinb.ledger.findings import Finding, count_checked, findings_of
from epinb.ledger.ledger import notation_of
from epinb.ledger.notation import Notation
from epinb.ledger.show import claim_title, show_value, show_words
from epinb.markdown import table
from tools import notebooks, structure
from tools.translation import later, tr


class Kind(NamedTuple):
    """The words for one kind of finding."""

    column: str  # of the scorecard
    heading: str  # in the guide at the top. Published links lead to these: see site/moved.toml.
    subheading: str  # under each paper
    meaning: str


KINDS = {  # the most important first
    "conclusion": Kind(
        later("conclusions"),
        later("Differences that change a conclusion"),
        later("A conclusion changes"),
        later("Something that a paper concludes is reversed, or needs a qualification."),
    ),
    "value": Kind(
        later("values"),
        later("Differences that change a value"),
        later("A value changes"),
        later("A number or a formula changes, and the paper's conclusions stand."),
    ),
    "slip": Kind(
        later("slips"),
        later("Slips that change no result"),
        later("Slips of the pen"),
        later(
            "Only slips of the pen are counted here. One that our copy may have "
            "caused stands among the differences that are no error."
        ),
    ),
    "explained": Kind(
        later("explained"),
        later("Differences that are no error"),
        later("Explained, and no error"),
        later(
            "These come from rounding, an approximation, our copy, or the reading of a sentence."
        ),
    ),
    "unverifiable": Kind(
        later("not checked"),
        later("What we could not check"),
        later("Not checked"),
        later("The paper, or our copy of it, lacks what we would need."),
    ),
}
MAX_LISTED = 6  # of a table's differing cells; the chapter shows them all

MARK = re.compile(r"<!-- (scorecard|guide|corrections)\b.*?-->")  # <!-- guide: any remark -->


@cache
def ledgers() -> dict[Path, ep.Ledger]:
    """Return the ledger of each chapter that has one, in the book's order."""
    return {
        path: import_module(f"epinb.papers.{paper}").ledger()
        for paper, path in notebooks.chapters().items()
    }


def fill(page: str) -> str:
    """Return a page with the marks <!-- scorecard -->, <!-- guide --> and so on filled."""
    writers = {"scorecard": scorecard, "guide": guide, "corrections": corrections}
    return MARK.sub(lambda mark: writers[mark[1]](), page)


def scorecard() -> str:
    """Return the totals in words, and the table of results and findings by paper."""
    counts = {_title(ledger): _count(ledger) for ledger in ledgers().values()}
    counts[tr("All five")] = total = sum(counts.values(), Counter())
    errata = sum(total[impact] for impact in IMPACTS)
    words = tr(
        "**{hold} results hold as printed.** Of the {errata} errata, "
        "{conclusion} change a conclusion,\n{value} change a value, "
        "and {slip} are slips of the pen. Another {explained} differences\n"
        "come from rounding, an approximation, a reading or our copy, and are not errata.",
        errata=errata,
        **{name: total[name] for name in ("hold", *IMPACTS, "explained")},
    )
    header = [tr("paper"), tr("hold"), *(tr(kind.column) for kind in KINDS.values())]
    rows = [
        [title, *(str(count[name]) for name in ("hold", *KINDS))] for title, count in counts.items()
    ]
    return f"{words}\n\n{table(header, rows)}"


def guide() -> str:
    """Return each changed conclusion, and where the findings of each lesser kind are."""
    blocks = [f"## {tr('The findings by importance')}"]
    for name, kind in KINDS.items():
        blocks.append(f"### {tr(kind.heading)}")
        if name == "conclusion":
            blocks += [tr(kind.meaning), _list_with_notes(name)]
        else:
            blocks.append(f"{tr(kind.meaning)} {_count_by_paper(name)}")
    return "\n\n".join(blocks)


def corrections() -> str:
    """Return each paper's findings, the most important first, each with its consequences."""
    blocks = []
    for path, ledger in ledgers().items():
        blocks += [f"## {_title(ledger)}", _what_holds(ledger)]
        for name, kind in KINDS.items():
            if findings := _findings(ledger, name):
                blocks.append(f"### {tr(kind.subheading)}")
                blocks += [_entry(path, finding, notation_of(ledger)) for finding in findings]
    return "\n\n".join(blocks)


def anchors(path: Path, notebook: NotebookNode) -> dict[int, list[str]]:
    """Return the link targets to put before each cell: one for each claim that it first shows."""
    if path not in ledgers():
        return {}
    found: dict[int, list[str]] = {}
    for claim in ledgers()[path].claims.values():
        if (index := _first_check(notebook, claim)) is not None:
            found.setdefault(index, []).append(_anchor(path, claim))
    return found


def cells_of_claims() -> dict[str, str]:
    """Return the address of each claim's cell in JupyterLab, by the claim's anchor on the site."""
    addresses: dict[str, str] = {}
    for path in ledgers():
        notebook = notebooks.read(path)
        for index, names in anchors(path, structure.as_shown(notebook)).items():
            addresses |= dict.fromkeys(names, f"{path.name}#cell-id={notebook.cells[index].id}")
    return addresses


def _first_check(notebook: NotebookNode, claim: Claim) -> int | None:
    """Return the first cell that checks a claim by its id, or else names it beside a check."""
    name = re.escape(f'"{claim.id}"')
    for pattern in (rf"\.check\(\s*{name}", name):
        for index, cell in enumerate(notebook.cells):
            if ".check(" in cell.source and re.search(pattern, cell.source):
                return index
    return None


def _anchor(path: Path, claim: Claim) -> str:
    name = f"claim-{notebooks.paper_of(path)}-{claim.id}"
    return re.sub(r"[^a-z0-9]+", "-", name.lower())


def _findings(ledger: ep.Ledger, kind: str) -> list[Finding]:
    return findings_of(ledger.claims.values(), kind)


def _count(ledger: ep.Ledger) -> Counter[str]:
    """Return the number of findings of each kind, and of the results that hold."""
    count = Counter({kind: len(_findings(ledger, kind)) for kind in KINDS})
    for verdict in ("reproduced", "illustrated"):
        count[verdict] = count_checked(ledger.claims.values(), verdict)
        count["hold"] += count[verdict]
    return count


def _what_holds(ledger: ep.Ledger) -> str:
    count = _count(ledger)
    text = tr(
        "{hold} results hold as printed: we reproduce {reproduced}, and illustrate {illustrated}.",
        **{name: count[name] for name in ("hold", "reproduced", "illustrated")},
    )
    if not any(count[impact] for impact in IMPACTS):
        return f"{text} {tr('We found no erratum.')}"
    return text if count["conclusion"] else f"{text} {tr('No conclusion changes.')}"


def _list_with_notes(kind: str) -> str:
    items = []
    for ledger in ledgers().values():
        notation = notation_of(ledger)
        for finding in _findings(ledger, kind):
            items.append(
                f"- {_link_to_paper(ledger)}: {_in_one_paragraph(finding.cause, notation)}"
            )
            items += [
                f"  - *{tr('With it')}:* {_in_one_paragraph(claim, notation)}"
                for claim in finding.consequences
                if claim.impact == kind
            ]
    return "\n".join(items)


def _in_one_paragraph(claim: Claim, notation: Notation) -> str:
    """Return a claim's title and account. A note makes no sense without what was printed."""
    sentences = [claim_title(claim), *_account(claim, notation)]
    return " ".join(f"{sentence.removesuffix('.')}." for sentence in sentences)


def _count_by_paper(kind: str) -> str:
    counts = [
        tr("{count} in {paper}", count=len(findings), paper=_link_to_paper(ledger))
        for ledger in ledgers().values()
        if (findings := _findings(ledger, kind))
    ]
    return tr("We list {counts}.", counts="; ".join(counts)) if counts else tr("We list none.")


def _title(ledger: ep.Ledger) -> str:
    """Return a paper's authors and year."""
    others, _, last = ledger.title.rpartition(" and ")
    return tr("{authors} and {last}", authors=others, last=last) if others else last


def _link_to_paper(ledger: ep.Ledger) -> str:
    """Return a link to a paper's heading, whose anchor is "sari-2012" for "Sari (2012)"."""
    words = re.findall(r"\w+", ledger.title.lower())
    return f"[{_title(ledger)}](#{'-'.join(words)})"


def _entry(path: Path, finding: Finding, notation: Notation) -> str:
    """Return a finding's cause, and then each claim that follows from it."""
    cause = finding.cause
    head = f"**{claim_title(cause)}** ({_link_to_check(path, cause)})"
    if cause.verdict == "unverifiable":
        return f"{head}. {show_words(cause, cause.note)}"
    points = [f"- {point}" for point in _account(cause, notation)]
    if cause.reason:
        points.insert(0, f"- *{tr('Likely cause')}:* {tr(REASONS[cause.reason])}")
    for claim in finding.consequences:
        title = f"{claim_title(claim)} ({_link_to_check(path, claim)})"
        points.append(f"- *{tr('With it')}:* {title}")
        points += [f"  - {point}" for point in _account(claim, notation)]
    return f"{head}\n\n" + "\n".join(points)


def _link_to_check(path: Path, claim: Claim) -> str:
    return f"[{tr('see it in the chapter')}](#{_anchor(path, claim)})"


def _account(claim: Claim, notation: Notation) -> list[str]:
    points = [*_differences(claim, notation), show_words(claim, claim.note)]
    if claim.remark:
        points.append(
            tr("This is a remark on the text, which no computation from the model tests.")
        )
    return [point for point in points if point]


def _differences(claim: Claim, notation: Notation) -> list[str]:
    """Return what was printed and what we find. Of a table, these are the cells that differ."""
    source = tr("In our copy") if claim.reason == "copy" else tr("Printed")

    def both(printed: Any, corrected: Any) -> list[str]:
        return [
            f"*{source}:* {show_value(claim, printed, notation)}",
            f"*{tr('We find')}:* {show_value(claim, corrected, notation)}",
        ]

    if claim.in_words or not isinstance(claim.printed, list):
        return both(claim.printed, claim.corrected)

    pairs = zip(cells_of(claim.printed), cells_of(claim.corrected), strict=True)
    filled = [(printed, corrected) for printed, corrected in pairs if printed]
    differing = [pair for pair in filled if not _is_same(*pair, notation, claim.truncated)]
    count = tr("Entries that differ: {count} of {all}.", count=len(differing), all=len(filled))
    if len(differing) > MAX_LISTED:
        count += " " + tr("The first {count} are these.", count=MAX_LISTED)
    listed = differing[:MAX_LISTED]
    return [count, *both([cell for cell, _ in listed], [cell for _, cell in listed])]


def _is_same(printed: str, corrected: str, notation: Notation, truncated: bool) -> bool:
    try:
        return agrees(printed, notation.read_as_printed(corrected), notation, truncated=truncated)
    except ep.ModelError:  # The cells are words.
        return printed == corrected


if __name__ == "__main__":
    print(scorecard())
