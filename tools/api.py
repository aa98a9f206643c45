"""The API page: what its autodoc directives name, with signatures and docstrings."""

import dataclasses
import inspect
import pkgutil
import re
import textwrap
from typing import Any, NamedTuple

from tools.pdf import PrintError, pandoc

DIRECTIVE = re.compile(
    r"\.\. auto(?P<kind>class|exception|function|data):: (?P<name>[\w.]+)\n"
    r"(?: +:members: (?P<members>.+)\n)?"
)
SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}$", re.MULTILINE)
DOCTEST = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
LISTS_OF_TERMS = ("Parameters", "Other Parameters", "Attributes", "Returns", "Yields", "Raises")


class Entry(NamedTuple):
    """One documented object. A member of a class has no `kind`."""

    kind: str
    name: str
    signature: str
    markdown: str


def entries(directives: str, dialect: str) -> list[Entry]:
    """Return each object that the directives name, with its docstring in a dialect of Pandoc's."""
    directives = directives.rstrip() + "\n"
    if rest := DIRECTIVE.sub("", directives).strip():
        raise PrintError(f"cannot print the directive {rest}")
    named = []
    for directive in DIRECTIVE.finditer(directives):
        named.append((directive["kind"], directive["name"]))
        members = re.findall(r"\w+", directive["members"] or "")
        named += [("", f"{directive['name']}.{member}") for member in members]
    objects = [_find(name) for _, name in named]
    docstrings = [_as_rst(inspect.getdoc(each) or "") for each in objects]
    texts = pandoc.convert(docstrings, "rst", dialect)
    return [
        Entry(kind, name, "" if is_only_received(documented) else _signature(documented), markdown)
        for (kind, name), documented, markdown in zip(named, objects, texts, strict=True)
    ]


def is_only_received(documented: Any) -> bool:
    """Say whether it is a class that no reader calls: an error, or a result with private fields."""
    if not inspect.isclass(documented):
        return False
    fields = dataclasses.fields(documented) if dataclasses.is_dataclass(documented) else ()
    needs_private = any(field.init and field.name.startswith("_") for field in fields)
    return needs_private or issubclass(documented, Exception)


def _find(name: str) -> Any:
    try:
        return pkgutil.resolve_name(name)
    except (ImportError, AttributeError) as error:
        raise PrintError(f"the API page names {name}, which cannot be loaded: {error}") from None


def _signature(documented: Any) -> str:
    """Return the arguments as a caller writes them, which is without their types."""
    try:
        signature = inspect.signature(documented)
    except (TypeError, ValueError):  # A property has none.
        return ""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    return str(inspect.Signature(parameters)).replace("=<factory>", "=...")


def _as_rst(docstring: str) -> str:
    """Return a NumPy docstring as reStructuredText that Pandoc reads as Sphinx does."""
    summary, *rest = SECTION.split(docstring)
    parts = [".. default-role:: literal", summary]
    for title, body in zip(rest[::2], rest[1::2], strict=True):
        if title in LISTS_OF_TERMS:  # A line that is followed by an indented one is code.
            body = re.sub(r"^(\S.*)(?=\n +\S)", r"\n``\1``", body, flags=re.MULTILINE)
        parts += [f"**{title}**", body]
    return DOCTEST.sub(_as_listing, "\n\n".join(parts))


def _as_listing(doctest: re.Match[str]) -> str:
    code = re.sub(r" *# doctest:.*", "", doctest[0])
    return f".. code:: text\n\n{textwrap.indent(code, '   ')}"
