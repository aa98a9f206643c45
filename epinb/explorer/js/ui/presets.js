/** @file The buttons for the presets, and for Reset. */

import { box, button, showPressed } from "./dom.js";
import { tr, worded } from "./language.js";
import { isSameSetting } from "./state.js";

/** @returns {import("./explorer.js").Part} */
export function presets(explorer) {
  const { spec } = explorer;
  const buttons = spec.presets.map(({ name, values, duration }) =>
    button(() => explorer.set({ values, duration }), worded(spec, name)),
  );
  const reset = button(() => explorer.reset(), tr(spec, "Reset"));

  function show({ setting }) {
    spec.presets.forEach((preset, k) => {
      showPressed(buttons[k], isSameSetting(setting, preset));
    });
  }
  return { node: box("presets", ...buttons, reset), show };
}
