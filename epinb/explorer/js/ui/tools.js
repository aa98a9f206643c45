/** @file The buttons that act on the plot. */

import { csv } from "./csv.js";
import { box, button, element, showPressed } from "./dom.js";
import { tr } from "./language.js";
import { MAX_PINS } from "./state.js";

const DOWNLOAD_TIME = 10_000; // milliseconds for which the browser may read the file

/** @returns {import("./explorer.js").Part} */
export function tools(explorer) {
  const { spec } = explorer;

  function pinCurrent() {
    explorer.flush();
    if (!explorer.current.run) return;
    const { pins, setting } = explorer.state;
    explorer.update({ pins: [...pins, setting].slice(-MAX_PINS) });
  }

  function downloadCsv() {
    explorer.flush();
    const text = csv(spec, explorer.scene.drawn);
    const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    element("a", { href, download: `${tr(spec, "explorer")}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
  }

  const axis = button(
    () => explorer.update({ log: !explorer.state.log }),
    tr(spec, "Logarithmic axis"),
  );
  const pin = button(pinCurrent, tr(spec, "Pin curves"));
  const unpin = button(() => explorer.update({ pins: [] }), tr(spec, "Unpin"));
  const download = button(downloadCsv, tr(spec, "Download CSV"));

  function show({ log, pins }) {
    showPressed(axis, log);
    unpin.hidden = !pins.length;
  }
  return { node: box("tools", axis, pin, unpin, download), show };
}
