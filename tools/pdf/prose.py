"""Markdown as Typst. It is read by the site's own parser, so both forms read a page alike."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode as Node
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from epinb.language import current, tr
from epinb.ledger.ledger import VERDICTS
from epinb.ledger.show import WORDS, verdict_in
from tools.pdf import PrintError, api, tables
from tools.pdf.formulas import Formulas
from tools.pdf.hyphens import with_soft_hyphens
from tools.pdf.links import Links, slug
from tools.pdf.markup import boolean, call, content, paragraphs, string, text
from tools.pdf.pages import Headings
from tools.translation import INDONESIAN
from tools.translation.prose import MARK, STAYS_ENGLISH

PARSER = (
    MarkdownIt("commonmark", {"typographer": True})
    .enable(["table", "smartquotes"])
    .use(dollarmath_plugin, allow_labels=False)
    .use(deflist_plugin)
)
COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
ANCHOR = re.compile(r'<a id="([^"]+)">')
TAG = re.compile(r"\\tag\{([^{}]+)\}\s*\Z")
BEFORE_A_NUMBER = re.compile(
    r"\b(Chapters?|Exercises?|Figures?|Section|Tables?|Theorem|Proposition|[Ee]quation|[Ss]ystem"
    r"|Bab|Latihan|Gambar|Bagian|Tabel|Teorema|Proposisi|[Pp]ersamaan|[Ss]istem) (?=\(?(\d|P\.))"
)
LED_INTO = ("bullet_list", "ordered_list", "dl", "math_block", "fence", "table")
NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
BIBLIOGRAPHY = "bibliography"  # the stem of its file
SUMMARY = "Ringkasan"  # the English edition's heading for the Indonesian end of a chapter


def parse(markdown: str) -> list[Node]:
    return Node(PARSER.parse(markdown)).children


def plain(node: Node) -> str:
    """Return a node's words, without markup and formulas."""
    kinds = ("text", "code_inline")
    return "".join(part.content for part in node.walk() if part.type in kinds)


def _polished(words: str) -> str:
    """Tie "Figure 3" together, and give a negative number a true minus sign."""
    words = BEFORE_A_NUMBER.sub(rf"\1{NO_BREAK_SPACE}", words)
    return re.sub(r"(?<![^ (])-(?=\d)", "\N{MINUS SIGN}", words)


def _opens_in_bold(paragraph: Node) -> bool:
    parts = (part for part in paragraph.children[0].children if part.type != "text" or part.content)
    return next(parts, paragraph).type == "strong"


def _is_anchor(node: Node) -> bool:
    """Return whether a block is the anchor that stands before a numbered equation."""
    return node.type == "paragraph" and ANCHOR.match(node.children[0].content) is not None


