"""The worker and its client, on a bare page and with a stand-in for the Python that answers.

The interpreter, the build and every script are the real ones. SymPy is left out, for speed.
"""

import json
import shutil
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.browser import offline_page
from tests.tools.workbench import MARKS
from tests.tools.workbench.server import serve, watched_page
from tools import node
from tools.workbench import packing, runtime

pytestmark = MARKS

STAND_IN = Path(__file__).with_name("stand_in.py").read_bytes()
SCRIPT = """
import { startPython } from "./book/_static/workbench/python/client.js";
import { describe } from "./book/_static/workbench/python/wording.js";
window.states = [];
const onState = (state) => states.push({ ...state, said: describe(state) });
window.python = startPython({ onState });
window.ask = async (request, options, afterPart) => {
    const parts = [];
    const onPart = (part) => { parts.push(part); afterPart?.(); };
    return { ...(await python.ask(request, onPart, options)), parts };
};
"""
BUNDLE = """
import { buildSync } from "esbuild";
buildSync({ stdin: { contents: process.argv[1], resolveDir: "." }, bundle: true });
"""
PAGE = """<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{release}</title>
<link rel="icon" href="data:,"><link rel="enclosure" href="{root}_static/extra.txt">
<script defer src="{root}_static/bare.js?v={release}"></script>
</head><body></body></html>"""


def english_files(folder):
    """Return the runtime's files, less the one that only the Indonesian page fetches."""
    return [file for file in folder.rglob("*.bin") if not file.name.startswith("id-")]


@pytest.fixture(scope="module")
def build():
    """Return a function that writes a release of the bare site into a folder."""
    real = runtime.pack() | {"libraries": packing.compiled("nothing", {})}
    script = node.run("--input-type=module", "-e", BUNDLE, SCRIPT, capture_output=True).stdout

    def write(folder, release="one"):
        shutil.rmtree(folder, ignore_errors=True)
        for name in ("book", "_static"):
            (folder / name).mkdir(parents=True)
        (folder / "_static/bare.js").write_bytes(script + f"var release='{release}';".encode())
        (folder / "_static/extra.txt").write_text(release, encoding="utf-8")
        (folder / "book/other.html").write_text("<title>other</title>", encoding="utf-8")
        (folder / runtime.PAGE).write_text(PAGE.format(release=release, root="../"), "utf-8")
        package = {
            "epinb/__init__.py": b"",
            "epinb/workbench/__init__.py": b"",
            "epinb/workbench/page.py": STAND_IN.replace(b"as ordered", release.encode()),
        }
        contents = real | {"epinb": packing.compiled(f"release_{release}", package)}
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(runtime, "pack", lambda: contents)
            runtime.attach(folder)
        return folder

    return write


class Visit:
    """A reader with one browser profile, at a site of their own."""

    def __init__(self, site, page):
        self.site, self.page = site, page

    def open(self, path="book/workbench.html"):
        self.site.requests.clear()
        self.page.goto("about:blank")
        self.page.goto(self.site.root + path)
        return self.settled()

    def settled(self):
        self.page.wait_for_function("['ready', 'failed'].includes(python.state.phase)")
        return self.page.evaluate("states.at(-1)")

    def retry(self):
        self.page.evaluate("python.retry()")
        return self.settled()

    def await_copy(self):
        self.page.wait_for_function("python.state.offline")

    def ask(self, *request):
        return self.page.evaluate("request => ask(request)", list(request))

    def releases(self):
        """Return the release of the page, of its script, of a linked file and of its Python."""
        extra = self.page.evaluate("fetch('../_static/extra.txt').then(file => file.text())")
        python = self.ask("raise")["detail"].split()[-1]
        return {self.page.title(), self.page.evaluate("release"), extra, python}

    def downloaded(self):
        names = [Path(path).name for path, _ in self.site.requests if path.endswith(".bin")]
        return [name.partition("-")[0] for name in names]

    def in_store(self, action):
        """Return what a request to the table `files` gives."""
        return self.page.evaluate(
            f"""async () => {{
                const result = (request) => new Promise((resolve) => {{
                    request.onsuccess = () => resolve(request.result);
                }});
                const database = await result(indexedDB.open("epinb-python"));
                const files = database.transaction("files", "readwrite").objectStore("files");
                return result(files.{action});
            }}"""
        )

    def spoil(self, role):
        (name,) = (name for name in self.in_store("getAllKeys()") if name.startswith(role))
        self.in_store(f"put(new Blob(['rubbish']), {json.dumps(name)})")


