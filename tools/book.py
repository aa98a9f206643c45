"""Run every notebook and build the site, with warnings as errors: `python -m tools.book`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tools.notebooks import BUILD, ROOT


def build(output: Path = ROOT, source: Path = ROOT, *, stored_outputs: bool = False) -> Path:
    """Build the book from nothing under `output`/_build, and return the folder of its pages."""
    for stale in ("html", ".doctrees", "jupyter_execute"):
        shutil.rmtree(output / "_build" / stale, ignore_errors=True)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    options = ["--path-output", str(output), "-W", "--keep-going", "-q"]
    environment = os.environ | ({"EPINB_STORED_OUTPUTS": "1"} if stored_outputs else {})
    if subprocess.run([*command, str(source), *options], cwd=source, env=environment).returncode:
        raise SystemExit("the build failed: see the messages above")
    return output / "_build" / "html"


if __name__ == "__main__":
    build()
    print(f"Open {(BUILD / 'html' / 'index.html').as_uri()}")
    if (indonesian := BUILD / "html" / "id" / "index.html").exists():
        print(f"The Indonesian edition is {indonesian.as_uri()}")