@dataclass(frozen=True)
class Prose:
    """Writes the Markdown of one page, and notes its formulas and links for the whole book."""

    page: Path
    formulas: Formulas
    links: Links
    headings: Headings
    depth: int = 0  # by how many levels the page's headings are lowered, as a section's are
    hyphenates: bool = False

    def blocks(self, markdown: str) -> str:
        """Return paragraphs, headings, lists, tables and displays."""
        return self._blocks(parse(markdown))

    def run_in(self, markdown: str) -> str:
        """Return blocks whose first paragraph goes on from a word such as "Proof"."""
        nodes = parse(markdown.lstrip())
        if nodes and nodes[0].type == "paragraph":
            return paragraphs([self._running(nodes[0]), self._blocks(nodes[1:])])
        return self._blocks(nodes)

    def line(self, markdown: str) -> str:
        """Return words that stand within a line, such as a title."""
        return self._inline(Node(PARSER.parseInline(markdown.strip())))

    def sentences(self, markdown: str) -> str:
        """Return words that go on from others and fill several lines, such as a caption."""
        return self._running(Node(PARSER.parseInline(markdown.strip())))

    def display(self, latex: str) -> str:
        """Return a formula on lines of its own, with the number of its `\\tag`."""
        tag = TAG.search(latex)
        formula = self.formulas.add(TAG.sub("", latex), self.page.name)
        return call("displayed", formula, number=string(tag and tag[1]))

    def _blocks(self, nodes: list[Node]) -> str:
        return paragraphs([self._block(node) for node in nodes])

    def _block(self, node: Node) -> str:
        match node.type:
            case "paragraph":
                return self._paragraph(node)
            case "heading":
                return self._heading(node)
            case "math_block":
                return self.display(node.content)
            case "fence" | "code_block":
                return self._code(node)
            case "blockquote":
                return self._quotation(node)
            case "bullet_list":
                return call("bullets", *self._each(node))
            case "ordered_list":
                return call("enum", *self._each(node), start=str(node.attrs.get("start", 1)))
            case "dl":
                return self._blocks(node.children)
            case "dt":
                return call("defined-term", content(self._inline(node)))
            case "dd":
                return call("definition", content(self._blocks(node.children)))
            case "table":
                return tables.from_markdown(node, self._inline)
            case "hr":
                return call("pause")
            case "html_block":
                return self._html(node.content)
        raise self._unknown(node.type)

    def _each(self, node: Node) -> list[str]:
        return [content(self._blocks(item.children)) for item in node.children]

    def _paragraph(self, node: Node) -> str:
        """Return a paragraph. One that opens in bold starts a topic, and stands a little apart."""
        words = self._running(node)
        if node.level > 0 or _is_anchor(node):
            return words
        before, after = node.previous_sibling, node.next_sibling
        leads_on = after is not None and (after.type in LED_INTO or _is_anchor(after))
        leads_on |= re.fullmatch(r"\*\*[^*]+\*\*", node.children[0].content) is not None
        if _opens_in_bold(node):
            return call("topic", content(words), sticky=boolean(leads_on))
        if leads_on:
            indented = before is not None and before.type == "paragraph"
            return call("lead-in", content(words), indented=boolean(indented))
        return words

    def _running(self, node: Node) -> str:
        """Return running text, whose words may break by the rules of its own language."""
        if any(MARK in line.content for line in node.children):
            return call("in-english", content(self._inline(node)))
        has_english = self.page.stem in (*STAYS_ENGLISH, BIBLIOGRAPHY)
        return replace(self, hyphenates=current() == INDONESIAN and not has_english)._inline(node)

    def _heading(self, node: Node) -> str:
        english = self.headings.take_english(node.children[0].content)
        anchor = slug(plain(Node(PARSER.parseInline(english))))
        title = content(self._inline(node))
        level = str(int(node.tag.removeprefix("h")) + self.depth)
        parts = [self.links.mark(self.page, anchor), call("heading", title, level=level)]
        if english == SUMMARY:  # It is the last section of its page.
            parts.insert(0, f"#show: summary-in.with({string(INDONESIAN)})")
        return paragraphs(parts)

    def _code(self, node: Node) -> str:
        language = node.info.strip()
        if language == "{eval-rst}":
            return api.reference(node.content, self.blocks)
        if language.startswith("{"):
            raise self._unknown(f"the directive {language}")
        return call("listing", string(node.content.rstrip()), language=string(language or None))

    def _quotation(self, node: Node) -> str:
        """Return a quotation, which is a line of the ledger if it opens with a verdict."""
        body = content(self._blocks(node.children))
        source = "".join(part.content for part in node.walk() if part.type == "inline")
        # An example in the prose has no comment to name its verdict, but only the ledger's word.
        opening = {word: kind for kind in VERDICTS for word in (WORDS[kind], tr(WORDS[kind]))}
        if kind := verdict_in(source) or opening.get(plain(node).partition(" ")[0]):
            return call("verdict", string(kind), body)
        return call("quotation", body)

    def _inline(self, node: Node) -> str:
        match node.type:
            case "text":
                words = _polished(node.content)
                return text(with_soft_hyphens(words) if self.hyphenates else words)
            case "softbreak":
                return text(" ")
            case "hardbreak":
                return call("linebreak")
            case "code_inline":
                return call("raw", string(node.content))
            case "math_inline":
                return call("in-line", self.formulas.add(node.content, self.page.name))
            case "html_inline":
                return self._html(node.content)
            case "image":
                raise self._unknown(f"the picture {node.attrs['src']}")
        inside = "".join(self._inline(child) for child in node.children)
        match node.type:
            case "strong":
                return call("strong", content(inside))
            case "em":
                return call("emph", content(inside))
            case "link":
                return self._link(node, inside)
        return inside

    def _link(self, node: Node, inside: str) -> str:
        """Return a link that serves on paper too, with the address or the page where it helps."""
        address, words = str(node.attrs["href"]), plain(node)
        if "title" in node.attrs:  # See structure.REFERENCE.
            address = re.sub(r"#cell-id=.*", f"#{node.attrs['title']}", address)
        parts = urlsplit(address)
        if parts.scheme:
            shows_itself = words.removeprefix("doi:") in unquote(address)
            return call(
                "web-link", string(address), content(inside), note=boolean(not shows_itself)
            )
        has_number = re.search(r"\b(\d+|P)\.[A-Z]\b", words)
        hard_to_find = parts.fragment and not has_number and Path(parts.path).stem != BIBLIOGRAPHY
        destination = self.links.destination(self.page, address)
        if not hard_to_find:
            return call("book-link", destination, content(inside))
        in_brackets = node.next_sibling is not None and plain(node.next_sibling).startswith(")")
        return call("page-link", destination, content(inside), in_brackets=boolean(in_brackets))

    def _html(self, html: str) -> str:
        """Return the little HTML that plain Markdown needs: comments, anchors and line breaks."""
        html = COMMENT.sub("", html).strip()
        if html in ("", "</a>"):
            return ""
        if anchor := ANCHOR.fullmatch(html):
            return self.links.mark(self.page, anchor[1])
        if re.fullmatch(r"<br ?/?>", html):
            return call("linebreak")
        raise self._unknown(f"the HTML {html[:80]}")

    def _unknown(self, what: str) -> PrintError:
        return PrintError(f"{self.page.name}: cannot print {what}")
