"""Build the explorer's bundle with esbuild: `python -m tools.bundle`.

The bundle is committed, so that installing epinb needs no Node. Notebooks store a copy of it, so
run `make refresh` afterwards.
"""

import tempfile
from pathlib import Path

from tools import node

SOURCES = node.ROOT / "epinb" / "explorer" / "js"
BUNDLE = SOURCES / "dist"

# Every stored explorer carries the script, and must stay under 60 kB. So these fields get short
# names, as variables do. None may be read from the browser's objects, the spec or a link, or by a
# name in quotes, as a sentence's placeholder is.
INNER_FIELDS = """
    after always applyPulse bend blocked bottom branchPoints budget caption choices column
    compartment converged coordinates culprit cursor cuts decimal doublesBack draw drawn equation
    fraction gross group growth inferred integrate isCurrent keepLinear label labels lastLength laws
    legEnd levels logarithmic logAt logs logsAt longestStep magnitudes moveCursor next nextSlope
    node notice others outside overlays pattern perClass period pin probe pulse requestDrawing
    residual right scaledAt scenario scene seeds setting share shift slope slopes stages
    stepCount stepper steps stiff terms thorough top ticks toX toY trend uninfected update wanted
    weights widen work xTicks yTicks
"""

# A page gets a classic script, since a module cannot be loaded from a file. anywidget wants one.
# The scripts of one page hand states to each other, so all must shorten a field to the same name.
BUILD = """
import { join } from "node:path";
import { build } from "esbuild";
const [sources, folder, fields] = process.argv.slice(1);
const mangleProps = new RegExp(`^(${fields})$`);
const inject = [`${sources}/short-math.js`];
const usual = { bundle: true, minify: true, charset: "utf8", target: "es2022" };
const standIn = ({ resolveDir, path }) => ({ path: join(resolveDir, path, "../no-extras.js") });
const noExtras = { name: "lean", setup: (b) => b.onResolve({ filter: /[/]extras.js$/ }, standIn) };
let mangleCache = {};
for (const [source, result, options] of [
  ["page.js", "explorer.js", { format: "iife", inject, mangleProps }],
  ["page.js", "lean.js", { format: "iife", inject, mangleProps, plugins: [noExtras] }],
  ["widget.js", "widget.js", { format: "esm" }],
  ["embedded.js", "embedded.js", { format: "esm" }],
  ["colab.js", "colab.js", { format: "iife" }],
  ["explorer.css", "explorer.css", {}],
]) {
  const files = { entryPoints: [`${sources}/ui/${source}`], outfile: `${folder}/${result}` };
  ({ mangleCache } = await build({ ...usual, ...files, ...options, mangleCache }));
}
"""


def build(folder: Path = BUNDLE) -> None:
    """Write the bundle's files into a folder."""
    node.install()
    node.run(
        "--input-type=module", "--eval", BUILD, SOURCES, folder, "|".join(INNER_FIELDS.split())
    )


def is_fresh() -> bool:
    """Return whether the committed bundle is what the sources give."""
    with tempfile.TemporaryDirectory() as folder:
        build(Path(folder))
        return _contents(Path(folder)) == _contents(BUNDLE)


def _contents(folder: Path) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in folder.iterdir()}


if __name__ == "__main__":
    build()
