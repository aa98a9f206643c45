"""One count for each date: rows are told apart or added up, and running totals are undone."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from epinb.errors import ModelError
from epinb.language import Message, joined, tr
from epinb.workbench.counts.entries import Entry
from epinb.workbench.counts.table import Table
from epinb.workbench.counts.words import first_few, is_total, listed, plain, quoted

MAX_DATES = 5  # in one message
ENOUGH = 20_000  # entries, to see which labels differ
NEARLY = 0.03  # A published total often differs a little from the sum of its parts.
LONG_RISE = 8  # So many new counts in a row seldom go without a fall.
CORRECTIONS = 0.02  # An office takes back no more than this share of a running total's rise.
NATION = ("indonesia", "nasional", "national")
STRAY_DAYS, STRAY_GAPS = 200, 10  # A stray date is further from the rest than both of these.


def groups(entries: list[Entry], added: list[int]) -> dict[str, list[Entry]]:
    """Return the entries of each district, or whatever else is to be added up, without totals."""
    found = defaultdict(list)
    names: dict[str, str] = {}
    for entry in entries:
        if not is_a_total(entry, added):
            name = ", ".join(entry.row.at(at) for at in added)
            found[names.setdefault(plain(name), name)].append(entry)
    return found


def is_a_total(entry: Entry, labels: list[int]) -> bool:
    return any(is_total(entry.row.at(at)) for at in labels)


def refuse_mixed(entries: list[Entry], table: Table, labels: list[int], added: list[int]) -> None:
    """Refuse rows that share a date and differ in a label, such as the district."""
    if "year" not in entries[0].parts:  # The same date may be a year later, with another remark.
        labels = [
            at for at in labels if 2 * sum(not each.row.at(at) for each in entries) <= len(entries)
        ]
    first: dict[Hashable, Entry] = {}
    differing: set[int] = set()
    for count, entry in enumerate(entries):
        other = first.setdefault(entry.date, entry)
        if other.row is not entry.row:
            differing.update(at for at in labels if entry.row.at(at) != other.row.at(at))
        if differing and count > ENOUGH:
            break
    if not differing:
        return

    values = {at: list(dict.fromkeys(each.row.at(at) for each in entries)) for at in differing}
    at = max((each for each in labels if each in differing), key=lambda each: len(values[each]))
    heading = quoted(table.name(at))
    to_add = [table.name(each) for each in [*added, at]]
    where = f"{{{heading}: {max(values[at][:2], key=bool)!r}}}"
    raise ModelError(
        "a date has a row for each {heading}: {values}. Pick one, as in where={where}, or pass "
        "add_up={add_up} for their sum.",
        heading=heading,
        values=listed(values[at]),
        where=where,
        add_up=repr(to_add if added else to_add[0]),
    )


def one_for_each(
    days: Sequence[Hashable],
    entries: list[Entry],
    counts: dict[str, float],
    cumulative: bool,
    doubts: list[Message],
) -> pd.Series:
    """Return the counts by date. Of a day's running totals, the last is taken."""
    chosen: dict[Hashable, Entry] = {}
    repeated = []
    for day, entry in zip(days, entries, strict=True):
        other = chosen.setdefault(day, entry)
        if other is entry:
            continue
        if cumulative and entry.clock != other.clock:
            chosen[day] = max(entry, other, key=lambda each: each.clock)
        elif other.row is not entry.row and other.row.cells == entry.row.cells:
            repeated.append(day)
        else:
            lines = [tr("line {line}", line=x) for x in sorted({other.row.line, entry.row.line})]
            raise ModelError(
                "{date} has two counts, {first} and {second}, on {lines}. Correct the date, pick "
                "rows with where=, or pass add_up=True for the sum of each date's rows.",
                date=written([day]),
                first=quoted(other.text),
                second=quoted(entry.text),
                lines=joined(" ", lines, word=tr("and")),
            )
    if repeated:
        doubts.append(
            tr(
                "the row of {dates} is repeated, and is counted once.",
                dates=written(list(dict.fromkeys(repeated))),
            )
        )
    return pd.Series(
        {day: counts[entry.text] for day, entry in chosen.items()}, dtype=float
    ).sort_index()


