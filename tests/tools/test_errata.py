"""The errata page, as `errata.fill` writes it from the ledgers."""

import re
from pathlib import Path

import pytest

import epinb as ep
from epinb.ledger.show import claim_title
from tests.ledger.test_format_2 import corrected, entry, explained, file
from tests.textbook import sir
from tools import errata, notebooks, pages


@pytest.fixture(scope="module")
def page():
    return errata.fill(pages.source((notebooks.BOOK / "errata.md").read_text(encoding="utf-8")))


@pytest.fixture(scope="module")
def sections(page):
    """The text under each second-level heading."""
    _, *parts = re.split(r"^## (.*)\n", page, flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


@pytest.fixture
def one_small_paper(tmp_path, monkeypatch):
    text = file(
        'title = "Ani (2026)"\n',
        entry("formula", "reproduced", "printed = 2"),
        entry("figure", "illustrated"),
        entry("input", "given", "printed = 2"),
        entry("aside", "reproduced", "printed = 2", "remark = true"),
        explained("rounded"),
        explained("rounded-too", 'follows = "rounded"'),
        corrected("pen", "slip"),
        corrected("cause", "value"),
        corrected("table", "value", 'follows = "cause"'),
        corrected("forecast", "conclusion", 'follows = "cause"', 'note = "It dies out."'),
    )
    (tmp_path / "ani.toml").write_text(text, encoding="utf-8")
    ledgers = {Path("sari-pulse.ipynb"): ep.Ledger(tmp_path / "ani.toml", sir)}
    monkeypatch.setattr(errata, "ledgers", lambda: ledgers)


def anchor(heading):
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def test_a_cause_counts_once_and_what_is_explained_is_no_erratum(one_small_paper):
    scorecard = errata.scorecard()
    assert "| Ani (2026) | 2 | 1 | 0 | 1 | 1 | 0 |" in scorecard
    assert scorecard.startswith("**2 results hold as printed.** Of the 2 errata,")


def test_the_gravest_comes_first_with_its_consequences_under_it(one_small_paper):
    titles = re.findall(r"^(\*\*|- \*With it:\* )At ([\w-]+)", errata.corrections(), flags=re.M)
    outline = [name if lead == "**" else f"+{name}" for lead, name in titles]
    assert outline == ["cause", "+table", "+forecast", "pen", "rounded", "+rounded-too"]


def test_the_guide_says_what_was_printed_before_a_note_speaks_of_it(one_small_paper):
    assert (
        "(#ani-2026): At cause. *Printed:* 1. *We find:* 2.\n"
        "  - *With it:* At forecast. *Printed:* 1. *We find:* 2. It dies out.\n\n"
    ) in errata.guide()


def test_the_papers_come_in_the_order_of_the_book(sections):
    assert list(sections)[2:] == [ledger.title for ledger in errata.ledgers().values()]


def test_each_finding_is_listed_once_and_leads_to_its_check(sections):
    for path, ledger in errata.ledgers().items():
        listed = re.findall(
            r"^(?:\*\*|- \*With it:\* )(.*?)(?:\*\*)? \(\[see it in the chapter\]\(#(.*?)\)",
            sections[ledger.title],
            flags=re.M,
        )
        titles = [claim_title(claim) for claim in ledger.claims.values() if claim.is_finding]
        assert sorted(title for title, _ in listed) == sorted(titles)
        targets = sum(errata.anchors(path, notebooks.read(path)).values(), [])
        assert {target for _, target in listed} <= set(targets)


def test_the_guide_links_to_the_papers(sections):
    guide, *_ = sections.values()
    assert set(re.findall(r"\]\(#(.*?)\)", guide)) == set(map(anchor, list(sections)[2:]))


def test_published_anchors_still_lead_to_a_heading(page):
    assert {anchor(heading) for heading in re.findall(r"^#+ (.*)", page, flags=re.M)} >= {
        "errata-and-scorecard",
        "differences-that-change-a-conclusion",
        "differences-that-change-a-value",
        "what-we-could-not-check",
    }
