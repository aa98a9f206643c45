/** @file The legend, whose entries hide and show curves. */

import { box, button, element, showPressed, swatch, symbol } from "./dom.js";
import { dashesOf } from "./figure.js";
import { localized, worded } from "./language.js";
import { r0Numeral } from "./numerals.js";
import { toggled } from "./state.js";

const RULE_LOOK = { colour: "currentColor", dashes: [2, 3], width: 1 };

/** @returns {import("./explorer.js").Part} */
export function legend(explorer) {
  const { spec } = explorer;

  /** A button that takes `name` in and out of the state's `list`. */
  function entry(list, name, ...label) {
    const toggle = () => explorer.update({ [list]: toggled(explorer.state[list], name) });
    const node = button(toggle, ...label);
    if (!explorer.state[list].includes(name)) node.className = "ep-optional";
    return { list, name, node };
  }
  const compartments = spec.compartments.map((x) => {
    const look = { colour: x.colour, dashes: dashesOf(x, spec.model) };
    return entry("shown", x.name, swatch(look), symbol(x.symbol), x.meaning);
  });
  const numbers = spec.compare.map(() => element("b"));
  const comparisons = spec.compare.map((other, k) =>
    entry("compared", other.name, swatch(other), worded(spec, other.name), numbers[k]),
  );
  const entries = [...compartments, ...comparisons];
  const keyRow = (name) => box("row", swatch(RULE_LOOK), name);
  const key = box("key", ...spec.lines.names.map((name) => keyRow(worded(spec, name))));

  function show(state) {
    for (const { list, name, node } of entries) showPressed(node, state[list].includes(name));
  }

  function draw({ others }, [{ rules }]) {
    others.forEach(({ r0 }, k) => {
      numbers[k].replaceChildren(symbol("R"), ` = ${localized(spec, r0Numeral(r0))}`);
    });
    key.replaceChildren(...rules.map(({ name }) => keyRow(name)));
  }
  return { node: box("legend", ...entries.map(({ node }) => node), key), show, draw };
}
