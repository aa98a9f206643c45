"""Time the workbench, from the request for its page: `python -m benchmarks.workbench [FOLDER]`.

A first visit has a new profile. A later one is the same profile in a browser that was closed in
between. Each opens an example, and the analysis is all that the page then asks of Python.
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import BrowserType, Page, sync_playwright

from benchmarks.site import serve
from tools import chromium
from tools.site import workbench

SIX_COMPARTMENTS = ("aldila-dengue", "boukhobza-hepatitis")  # all such in the gallery
SLOW_NETWORK = {"offline": False, "latency": 100, "downloadThroughput": 4e6 / 8}
REPEATS = 3

# client.js marks each of its phases. The page has no more to ask once "ready" has lasted a while.
IS_AT_REST = """() => {
    const marks = performance.getEntriesByType("mark");
    const [last, names] = [marks.at(-1), marks.map((mark) => mark.name)];
    if (names.includes("python-failed")) throw new Error("Python did not start");
    const hasLasted = last?.name == "python-ready" && performance.now() > last.startTime + 2000;
    return hasLasted && names.includes("python-working");
}"""
READ = """() => {
    const time = (name) => performance.getEntriesByName(name).at(-1).startTime / 1000;
    return [time("python-started"), time("python-ready") - time("python-started")];
}"""


def usage(page: Page) -> tuple[float, float]:
    """Return the CPU seconds of the whole browser, and the megabytes of its largest tab."""
    assert page.context.browser
    session = page.context.browser.new_browser_cdp_session()
    processes = session.send("SystemInfo.getProcessInfo")["processInfo"]
    tabs = [psutil.Process(found["id"]) for found in processes if found["type"] == "renderer"]
    memory = max(tab.memory_full_info().uss for tab in tabs)
    return sum(found["cpuTime"] for found in processes), memory / 1e6


def visit(browsers: BrowserType, profile: str, address: str, is_slow: bool = False) -> list[float]:
    with browsers.launch_persistent_context(profile, executable_path=chromium.find()) as context:
        page = context.pages[0]
        if is_slow:
            network = SLOW_NETWORK | {"uploadThroughput": -1}
            context.new_cdp_session(page).send("Network.emulateNetworkConditions", network)
        page.goto(address)
        page.wait_for_function(IS_AT_REST, polling=250, timeout=300_000)
        return [*page.evaluate(READ), *usage(page)]


def print_row(name: str, kind: str, visits: list[list[float]]) -> None:
    ready, analysed, cpu, memory = map(median, zip(*visits, strict=True))
    print(
        f"| {name} | {kind} | {ready:.1f} | {analysed:.1f} | {cpu:.1f} | {memory:.0f} |", flush=True
    )


def measure(site: Path) -> None:
    size = sum(file.stat().st_size for file in (site / "_static" / "python").glob("*.bin"))
    print(f"Python is a download of {size / 1e6:.1f} MB, with its Indonesian catalogues.\n")
    print("| example | visit | ready (s) | then analysed (s) | CPU (s) | the tab's memory (MB) |")
    print("| --- " * 6 + "|")
    with sync_playwright() as playwright, serve(site) as root:
        for name in SIX_COMPARTMENTS:
            address = f"{root}/book/workbench.html#example-{name}"
            first, later = [], []
            for _ in range(REPEATS):
                with tempfile.TemporaryDirectory() as profile:
                    first.append(visit(playwright.chromium, profile, address))
                    later.append(visit(playwright.chromium, profile, address))
            print_row(name, "first", first)
            print_row(name, "later", later)
        indonesian = address.replace("/book/", "/id/book/")
        with tempfile.TemporaryDirectory() as profile:
            for kind in ("first, in Indonesian", "later, in Indonesian"):
                print_row(name, kind, [visit(playwright.chromium, profile, indonesian)])
        with tempfile.TemporaryDirectory() as profile:
            print_row(
                name, "first, at 4 Mbit/s", [visit(playwright.chromium, profile, address, True)]
            )


def main(site: Path | None = None) -> None:
    """Print the table of docs/workbench.md, for `site` or for a new build of the page alone."""
    if chromium.find() is None:
        raise SystemExit(chromium.MISSING)
    with tempfile.TemporaryDirectory() as folder:
        if site is None:
            workbench.write_alone(site := Path(folder))
        measure(site)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:2]))
