/** @file The parts that are text: R0, the sentences, the line of Python and a notice. */

import { box, element, phrase, spokenBox, symbol } from "./dom.js";
import { localized } from "./language.js";
import { r0Numeral } from "./numerals.js";
import { pythonLine } from "./python.js";
import { intervalsNeeded } from "./resolution.js";
import { equilibriumSentence, r0Sentence } from "./sentences.js";

/** @returns {import("./explorer.js").Part} */
export function r0Badge({ spec }) {
  const number = element("b");
  const node = box("r0", symbol(spec.r0Name), " = ", number);
  function draw({ current: { r0 } }) {
    number.textContent = localized(spec, r0Numeral(r0));
    const side = r0.value > 1 ? "above" : "below";
    node.dataset.side = r0.problem ? "" : side;
  }
  return { node, draw };
}

/** @returns {import("./explorer.js").Part} */
export function words({ spec }) {
  const node = spokenBox("words");
  function draw({ current }) {
    const first = r0Sentence(spec, current);
    const second = equilibriumSentence(spec, current);
    node.replaceChildren(...phrase([...first, " ", ...second]));
  }
  return { node, draw };
}

/** @returns {import("./explorer.js").Part} */
export function python(explorer) {
  const node = element("code");
  function draw(_scene, [{ lines, y }]) {
    const own = lines.filter((line) => line.isCurrent);
    const intervals = intervalsNeeded(own, y);
    node.textContent = pythonLine(explorer.spec, explorer.state, intervals);
  }
  return { node, draw };
}

/** @returns {import("./explorer.js").Part} */
export function notice() {
  const node = element("div", { class: "ep-notice", role: "alert" });
  function show(state) {
    if (node.textContent !== state.notice) node.textContent = state.notice;
  }
  return { node, show };
}
