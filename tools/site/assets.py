"""The files that pages share: styles, fonts, scripts, the book's mark and its package."""

import shutil
import subprocess
import zlib
from pathlib import Path

from sphinx.errors import ExtensionError

from tools import node, package
from tools.notebooks import BOOK, ROOT

BUNDLER = Path(__file__).with_name("bundle.mjs")
EXPLORER = ROOT / "epinb" / "explorer" / "js" / "dist"
COPIED = [BOOK / "_static" / "mark.svg", EXPLORER / "explorer.js", EXPLORER / "explorer.css"]
BORROWED = [
    "katex",
    "minisearch",
    "@noble/hashes",
    "@fontsource/source-serif-4",
    "@fontsource/source-code-pro",
    "@fontsource-variable/source-sans-3",
]


def install_packages() -> None:
    try:
        node.install()
    except (subprocess.CalledProcessError, OSError) as error:
        raise ExtensionError(
            "The site needs KaTeX and its fonts from npm, and they could not be installed. "
            "The first build needs a network: connect, run `python -m tools.node`, and build again."
        ) from error


def write(site: Path) -> None:
    """Fill the site's `_static` folder."""
    install_packages()
    static = site / "_static"
    node.run(BUNDLER, static)
    for file in COPIED:
        shutil.copy(file, static)
    package.write(static)
    (static / "licences.txt").write_text(licences(BORROWED), encoding="utf-8")


def copy(english: Path, site: Path) -> None:
    """Give a translation the English site's `_static` folder, but for the workbench's Python."""
    shared = shutil.ignore_patterns("python")
    shutil.copytree(english / "_static", site / "_static", ignore=shared, dirs_exist_ok=True)


def licences(packages: list[str]) -> str:
    """Return the licences of what the site passes on to its readers, as they require."""
    files = {name: next((node.PACKAGES / name).glob("LICENSE*")) for name in packages}
    return "\n\n".join(f"# {n}\n\n{file.read_text(encoding='utf-8')}" for n, file in files.items())


def address(site: Path, name: str) -> str:
    """Return a shared file's address, which changes with it, so that no cache keeps an old one."""
    checksum = zlib.crc32((site / "_static" / name).read_bytes())
    return f"_static/{name}?v={checksum:08x}"
