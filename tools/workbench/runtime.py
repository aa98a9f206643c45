"""Put Python into a built site, and tell the workbench's page where it is.

Each file is named after its content, and the page lists the names. So a page can only ever run the
Python that it was built with, and a reader downloads again only the files that have changed.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from epinb.language import ENGLISH, LANGUAGES, current
from tools import node
from tools.translation import INDONESIAN
from tools.workbench import licences, offline, packing, sources

FOLDER = Path("_static", "python")
PAGE = Path("book", "workbench.html")
MANIFEST = re.compile(r'<script type="application/json" id="python-manifest">(.*?)</script>')


def pack() -> dict[str, bytes]:
    """Return the runtime's files, compressed, in the order in which the page fetches them."""
    node.install()
    worker = node.run(packing.HERE / "bundle.mjs", capture_output=True).stdout
    interpreter = (sources.PYODIDE / "pyodide.asm.wasm").read_bytes()
    return {
        "worker": packing.compressed("worker", worker),
        "interpreter": packing.compressed("interpreter", interpreter),
        "standard": packing.compiled("standard", sources.standard_library()),
        "libraries": packing.compiled("libraries", sources.libraries()),
        "epinb": packing.compiled("epinb", sources.package()),
        INDONESIAN: packing.compiled(INDONESIAN, sources.language(INDONESIAN)),
    }


def write(site: Path) -> dict[str, Path]:
    """Write the runtime into the site, and return its files: none, if it cannot be had."""
    folder = site / FOLDER
    shutil.rmtree(folder, ignore_errors=True)
    try:
        contents = pack()
    except (subprocess.CalledProcessError, OSError, ImportError) as error:
        _report(error)
        return {}
    folder.mkdir(parents=True)
    licences.add_to(site / "_static" / "licences.txt")
    files = {}
    for name, content in contents.items():
        # Some servers unpack a file that ends in .gz, and none has an opinion on .bin.
        files[name] = folder / f"{name}-{packing.digest(content)}.bin"
        files[name].write_bytes(content)
    return files


def _report(error: Exception) -> None:
    said = (getattr(error, "stderr", None) or b"").decode(errors="replace")[-2000:]
    message = (
        f"The workbench has no Python, and its page will say so. {error}\n{said}\n"
        "Connect to a network, run `pip install -r requirements.txt` and "
        "`python -m tools.node npm ci`, and build again."
    )
    if os.environ.get("CI"):  # What is published must be whole.
        raise SystemExit(message)
    print(message, file=sys.stderr)


def link(page: Path, files: dict[str, Path]) -> None:
    """List the runtime's files in a page, with what the page needs to work offline.

    Any page of the site may be given, so an edition in another language shares the one runtime.
    A language's own file is listed only while that language is spoken.
    """
    others = LANGUAGES.keys() - {current()}
    needed = {name: file for name, file in files.items() if name not in others}
    html = MANIFEST.sub("", page.read_text(encoding="utf-8"))
    manifest: dict[str, Any] = {
        "python": {name: _describe(file, page) for name, file in needed.items()},
        "assets": offline.assets(page),
        "serviceWorker": offline.write_service_worker(page),
    }
    manifest["release"] = packing.digest(html.encode(), json.dumps(manifest).encode())
    script = f'<script type="application/json" id="python-manifest">{json.dumps(manifest)}</script>'
    page.write_text(html.replace("</head>", f"{script}</head>", 1), encoding="utf-8")


def _describe(file: Path, page: Path) -> dict[str, Any]:
    address = Path(os.path.relpath(file, page.parent)).as_posix()
    return {"address": address, "size": file.stat().st_size}


def attach(site: Path) -> None:
    """Give the site's workbench its Python. The page and its scripts must be written already.

    The Indonesian site lies inside the English one, and comes after it. It takes the same files.
    """
    if (site / PAGE).exists():
        link(site / PAGE, write(site) if current() == ENGLISH else _written(site.parent))


def _written(site: Path) -> dict[str, Path]:
    return {file.name.partition("-")[0]: file for file in sorted((site / FOLDER).glob("*.bin"))}
