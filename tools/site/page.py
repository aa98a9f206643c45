"""The steps from the HTML that Sphinx writes to the page that a reader gets."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from tools import notebooks, package
from tools.site import (
    anchors,
    assignment,
    blocks,
    downloads,
    editions,
    example_links,
    execution,
    explorers,
    front,
    mathematics,
    moved,
    navigation,
    passages,
    pictures,
    questions,
    search,
    slides,
    stale,
    wide,
    workbench,
)
from tools.site.markup import parse


def search_store(app: Sphinx) -> Path:
    return Path(app.doctreedir) / "search"


def finish(app: Sphinx, name: str, body: str) -> dict[str, Any]:
    """Return what the template needs to know of a page, its finished body above all."""
    page = parse(body)
    is_front = name == app.config.root_doc
    stale.dress(page)
    if is_front:
        front.dress(page, app)
    example = example_links.add(page, Path(name).stem)
    slides.link(page, name)
    explorers.prepare(page)
    assignment.add_form(page, name)
    pictures.prepare(page, _picture_files(app))
    blocks.dress(page)
    questions.dress(page)
    wide.wrap_code(page)
    wide.frame(page)
    mathematics.keep_with_punctuation(page)
    mathematics.typeset(page, name)
    paragraphs = search.paragraphs(page)
    anchors.name_paragraphs(app, name, paragraphs)
    search.keep(search_store(app), name, search.collect(paragraphs))
    headings = () if is_front else navigation.headings(page.find("section"))
    if name == workbench.NAME:
        workbench.dress(page, Path(app.outdir))
    elif not is_front:
        passages.cut(page)
    moved.forward(page, Path(name).stem)
    return {
        "body": str(page),
        "headings": headings,
        "example": example,
        "has_explorer": explorers.are_in(page),
        **_offer_notebook(app, name),
    }


def _picture_files(app: Sphinx) -> dict[str, Path]:
    return {copy: Path(app.srcdir, source) for source, copy in app.builder.images.items()}


def _offer_notebook(app: Sphinx, name: str) -> dict[str, Any]:
    source = Path(app.env.doc2path(name))
    if source.suffix != ".ipynb":
        downloads.copy_page(source, Path(app.outdir, "_sources", name + source.suffix))
        return {}
    path, options = f"{name}.ipynb", app.config.html_theme_options
    notebook = execution.shown(app, source) if editions.is_translation() else notebooks.read(source)
    downloads.write(notebook, Path(app.outdir, "_sources", path))
    launchers = downloads.launchers(options["repository_url"], options["repository_branch"], path)
    wheel = f"_static/{package.WHEEL}"
    return {"notebook": f"_sources/{path}", "wheel": wheel, "launchers": launchers}