@contextmanager
def visiting(browser, folder):
    with serve(folder) as site, watched_page(browser, site.root) as page:
        yield Visit(site, page)


@pytest.fixture
def visit(browser, build, tmp_path):
    with visiting(browser, build(tmp_path / "site")) as fresh:
        yield fresh


class TestQuestions:
    @pytest.fixture(scope="class")
    @classmethod
    def running(cls, browser, build, tmp_path_factory):
        with visiting(browser, build(tmp_path_factory.mktemp("site"))) as visit:
            visit.open()
            visit.await_copy()
            visit.site.is_off = True  # No restart below may need the site.
            yield visit

    def test_the_progress_counts_the_bytes_that_are_sent(self, running):
        size = sum(file.stat().st_size for file in english_files(running.site.folder))
        states = running.page.evaluate("states.filter(state => state.phase == 'downloading')")
        loaded = [state["loaded"] for state in states]
        assert {state["total"] for state in states} == {size}
        assert loaded == sorted(loaded) and (loaded[0], loaded[-1]) == (0, size)
        assert states[0]["said"] == f"Downloading Python: 0.0 of {size / 1e6:.1f} MB."

    def test_any_text_arrives_as_it_was_sent(self, running):
        parts = ["β\u2028'\"\\ </script> 🦠", None, 0, {"a": [1.5]}, ""]
        assert running.ask("say", *parts) == {"outcome": "done", "parts": parts}

    def test_questions_are_answered_in_order_and_only_the_last_of_a_topic(self, running):
        answers = running.page.evaluate(
            """Promise.all([
                ask(["say", 1], { topic: "model" }), ask(["say", 2]), ask(["say", 3]),
                ask(["say", 4], { topic: "check" }), ask(["say", 5], { topic: "model" }),
            ])"""
        )
        assert [answer["parts"] for answer in answers] == [[], [2], [3], [4], [5]]
        assert [answer["outcome"] for answer in answers] == ["replaced", *["done"] * 4]

    @pytest.mark.parametrize(("order", "part"), [("chatter", "more"), ("hang", "hanging")])
    def test_a_running_question_is_replaced(self, running, order, part):
        old, new = running.page.evaluate(
            """async (order) => {
                let next;
                const replace = () => { next = ask(["history"], { topic: "model" }); };
                const afterPart = order == "hang" ? () => setTimeout(replace, 50) : replace;
                const old = ask([order], { topic: "model" }, afterPart);
                await old;
                const answer = await next;
                return [await old, answer];
            }""",
            order,
        )
        assert old == {"outcome": "replaced", "parts": [part]}
        # Between two parts the worker is kept. Within one it must be ended.
        assert (order in new["parts"][0]) == (order == "chatter")

    def test_work_that_never_ends_is_stopped_with_all_that_waits(self, running):
        answers = running.page.evaluate(
            """Promise.all([
                ask(["hang"], {}, () => setTimeout(() => python.stop(), 50)), ask(["say", 1]),
            ])"""
        )
        assert answers == [
            {"outcome": "stopped", "parts": ["hanging"]},
            {"outcome": "stopped", "parts": []},
        ]
        assert running.ask("history")["parts"] == [["history"]]

    @pytest.mark.parametrize(
        ("order", "detail"),
        [
            ("raise", "ValueError"),
            ("overflow", "stack"),
            ("hoard", "MemoryError"),
            ("exit", "Exit"),
        ],
    )
    def test_python_recovers_from_a_crash(self, running, order, detail):
        crashed, after = running.page.evaluate(
            "order => Promise.all([ask([order]), ask(['history'])])", order
        )
        assert crashed["outcome"] == "crashed" and detail in crashed["detail"]
        assert after == {"outcome": "done", "parts": [["history"]]}
        assert running.settled()["phase"] == "ready"


