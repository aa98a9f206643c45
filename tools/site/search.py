"""The text that the search page looks through: every paragraph, with the address of its place.

Sphinx's own search knows only pages, and fetches them for its excerpts, which a page opened from
a file may not do. Ours is a script that holds the text, for book/_static/js/search.js to index.
"""

import json
import re
from html import unescape
from pathlib import Path
from typing import Any

from bs4 import Comment, Tag

from tools.site import mathematics
from tools.site.markup import Verbatim, select_ours

HEADINGS = ["h1", "h2", "h3", "h4"]
PLACES = "h1, h2, h3, h4, p, tr, dt.sig, pre.code"


def text_of(part: Any) -> str:
    """Return what a reader sees of an element, as one line of plain text."""
    return " ".join(_text(part).split())


def _text(part: Any) -> str:
    if isinstance(part, Verbatim):
        return unescape(re.sub(r"<[^>]+>", "", part))
    if not isinstance(part, Tag):
        return "" if isinstance(part, Comment) else str(part)
    if part.name == "tr":
        return " · ".join(filter(None, map(text_of, part.find_all(["th", "td"]))))
    classes = part.get_attribute_list("class")
    if "math" in classes:
        return mathematics.as_text(part)
    return "" if {"headerlink", "stale"} & set(classes) else "".join(map(_text, part.children))


def paragraphs(page: Tag) -> list[Tag]:
    """Return what a search can lead to: each heading, paragraph, row and block of code."""
    return [
        block
        for block in select_ours(page, PLACES)
        if text_of(block)
        and not block.find_parent(["tr", "summary"])
        and not block.find_parent(class_="reply")  # An excerpt would give a quick question away.
    ]


def collect(blocks: list[Tag]) -> list[dict[str, str]]:
    """Return the text of `paragraphs`, once they have their anchors."""
    places, heading = [], ""
    for block in blocks:
        text = text_of(block)
        if block.name in HEADINGS:
            heading = text
        kind = "heading" if block.name in [*HEADINGS, "dt"] else "text"
        kind = "code" if block.name == "pre" else kind
        places.append({"anchor": str(block["id"]), "section": heading, kind: text})
    return places


def keep(store: Path, name: str, places: list[dict[str, str]]) -> None:
    """Keep a page's places between builds, since a build writes only the pages that changed."""
    file = store / f"{name}.json"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(places), encoding="utf-8")


def write_index(store: Path, titles: dict[str, str], site: Path) -> None:
    pages = []
    for name, title in titles.items():
        places = json.loads((store / f"{name}.json").read_text(encoding="utf-8"))
        pages.append({"address": f"{name}.html", "title": title, "places": places})
    data = json.dumps(pages, ensure_ascii=False, separators=(",", ":"))
    (site / "searchindex.js").write_text(f"window.bookText = {data};\n", encoding="utf-8")
