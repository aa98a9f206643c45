"""The words that the site adds to the book's pages, in the current language."""

from collections.abc import Iterator
from pathlib import Path

import yaml
from jinja2 import Environment, FileSystemLoader
from jinja2.ext import extract_from_ast
from markupsafe import Markup, escape

from tools.notebooks import ROOT
from tools.translation import tr

THEME = Path(__file__).with_name("theme")


def html(english: str, /, **values: object) -> Markup:
    """Return a sentence as HTML. This is the templates' `tr`."""
    return escape(tr(english, **values))


def render(template: str, **values: object) -> str:
    """Return a part of a page from its template in theme/."""
    templates = Environment(loader=FileSystemLoader(THEME), autoescape=True)
    return templates.get_template(template).render(tr=html, **values)


def english() -> Iterator[str]:
    """Yield what the site's catalogue must have besides the sentences of the Python files."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    yield from (config["title"], config["author"], config["html"]["extra_footer"])
    yield from (part["caption"] for part in contents["parts"])
    for template in sorted(THEME.glob("*.html")):
        tree = Environment().parse(template.read_text(encoding="utf-8"))
        for _, _, literals in extract_from_ast(tree, ("tr",), babel_style=False):
            yield from (literal for literal in literals or () if literal)
