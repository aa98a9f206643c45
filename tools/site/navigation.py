"""The two lists by which a reader moves: the book's pages, and one page's headings."""

import copy
import re
from dataclasses import dataclass, replace

from bs4 import Tag
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from tools.site.markup import one

NUMBERED = re.compile(r"(\d+)\. (.*)")


@dataclass(frozen=True)
class Entry:
    """A line in a list of contents, with the lines under it."""

    target: str
    title: str
    number: str = ""
    children: tuple["Entry", ...] = ()


def parts(env: BuildEnvironment) -> dict[str, list[Entry]]:
    """Return the pages under each caption of _toc.yml."""
    trees = env.tocs[env.config.root_doc].findall(addnodes.toctree)
    return {tree["caption"]: [entry(env, name) for name in tree["includefiles"]] for tree in trees}


def entry(env: BuildEnvironment, name: str) -> Entry:
    title = env.titles[name].astext().strip()
    number, title = found.groups() if (found := NUMBERED.fullmatch(title)) else ("", title)
    sections = tuple(_section(env, section) for section in env.toctree_includes.get(name, []))
    return Entry(name, title, number, sections)


def chapter_above(env: BuildEnvironment, name: str) -> Entry | None:
    """Return the chapter that a page is a section of, if it is a section."""
    for chapters in parts(env).values():
        for chapter in chapters:
            if any(section.target == name for section in chapter.children):
                return chapter
    return None


def full_title(env: BuildEnvironment, name: str) -> str:
    """Return a title that places a page in the book: "5. Pulse vaccination · Exercises"."""
    if chapter := chapter_above(env, name):
        return f"{full_title(env, chapter.target)} · {_section(env, name).title}"
    return env.titles[name].astext().strip()


def _section(env: BuildEnvironment, name: str) -> Entry:
    """Return a section as it is listed under its chapter, which names the topic for it."""
    section = entry(env, name)
    return replace(section, title=section.title.partition(":")[0])


def headings(section: Tag | None, depth: int = 2) -> tuple[Entry, ...]:
    """Return the headings inside a section. Their titles are HTML, since some hold formulas."""
    if section is None or depth == 0:
        return ()
    return tuple(
        Entry(str(inner["id"]), _title(inner), children=headings(inner, depth - 1))
        for inner in section.find_all("section", recursive=False)
    )


def _title(section: Tag) -> str:
    heading = copy.copy(one(section, "h2, h3"))
    for link in heading.select("a.headerlink, .stale"):
        link.decompose()
    for link in heading.select("a"):
        link.unwrap()
    return heading.decode_contents()
