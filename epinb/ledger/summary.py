"""A ledger's summary, as Markdown: first what matters, and last the slips of the pen."""

from collections.abc import Collection

from epinb.language import later, tr
from epinb.ledger.claim import REASONS, Claim
from epinb.ledger.findings import Finding, count_checked, findings_of
from epinb.ledger.show import claim_title
from epinb.markdown import Markdown

NOT_CHECKED = later("Not checked in this run")
_HEADINGS = {  # of what comes after the conclusions and the results that hold
    "value": later("What changes a value, but no conclusion"),
    "explained": later("What differs through no error"),
    "unverifiable": later("What could not be checked"),
    "slip": later("Slips of the pen, which change no result"),
}


def summary_of(claims: Collection[Claim], left_out: Collection[Claim]) -> Markdown:
    """Return what changes a conclusion, how much holds, and then the lesser findings.

    The claims in `left_out` were not checked as they stand, so none of them is said to hold.
    """
    conclusions = _section(tr("What changes a conclusion"), findings_of(claims, "conclusion"))
    blocks = [conclusions or tr("**No correction changes a conclusion.**")]
    blocks += [_what_holds(claims, left_out), _not_checked(left_out)]
    for kind, heading in _HEADINGS.items():
        blocks.append(_section(tr(heading), findings_of(claims, kind)))
    return Markdown("\n\n".join(filter(None, blocks)))


def _what_holds(claims: Collection[Claim], left_out: Collection[Claim]) -> str:
    checked = [claim for claim in claims if claim not in left_out]
    reproduced = count_checked(checked, "reproduced")
    illustrated = count_checked(checked, "illustrated")
    text: str = tr(
        "**What holds.** Of {claims}, we have {reproduced} reproduced "
        "and {illustrated} illustrated.",
        claims=_counted(len(claims), later("1 claim"), later("{count} claims")),
        reproduced=reproduced,
        illustrated=illustrated,
    )
    if count_checked(checked, "given") and not count_checked(left_out, "given"):
        text += " " + tr("The scenarios use the inputs that are given.")
    if remarks := sum(claim.remark for claim in claims):
        counted = _counted(remarks, later("1 remark"), later("{count} remarks"))
        text += " " + tr(
            "The claims include {remarks}, which no computation tests.", remarks=counted
        )
    return text


def _not_checked(claims: Collection[Claim]) -> str:
    if not claims:
        return ""
    items = [f"- {claim_title(claim)}." for claim in claims]
    return f"**{tr(NOT_CHECKED)}.**\n\n" + "\n".join(items)


def _counted(number: int, one: str, several: str) -> str:
    return tr(one) if number == 1 else tr(several, count=number)


def _section(heading: str, findings: list[Finding]) -> str:
    if not findings:
        return ""
    return f"**{heading}.**\n\n" + "\n".join(map(_item, findings))


def _item(finding: Finding) -> str:
    text = claim_title(finding.cause)
    if finding.cause.reason:
        text += f" ({tr(REASONS[finding.cause.reason])})"
    if finding.consequences:
        text += ". " + tr(
            "With it: {claims}", claims="; ".join(map(claim_title, finding.consequences))
        )
    return f"- {text}."
