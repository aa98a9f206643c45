"""Reading a ledger's TOML file, and refusing a faulty one. The format is in docs/ledger.md."""

import re
import tomllib
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from epinb.errors import ModelError
from epinb.formula import MAX_LENGTH
from epinb.ledger.claim import IMPACTS, REASONS, VERDICTS, Claim, cells_of
from epinb.ledger.notation import Notation
from epinb.ledger.text import decode, keep_latex
from epinb.model import Model

FILE_KEYS = {"format", "title", "symbols", "names", "claim"}
CLAIM_KEYS = {field.name for field in fields(Claim)} - {"is_the_books"}
PACKAGE = Path(__file__).resolve().parent.parent
REQUIRED_KEYS = ("id", "where", "verdict")
FORMATS = (1, 2)
KEYS_OF_FORMAT_2 = ("reason", "follows", "remark", "optional", "earlier")
VERDICTS_OF_FORMAT_2 = ("explained", "given")
MAX_BYTES = 2_000_000  # some thousands of claims
MAX_NESTING = 20  # lists and tables within one another
MAX_INTEGER = 10**MAX_LENGTH
QUOTED_LENGTH = 80  # characters of a faulty line


class Contents(NamedTuple):
    """What a ledger file holds."""

    format: int
    title: str
    notation: Notation
    claims: dict[str, Claim]


def read_file(path: Path, model: Model) -> Contents:
    """Return the contents of a ledger file whose formulas use the symbols of `model`."""
    try:
        data = _read_toml(path)
        _check_layout(data)
        title = str(data.get("title", path.name))
        notation, claims = _read_notation(data, model), _read_claims(data)
        if path.resolve().is_relative_to(PACKAGE):
            claims = {id: replace(claim, is_the_books=True) for id, claim in claims.items()}
        return Contents(data["format"], title, notation, claims)
    except (OSError, ValueError) as error:
        raise ModelError(f"cannot read the ledger '{path.name}': {error}") from None


