"""Give each heading and paragraph its anchor, which is the same in both editions.

Anchors are made from the English words, and noted. The Indonesian page has the same headings and
paragraphs in the same order, and takes the noted anchors. So one link serves both editions.
"""

import json
import re
import zlib
from collections import Counter
from itertools import count
from pathlib import Path
from typing import Any

from bs4 import Tag
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from tools.site import editions, search

COUNTED = re.compile(r"id\d+")  # Sphinx's anchor for a heading whose words the page has had before


class NameHeadings(SphinxTransform):
    """Settle the anchors of a page's headings, before Sphinx resolves any link to them."""

    default_priority = 200

    def apply(self, **_: Any) -> None:
        sections = list(self.document.findall(nodes.section))
        file = _file(self.app, self.env.docname, "headings")
        if editions.is_translation():
            english = _recall(file)
        else:
            english = [(self._lasting(section), section.get("slug")) for section in sections]
            _note(file, english)

        for section in sections:
            self.document.ids.pop(section["ids"][0], None)
        slugs = {}  # What MyST looks up, for a link such as index.md#how-to-run-it
        for section, (anchor, slug) in zip(sections, english, strict=False):
            self._rename(section, anchor)
            if slug:
                slugs[slug] = (section.line, anchor, section[0].astext())
        self.env.metadata[self.env.docname]["myst_slugs"] = slugs
        self.document.myst_slugs = slugs  # type: ignore[attr-defined]

    def _lasting(self, section: nodes.section) -> str:
        """Turn "id3" into such as "slips-1". Any new repeat would hand "id3" to another heading."""
        anchor = section["ids"][0]
        if COUNTED.fullmatch(anchor):
            words = nodes.make_id(section[0].astext())
            names = (f"{words}-{repeat}" for repeat in count(1))
            anchor = next(name for name in names if name not in self.document.ids)
            self.document.ids[anchor] = section
        return anchor

    def _rename(self, section: nodes.section, anchor: str) -> None:
        section["ids"][0] = anchor
        self.document.ids[anchor] = section
        for name in section["names"]:
            self.document.nameids[name] = anchor


def name_paragraphs(app: Sphinx, name: str, paragraphs: list[Tag]) -> None:
    """Give each an anchor that lasts as long as its English text does."""
    file = _file(app, name, "paragraphs")
    unnamed = _by_position([paragraph for paragraph in paragraphs if not paragraph.get("id")])
    if editions.is_translation():
        english = _recall(file)
    else:
        english = dict(zip(unnamed, _from_words(list(unnamed.values())), strict=True))
        _note(file, english)
    for position, paragraph in unnamed.items():
        paragraph["id"] = english.get(position) or _checksum(position)


def _by_position(paragraphs: list[Tag]) -> dict[str, Tag]:
    """Return each under a key such as "the-model p 3". One too many upsets only its section."""
    found, seen = {}, Counter[str]()
    for paragraph in paragraphs:
        section = paragraph.find_parent("section")
        kind = f"{section['id'] if section else ''} {paragraph.name}"
        seen[kind] += 1
        found[f"{kind} {seen[kind]}"] = paragraph
    return found


def _from_words(paragraphs: list[Tag]) -> list[str]:
    anchors, seen = [], Counter[str]()
    for text in map(search.text_of, paragraphs):
        seen[text] += 1
        anchors.append(_checksum(f"{seen[text]}{text}"))
    return anchors


def _checksum(text: str) -> str:
    return f"p-{zlib.crc32(text.encode()):08x}"


def _file(app: Sphinx, name: str, kind: str) -> Path:
    return editions.store(app) / "anchors" / f"{name}-{kind}.json"


def _note(file: Path, anchors: Any) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(anchors), encoding="utf-8")


def _recall(file: Path) -> Any:
    return json.loads(file.read_text(encoding="utf-8"))
