"""Write out the Markdown pages of book/, for JupyterLab and GitHub: `python -m tools.pages`.

The site fills in the errata, reads the API from docstrings and gives each heading an anchor.
Nothing else that shows a Markdown file does, so the stored pages hold all three. `source` takes
them out again, for the site and the PDF.
"""

import re
from pathlib import Path

from epinb.language import ENGLISH, current, speaking
from tools import api, errata, notebooks
from tools.translation import prose

ABOUT_THE_TRANSLATION = "the-indonesian-edition"  # in index.md
END = "<!-- end of what python -m tools.pages writes -->"
_WRITTEN = re.compile(
    rf"(<!-- (?:scorecard|guide|corrections|api)\b[^>]*-->)(?:(?!<!--).)*{re.escape(END)}",
    re.DOTALL,
)
_DIRECTIVES = re.compile(r"```\{eval-rst\}\n(.*?)```", re.DOTALL)
_DIRECTIVES_IN_A_COMMENT = re.compile(r"<!-- api\n(.*?)-->", re.DOTALL)
_HEADING = re.compile(r"^#+ (.+)$", re.MULTILINE)
_ANCHOR_OF_A_HEADING = re.compile(r'^<a id="[^"]+"></a>\n\n(?=#+ )', re.MULTILINE)
_LINK = re.compile(r"\]\((?P<page>[\w-]+\.md)?#(?P<anchor>[\w-]+)\)")


def source(stored: str) -> str:
    """Return a page without what was written into it."""
    page = _ANCHOR_OF_A_HEADING.sub("", _WRITTEN.sub(r"\1", stored))
    return _DIRECTIVES_IN_A_COMMENT.sub(r"```{eval-rst}\n\1```", page)


def written_out(path: Path) -> str:
    """Return a page as it should be stored, in the current language and with English anchors."""
    with speaking(ENGLISH):
        english = _filled(path)
    linked = _linked_anchors(path, english)
    if current() == ENGLISH:
        return _with_anchors(english, english, linked)
    return _with_anchors(_filled(path), english, linked | {ABOUT_THE_TRANSLATION})


def _filled(path: Path) -> str:
    page = prose.translate_page(path, source(path.read_text(encoding="utf-8")))
    page = errata.MARK.sub(lambda mark: _written(mark[0], errata.fill(mark[0])), page)
    page = _DIRECTIVES.sub(lambda block: _written(f"<!-- api\n{block[1]}-->", _api(block[1])), page)
    for anchor, cell in errata.cells_of_claims().items():
        page = page.replace(f"](#{anchor})", f"]({cell})")
    return page


def write_all() -> None:
    for path in notebooks.pages():
        if path.suffix == ".md":
            path.write_text(written_out(path), encoding="utf-8", newline="\n")


def _written(mark: str, text: str) -> str:
    return f"{mark}\n\n{text}\n\n{END}"


def _api(directives: str) -> str:
    blocks = []
    for entry in api.entries(directives, "gfm-tex_math_gfm"):
        blocks += [f"### `{entry.name}`", f"```python\n{entry.name}{entry.signature}\n```"]
        blocks.append(re.sub(r" +$", r"\\", entry.markdown, flags=re.MULTILINE))
    return "\n\n".join(blocks)


def _linked_anchors(path: Path, page: str) -> set[str]:
    """Return the anchors of a page to which it links itself, or another page does."""
    own = {link["anchor"] for link in _LINK.finditer(page) if not link["page"]}
    texts = (other.read_text(encoding="utf-8") for other in notebooks.pages())
    links = (link for text in texts for link in _LINK.finditer(text))
    return own | {link["anchor"] for link in links if link["page"] == path.name}


def _with_anchors(page: str, english: str, anchors: set[str]) -> str:
    titles = iter(_HEADING.findall(english))  # A translation has the same headings, in order.

    def anchored(heading: re.Match[str]) -> str:
        anchor = "-".join(re.findall(r"\w+", next(titles, "").lower()))
        return f'<a id="{anchor}"></a>\n\n{heading[0]}' if anchor in anchors else heading[0]

    return _HEADING.sub(anchored, page)


if __name__ == "__main__":
    write_all()