def added_up(parts: dict[str, pd.Series], doubts: list[Message]) -> pd.Series:
    """Return the sum on each date for which every part has a count."""
    table = pd.DataFrame(parts).sort_index()
    complete = table.dropna()
    total = complete.sum(axis="columns")
    _check_for_a_total(complete, doubts)
    if len(complete) < len(table):
        lacking = listed(table.columns[table.isna().any()])
        if complete.empty:
            raise ModelError(
                "no date has a count in every row: some are missing for {lacking}. List the rows "
                "to add in where=, or pass add_up=True if an absent row means no case.",
                lacking=lacking,
            )
        dates = written(list(table.index.difference(complete.index)))
        doubts.append(
            tr(
                "there is no sum for {dates}, since a count is missing for {lacking}. If an absent "
                "row means no case, pass add_up=True.",
                dates=dates,
                lacking=lacking,
            )
        )
    return total


def sums(
    days: Sequence[Hashable], entries: list[Entry], counts: dict[str, float], doubts: list[Message]
) -> pd.Series:
    """Return the sum of whatever rows each date has."""
    by_day = pd.Series([counts[entry.text] for entry in entries], list(days), dtype=float)
    each = by_day.groupby(level=0)
    total = each.sum()
    has_total = (each.size() > 2) & (total > 0) & (abs(2 * each.max() - total) <= NEARLY * total)
    if has_total.mean() > 0.5:
        doubts.append(
            tr(
                "on most dates one row is about the sum of the others. If it is their total, "
                "everyone is counted twice: pick it with where=."
            )
        )
    return total


def _check_for_a_total(parts: pd.DataFrame, doubts: list[Message]) -> None:
    """A province's own row, or a nation's, often stands among those of its parts."""
    sizes = parts.sum()
    if (sizes > 0).sum() < 3:
        return
    name = sizes.idxmax()
    advice = tr("Pick it with where=, and leave add_up= out.")
    if len(parts) > 1 and (2 * parts[name] == parts.sum(axis="columns")).all():
        raise ModelError(
            "{name} is the sum of the other rows already. {advice}",
            name=quoted(name),
            advice=advice,
        )
    if abs(2 * sizes[name] - sizes.sum()) <= NEARLY * sizes.sum():
        doubts.append(
            tr(
                "{name} is about the sum of the other rows. If it is their total, everyone is "
                "counted twice. {advice}",
                name=quoted(name),
                advice=advice,
            )
        )


def check_for_the_nation(
    entries: list[Entry], table: Table, labels: list[int], doubts: list[Message]
) -> None:
    """Report the nation's row in a sum. Its provinces' reports need not add up to it."""
    if any("counted twice" in doubt.template for doubt in doubts):
        return
    for at in labels:
        names = {entry.row.at(at) for entry in entries}
        nations = sorted(name for name in names if plain(name) in NATION)
        if nations and any(plain(name) not in (*NATION, "") for name in names):
            where = f"{{{quoted(table.name(at))}: {quoted(nations[0])}}}"
            doubts.append(
                tr(
                    "{name} is added to the other rows. If they are its parts, everyone is counted "
                    "twice. Pass where={where}, and leave add_up= out.",
                    name=quoted(nations[0]),
                    where=where,
                )
            )
            return


def look_like_totals(counts: np.ndarray) -> bool:
    """Return whether counts keep rising, but for small corrections, as running totals do."""
    steps = np.diff(counts)
    is_long = (steps > 0).sum() + 1 >= LONG_RISE
    return bool(is_long and -steps[steps < 0].sum() <= CORRECTIONS * steps.sum())


def check_for_a_stray(days: pd.Index, doubts: list[Message]) -> None:
    """Report a first or last date that lies far from all others, as a mistyped year does."""
    if len(days) < 4 or not isinstance(days, pd.DatetimeIndex):
        return
    gaps = pd.Series(days.as_unit("s")).diff().dt.days.dropna()
    for day, gap in ((days[0], gaps.iloc[0]), (days[-1], gaps.iloc[-1])):
        if gap > max(STRAY_DAYS, STRAY_GAPS * gaps.median()):
            doubts.append(
                tr("{date} is far from every other date. Is its year right?", date=written([day]))
            )


def rises(totals: pd.Series, doubts: list[Message]) -> pd.Series:
    """Return the rise of a running total since the report before."""
    if len(totals) < 2:
        raise ModelError("it has one count, and the rise of a running total takes two.")
    rise = totals.diff().iloc[1:]
    if (rise < 0).any():
        doubts.append(
            tr(
                "the running total falls on {dates}, so the count there is negative. The office "
                "may have corrected it, or these may not be running totals.",
                dates=written(list(rise.index[rise < 0])),
            )
        )
    return rise


def written(days: Sequence[Hashable]) -> str:
    """Return the first few dates, or numbers of days, for a message."""
    texts = [
        f"{day:%Y-%m-%d}" if isinstance(day, pd.Timestamp) else tr("day {day}", day=day)
        for day in days[:MAX_DATES]
    ]
    return first_few(texts, len(days))
