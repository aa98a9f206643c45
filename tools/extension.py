"""The site's Sphinx extension: when each step of tools/site/ runs."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

from epinb.language import current
from tools import api, notebooks
from tools.site import (
    anchors,
    assets,
    editions,
    execution,
    mathematics,
    navigation,
    page,
    search,
    slides,
    sources,
    stale,
    words,
    workbench,
)
from tools.translation import prose, tr
from tools.workbench import runtime

THEME_OPTIONS = ("repository_url", "repository_branch", "extra_footer")


def configure(app: Sphinx, config: Config) -> None:
    # The rest of what Jupyter Book passes on is meant for its own theme.
    config.html_theme_options = {name: config.html_theme_options[name] for name in THEME_OPTIONS}
    config.html_context["author"] = config.author


def start(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder):
        app.builder.search = False  # We write our own index.
    if editions.is_translation():
        editions.keep_apart(app)
        assets.copy(Path(app.outdir).parent, Path(app.outdir))
    else:
        if editions.has_two(app):
            editions.require_readable_catalogues()
        assets.write(Path(app.outdir))


def run_notebooks(app: Sphinx, env: BuildEnvironment, names: list[str]) -> None:
    if not editions.is_translation():
        execution.run_all([Path(env.doc2path(name)) for name in names])


def read_source(app: Sphinx, name: str, source: list[str]) -> None:
    for file in (notebooks.ROOT / "epinb").rglob("*.*"):  # A change to epinb runs all again.
        if file.suffix != ".pyc":
            app.env.note_dependency(str(file))
    path = Path(app.env.doc2path(name))
    if editions.is_translation():
        for catalogue in editions.catalogues():
            app.env.note_dependency(str(catalogue))
    if path.suffix != ".ipynb":
        source[0] = sources.prepare_page(path, source[0])
        return
    if editions.is_translation():
        app.env.note_dependency(str(execution.kept_at(app, path)))
    else:
        execution.keep(app, path, source[0])
    source[0] = sources.prepare_notebook(path, execution.shown(app, path))


def omit_arguments(
    app: Sphinx, kind: str, name: str, documented: Any, *_: Any
) -> tuple[str, None] | None:
    """Let the API page give only the name of a class that no reader calls."""
    return ("", None) if api.is_only_received(documented) else None


def write_page(
    app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: Any
) -> str | None:
    """Finish a page, and name its template if it has one of its own."""
    root = "../" * name.count("/")
    context["asset"] = lambda file: root + assets.address(Path(app.outdir), file)
    context["tr"] = words.html
    context["docstitle"] = tr(context["docstitle"])
    context["footer"] = tr(app.config.html_theme_options["extra_footer"])
    context["edition"] = current()
    context["twins"] = editions.twins(app, name)
    context["is_in_english"] = Path(name).stem in (*prose.STAYS_ENGLISH, "genindex")
    context["parts"] = navigation.parts(app.env)
    context["chapter"] = navigation.chapter_above(app.env, name)
    if doctree is not None:
        context.update(page.finish(app, name, context["body"]))
    return "workbench.html" if name == workbench.NAME else None


def add_search(app: Sphinx) -> list[tuple[str, dict[str, Any], str]]:
    titles = {name: navigation.full_title(app.env, name) for name in app.env.collect_relations()}
    search.write_index(page.search_store(app), titles, Path(app.outdir))
    return [("search", {}, "search.html")]


def add_python(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        runtime.attach(Path(app.outdir))


def add_translation(app: Sphinx, error: Exception | None) -> None:
    if error is None and editions.has_two(app) and not editions.is_translation():
        editions.build_translation(app)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_html_theme("epinb", str(words.THEME))
    app.add_html_math_renderer(
        "katex", (mathematics.write_inline, None), (mathematics.write_display, None)
    )
    app.add_transform(stale.SpareTitles)
    app.add_transform(anchors.NameHeadings)
    app.connect("config-inited", configure, priority=100)
    app.connect("builder-inited", start, priority=600)  # after MyST-NB has chosen its folder
    app.connect("env-before-read-docs", run_notebooks)
    app.connect("source-read", read_source)
    app.connect("autodoc-process-signature", omit_arguments)
    app.connect("html-page-context", write_page)
    app.connect("html-collect-pages", add_search)
    app.connect("build-finished", slides.write)
    app.connect("build-finished", add_python, priority=900)  # after all that changes the page
    app.connect("build-finished", add_translation, priority=950)
    return {"parallel_read_safe": True}