def test_a_later_visit_needs_no_network_and_other_pages_are_left_alone(visit):
    visit.open()
    visit.await_copy()
    first = visit.ask("import")
    visit.page.goto(f"{visit.site.root}book/other.html")
    assert visit.page.evaluate("navigator.serviceWorker.controller") is None

    visit.site.is_off = True
    assert visit.open("book/workbench.html?from=chat#model")["phase"] == "ready"
    assert visit.ask("import") == first  # from the snapshot
    assert visit.downloaded() == []
    assert "downloading" not in visit.page.evaluate("states.map(state => state.phase)")

    # What was stored may be damaged. The snapshot is made again, and a file is fetched again.
    visit.spoil("snapshot")
    assert visit.open()["phase"] == "ready"
    assert visit.ask("import")["parts"] not in ([], first["parts"])
    visit.await_copy()
    visit.spoil("standard")
    assert visit.open()["reason"] == "download"
    visit.site.is_off = False
    assert visit.retry()["phase"] == "ready"
    assert visit.downloaded() == ["standard"]


def test_a_new_release_replaces_the_old_one_whole_or_not_at_all(visit, build):
    visit.open()
    visit.await_copy()
    build(visit.site.folder, "two")

    visit.site.alter = lambda name, body: b"" if name.endswith(".bin") else body
    assert visit.open()["reason"] == "download"
    visit.site.is_off = True
    visit.open()
    assert visit.releases() == {"one"}

    del visit.site.alter
    visit.site.is_off = False
    visit.open()
    visit.await_copy()
    assert visit.downloaded() == ["epinb"]
    visit.site.is_off = True
    visit.open()
    assert visit.releases() == {"two"}
    assert len(visit.page.evaluate("caches.keys()")) == 1
    stored = [name for name in visit.in_store("getAllKeys()") if not name.startswith("snapshot")]
    assert sorted(stored) == sorted(file.name for file in english_files(visit.site.folder))
    assert visit.in_store("count()") == len(stored) + 1


def test_a_silent_site_gives_the_copy_and_a_reload_the_update(visit, build):
    visit.open()
    visit.await_copy()
    build(visit.site.folder, "two")
    may_answer = threading.Event()
    visit.site.alter = lambda name, body: may_answer.wait(120) and body
    visit.page.goto("about:blank")
    visit.page.goto(f"{visit.site.root}book/workbench.html")
    may_answer.set()
    visit.page.wait_for_function("python.state.update")
    assert visit.ask("raise")["detail"].split()[-1] == visit.page.title() == "one"
    visit.page.reload()
    assert visit.releases() == {"two"}


def test_an_old_page_from_the_browsers_cache_asks_for_a_reload(visit, build):
    visit.site.cache_control = "max-age=600"  # as on GitHub Pages
    visit.page.goto(f"{visit.site.root}book/other.html")
    visit.page.evaluate("fetch('workbench.html').then(response => response.text())")
    build(visit.site.folder, "two")
    visit.page.goto(f"{visit.site.root}book/workbench.html")
    assert (visit.page.title(), visit.page.evaluate("release")) == ("one", "two")
    assert visit.settled()["reason"] == "outdated"
    assert visit.ask("say", 1) == {"outcome": "unavailable", "parts": []}
    visit.page.reload()
    assert visit.releases() == {"two"}


def test_another_edition_shares_the_runtime(visit):
    other = visit.site.folder / "id" / runtime.PAGE
    other.parent.mkdir(parents=True)
    other.write_text(PAGE.format(release="one", root="../../"), encoding="utf-8")
    files = (visit.site.folder / runtime.FOLDER).glob("*.bin")
    runtime.link(other, {file.name.partition("-")[0]: file for file in files})
    for path in ("book/workbench.html", "id/book/workbench.html"):
        visit.open(path)
        visit.await_copy()
    assert visit.downloaded() == []
    visit.site.is_off = True
    assert visit.open()["phase"] == "ready"


@pytest.mark.parametrize("has_ranges", [True, False])
def test_a_download_that_is_cut_is_taken_up_again(visit, has_ranges):
    has_arrived = threading.Event()

    def send(name, body, write):
        if name.startswith("worker") and not has_arrived.is_set():
            write(body[:100_000])
            has_arrived.wait(120)
        else:
            write(body)

    visit.site.has_ranges, visit.site.send = has_ranges, send
    visit.page.goto(f"{visit.site.root}book/workbench.html")
    visit.page.wait_for_function("python.state.loaded == 100000")
    has_arrived.set()
    assert visit.settled()["phase"] == "ready"
    ranges = [asked for path, asked in visit.site.requests if "/worker" in path]
    assert ranges == [None, "bytes=100000-"]


