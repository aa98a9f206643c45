"""What a browser must keep so that the workbench's page opens with no network."""

import base64
import hashlib
import posixpath
import re
import shutil
from pathlib import Path
from urllib.parse import urlsplit

from bs4 import BeautifulSoup

from tools.notebooks import BOOK

SERVICE_WORKER = BOOK / "_static" / "workbench" / "python" / "service-worker.js"
FONT = re.compile(r"""url\(["']?([^"'():]+\.woff2)""")


def assets(page: Path) -> dict[str, str]:
    """Return the address of every file that the page links, with its checksum."""
    soup = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")
    tags = soup.select("script[src], img[src], link[href]:not([hreflang])")  # not its twins
    linked = [str(tag.get("src") or tag.get("href")) for tag in tags]
    addresses = [address for address in linked if _file(page, address).is_file()]
    sheets = [address for address in addresses if _file(page, address).suffix == ".css"]
    fonts = [font for sheet in sheets for font in _fonts(page, sheet)]
    return {address: _integrity(_file(page, address)) for address in addresses + fonts}


def _file(page: Path, address: str) -> Path:
    return page.parent / urlsplit(address).path[:255]  # A data: address is longer than any name.


def _fonts(page: Path, sheet: str) -> list[str]:
    names = FONT.findall(_file(page, sheet).read_text(encoding="utf-8"))
    return [posixpath.normpath(posixpath.join(posixpath.dirname(sheet), name)) for name in names]


def _integrity(file: Path) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(file.read_bytes()).digest()).decode()


def write_service_worker(page: Path) -> str:
    """Write the service worker beside the page, since it may only serve its own folder."""
    name = f"{page.stem}-offline.js"
    shutil.copy(SERVICE_WORKER, page.with_name(name))
    return name