def _read_toml(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        saved = file.read(MAX_BYTES + 1)
    if len(saved) > MAX_BYTES:
        raise ModelError(f"it has over {MAX_BYTES:,} bytes. Split it into several ledgers.")
    text = decode(saved)
    try:
        data = tomllib.loads(keep_latex(text), parse_float=str)  # Its digits set the tolerance.
    except tomllib.TOMLDecodeError as error:
        raise ModelError(_with_faulty_line(str(error), text)) from None
    except RecursionError:
        raise ModelError("its lists are nested too deeply.") from None
    _check_size(data, depth=0)
    return data


def _with_faulty_line(message: str, text: str) -> str:
    """Add the line that TOML's message names, and what usually mends it."""
    named = re.search(r"at line (\d+)", message)
    lines = text.split("\n")
    line = (lines[int(named[1]) - 1] if named else lines[-1]).strip(" \t")
    advice = ""
    if "\N{NO-BREAK SPACE}" in line:
        advice = " It has a no-break space, as from a word processor: type its spaces again."
    elif re.search(r"=\s*\[?\s*[“”‘’„]", line):
        advice = ' Use straight quotes, as in "4.55".'
    elif re.search(r"=\s*[^\s\"'\[]", line):
        advice = ' Put words and formulas in quotes, and write decimals with a point: "4.55".'
    return f"{message}, in '{line[:QUOTED_LENGTH]}'.{advice}"


def _check_size(value: Any, depth: int) -> None:
    if depth > MAX_NESTING:
        raise ModelError("its lists are nested too deeply.")
    if isinstance(value, int) and abs(value) > MAX_INTEGER:
        raise ModelError(f"a number has over {MAX_LENGTH:,} digits.")
    if isinstance(value, list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            _check_size(part, depth + 1)


def _check_layout(data: dict[str, Any]) -> None:
    if data.get("format") not in FORMATS:
        raise ModelError("it must start with 'format = 1' or 'format = 2', with no quotes.")
    if unknown := data.keys() - FILE_KEYS:
        raise ModelError(f"'{min(unknown)}' is unknown. Use title, symbols, [names] and [[claim]].")
    for key, kind in (("symbols", list), ("names", dict), ("claim", list)):
        if key in data and not isinstance(data[key], kind):
            raise ModelError("write symbols as a list, [names] once, and [[claim]] for each.")


def _read_notation(data: dict[str, Any], model: Model) -> Notation:
    notation = Notation(model)
    for name in data.get("symbols", []):
        notation.add_symbol(str(name))
    for name, text in data.get("names", {}).items():
        notation.add_short_name(name, str(text))
    return notation


def _read_claims(data: dict[str, Any]) -> dict[str, Claim]:
    claims = {}
    for entry in data.get("claim", []):
        if not isinstance(entry, dict):
            raise ModelError("write each entry as a [[claim]] table.")
        claim = _read_claim(entry, data["format"])
        if claim.id in claims:
            raise ModelError(f"two claims have the id '{claim.id}'.")
        claims[claim.id] = claim
    for claim in claims.values():
        if claim.follows and (fault := _fault_in_cause(claim, claims.get(claim.follows))):
            raise ModelError(f"the claim '{claim.id}' follows '{claim.follows}', {fault}.")
    return claims


def _read_claim(entry: dict[str, Any], format: int) -> Claim:
    fault = _fault_in_keys(entry) or _fault_in_format(entry, format)
    if fault := fault or _fault_in_verdict(entry) or _fault_in_standing(entry):
        raise ModelError(f"the claim '{entry.get('id', '?')}' {fault}.")
    claim = Claim(**entry)
    if "earlier" not in entry:
        return claim
    try:
        earlier = _read_earlier(entry, format)
    except ModelError as error:
        raise ModelError(f"in [claim.earlier], {error}") from None
    return replace(claim, earlier=earlier)


def _read_earlier(entry: dict[str, Any], format: int) -> Claim:
    """Return the earlier form of a claim, which shares its id and its place."""
    keys = entry["earlier"]
    if not isinstance(keys, dict) or keys.keys() & {"id", "earlier"}:
        raise ModelError(f"the claim '{entry['id']}' needs one table, without 'id' or 'earlier'.")
    return _read_claim({"id": entry["id"], "where": entry["where"]} | keys, format)


def _fault_in_keys(entry: dict[str, Any]) -> str | None:
    if unknown := entry.keys() - CLAIM_KEYS:
        return f"has the unknown key '{min(unknown)}'"
    for key in REQUIRED_KEYS:
        if key not in entry:
            return f"lacks '{key}'"
    if not isinstance(entry["id"], str | int):
        return "needs one name, in quotes, as its 'id'"
    for key in ("words", "truncated"):
        if entry.get(key, False) not in (True, False, "true"):  # "false" would count as true.
            return f"needs '{key} = true' or '{key} = false', without quotes"
    return None


def _fault_in_format(entry: dict[str, Any], format: int) -> str | None:
    newer = [key for key in KEYS_OF_FORMAT_2 if key in entry]
    if entry["verdict"] in VERDICTS_OF_FORMAT_2:
        newer.append(entry["verdict"])
    if newer and format == 1:
        return f"uses '{newer[0]}', so the file must start with 'format = 2'"
    return None


def _fault_in_verdict(entry: dict[str, Any]) -> str | None:
    """Say what an entry lacks that its verdict needs."""
    verdict = entry["verdict"]
    if verdict not in VERDICTS:
        return f"has the verdict '{verdict}', which is not one of {', '.join(VERDICTS)}"
    is_compared = verdict not in ("illustrated", "unverifiable")
    if is_compared and not any(cells_of(entry.get("printed", ""))):
        return "lacks 'printed'"
    if (verdict in ("corrected", "explained")) != ("corrected" in entry):
        return "must have a 'corrected' value exactly if it is corrected or explained"
    if verdict == "corrected" and entry.get("impact") not in IMPACTS:
        return f"needs an 'impact', one of {', '.join(IMPACTS)}"
    if verdict == "unverifiable" and not entry.get("note"):
        return "needs a 'note' that says what is missing"
    if verdict == "explained":
        return _fault_in_explanation(entry)
    return "has a 'reason', which only an explained claim takes" if "reason" in entry else None


def _fault_in_explanation(entry: dict[str, Any]) -> str | None:
    if str(entry.get("reason")) not in REASONS:
        return f"needs a 'reason', one of {', '.join(REASONS)}"
    if not entry.get("note"):
        return "needs a 'note' that explains the difference"
    if "impact" in entry:
        return "is explained, so it is no error and takes no 'impact'"
    return None


def _fault_in_standing(entry: dict[str, Any]) -> str | None:
    """Say why an entry cannot be a remark, optional or a consequence, if it is marked as one."""
    for key in ("remark", "optional"):
        if not isinstance(entry.get(key, False), bool):
            return f"needs '{key} = true' or '{key} = false', without quotes"
    if entry.get("remark") and entry["verdict"] in ("given", "unverifiable"):
        return f"is {entry['verdict']}, so it cannot be a remark"
    if not isinstance(entry.get("follows", ""), str):
        return "needs the id of one claim, in quotes, for 'follows'"
    if "follows" in entry and "corrected" not in entry:
        return "has 'follows', which only a corrected or explained claim takes"
    return None


def _fault_in_cause(claim: Claim, cause: Claim | None) -> str | None:
    if cause is None or cause is claim:
        return "which is the id of no other claim"
    if not cause.differs:
        return "which is neither corrected nor explained"
    if cause.follows:
        return f"which itself follows '{cause.follows}'. Name the first cause"
    if cause.verdict == "explained" and claim.verdict == "corrected":
        return "which is no error. Mark it as explained too, or let it stand alone"
    return None
