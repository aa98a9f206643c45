"""Keep a published address alive after its heading has moved, or has changed its words.

moved.toml says where each such anchor leads. The page keeps a hidden link under the old anchor,
which book/_static/js/landing.js follows. A reader without scripts is shown the link.
"""

import tomllib
from html import escape
from pathlib import Path

from bs4 import Tag
from sphinx.errors import ExtensionError

from tools.site.markup import element
from tools.translation import tr

TABLE = Path(__file__).with_suffix(".toml")


def addresses() -> dict[str, dict[str, str]]:
    """Return, for the stem of each page, the address to which each of its old anchors leads."""
    return tomllib.loads(TABLE.read_text(encoding="utf-8"))


def forward(page: Tag, stem: str) -> None:
    """Give the page a link for each of its old anchors."""
    for anchor, address in addresses().get(stem, {}).items():
        if page.find(id=anchor):
            raise ExtensionError(f"{stem} has the anchor #{anchor}: remove it from {TABLE.name}")
        link = f'<a href="{address}">{escape(tr("This part has moved."))}</a>'
        page.insert(0, element(f'<p class="moved" id="{anchor}">{link}</p>'))
