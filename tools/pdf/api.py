"""The API page in print."""

from collections.abc import Callable

from tools import api
from tools.pdf.markup import call, content, paragraphs, string

NAMED_KINDS = ("class", "exception")


def reference(directives: str, blocks: Callable[[str], str]) -> str:
    """Return an entry for each object that the directives name. `blocks` writes Markdown."""
    printed = []
    for entry in api.entries(directives, "gfm+definition_lists-tex_math_gfm"):
        kind = entry.kind if entry.kind in NAMED_KINDS else None
        head = [string(kind), string(entry.name), string(entry.signature)]
        printed.append(call("api-entry", *head, content(blocks(entry.markdown))))
    return paragraphs(printed)