@pytest.mark.parametrize(
    "spoil",
    [lambda body: b"<h1>Log in to the hotel's network</h1>", lambda body: body[:-9] + bytes(9)],
    ids=["another page", "wrong bytes"],
)
def test_a_bad_download_is_refused_and_a_question_waits_for_the_retry(visit, spoil):
    visit.site.cache_control = "max-age=600"
    visit.site.alter = lambda name, body: spoil(body) if name.startswith("epinb") else body
    state = visit.open()
    assert (state["reason"], state["canRetry"]) == ("download", True)
    visit.page.evaluate("void (window.waiting = ask(['say', 1]))")
    del visit.site.alter
    visit.site.requests.clear()
    assert visit.retry()["phase"] == "ready"
    assert visit.page.evaluate("waiting") == {"outcome": "done", "parts": [1]}
    assert visit.downloaded() == ["epinb"]


def test_a_worker_that_never_answers_is_given_up(visit):
    visit.page.clock.install()
    visit.page.add_init_script("Worker.prototype.postMessage = () => { window.isMute = true }")
    visit.page.goto(f"{visit.site.root}book/workbench.html")
    visit.page.wait_for_function("window.isMute")
    visit.page.clock.fast_forward("03:00")
    state = visit.settled()
    assert (state["reason"], state["canRetry"]) == ("start", True)


def test_a_server_with_wrong_types_will_do(visit):
    visit.site.type_of = lambda name: "text/html" if name.endswith(".html") else "text/plain"
    assert visit.open()["phase"] == "ready"


def test_plain_http_on_a_local_network_downloads_python_once(visit):
    # Only a secure address has these, and to a browser this computer's own is secure.
    visit.page.add_init_script(
        "delete Navigator.prototype.serviceWorker; delete window.caches;"
        "delete Crypto.prototype.subtle;"
    )
    visit.open()
    state = visit.open()
    assert (state["phase"], state["offline"], visit.downloaded()) == ("ready", False, [])


def test_a_browser_that_stores_nothing_still_restarts_with_no_network(visit):
    visit.page.add_init_script("indexedDB.open = () => { throw new Error('denied') }")
    assert visit.open()["phase"] == "ready"
    first = visit.ask("import")
    visit.site.is_off = True
    assert visit.ask("raise")["outcome"] == "crashed"
    assert visit.ask("import") == first and first["parts"]
    assert not visit.settled()["offline"]


@pytest.mark.parametrize(
    "lack",
    [
        "delete window.WebAssembly",
        "delete window.Worker",
        "delete window.DecompressionStream",
        "window.Worker = class extends Worker { constructor(address) { super(address) } }",
    ],
    ids=["WebAssembly", "workers", "gzip", "module workers"],
)
def test_an_old_browser_is_told_so_before_anything_is_downloaded(visit, lack):
    visit.page.add_init_script(lack)
    state = visit.open()
    assert state["reason"] == "browser" and "recent Chrome" in state["said"]
    assert visit.downloaded() == []
    assert visit.ask("say", 1)["outcome"] == "unavailable"


def test_a_page_opened_as_a_file_says_how_to_serve_it(browser, build, tmp_path):
    with offline_page(browser, build(tmp_path / "site") / runtime.PAGE) as page:
        assert "python -m http.server" in Visit(None, page).settled()["said"]


def test_a_build_without_the_runtime_goes_on_and_the_page_says_so(visit, monkeypatch, capsys):
    monkeypatch.setattr(runtime.sources, "PYODIDE", visit.site.folder / "missing")
    monkeypatch.delenv("CI", raising=False)
    runtime.attach(visit.site.folder)
    assert "has no Python" in capsys.readouterr().err
    assert "make book" in visit.open()["said"]

    monkeypatch.setenv("CI", "true")
    with pytest.raises(SystemExit, match="has no Python"):
        runtime.attach(visit.site.folder)
