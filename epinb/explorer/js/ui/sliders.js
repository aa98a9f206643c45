/** @file The sliders, each with a box to type in. */

import { clamp, rounded } from "../numerics/arrays.js";
import { box, button, element, symbol } from "./dom.js";
import { localized, sentence, tr } from "./language.js";
import { NOTCHES, shareOf, valueAtNotch } from "./slider-scale.js";
import { withValue } from "./state.js";
import { interpret } from "./typed-number.js";

const SHOWN_DIGITS = 8; // as many as the box has room for
const FEWER_DIGITS = 6; // in a hint, and where a minus or an exponent needs the room

/** @returns {import("./explorer.js").Part} */
export function sliders(explorer) {
  const rows = explorer.spec.sliders.map((slider) => {
    const move = (value) => explorer.set(withValue(explorer.state.setting, slider.name, value));
    return sliderRow(explorer.spec, slider, move);
  });
  let shownSetting;
  function show({ setting }) {
    if (setting === shownSetting) return; // Leave alone what the reader is typing.
    shownSetting = setting;
    for (const row of rows) row.show(setting.values);
  }
  return { node: box("sliders", ...rows.map((row) => row.node)), show };
}

function sliderRow(spec, slider, move) {
  const { low, high, meaning, unit } = slider;
  const name = `${slider.symbol} ${meaning}`.trim();
  const units = element("small", {}, unit && `· ${unit}`);
  const label = box("label", symbol(slider.symbol), ` ${meaning} `, units);
  const hint = element("div", { class: "ep-hint", role: "alert" });
  const bar = element("input", {
    type: "range",
    max: NOTCHES,
    "aria-label": name,
    oninput: () => move(valueAtNotch(slider, Number(bar.value))),
  });
  const field = element("input", {
    type: "text",
    inputmode: low < 0 ? "text" : "decimal", // A phone's keypad for decimals may have no minus.
    "aria-label": tr(spec, "{name}, exact value", { name }),
    onchange: readField,
  });
  const plainValue = box("value"); // A compact explorer has this instead of the field.

  function readField() {
    const { value, inferred, choices } = interpret(field.value, slider, spec);
    if (choices) {
      const [first, second] = choices.map((choice) =>
        button(() => answer(choice), localized(spec, choice)),
      );
      hint.replaceChildren(
        ...sentence(spec, "Do you mean {first} or {second}?", { first, second }),
      );
      return;
    }
    take(value);
    if (inferred)
      hint.textContent = tr(spec, "Read as {value}.", { value: localized(spec, value) });
  }

  function answer(value) {
    take(value);
    bar.focus({ preventScroll: true }); // The button that had the focus is gone.
  }

  function take(value) {
    if (value !== undefined) move(clamp(value, low, high));
    if (value >= low && value <= high) return;
    const [from, to] = [low, high].map((end) => localized(spec, rounded(end, FEWER_DIGITS)));
    hint.textContent = tr(spec, "Give a number from {from} to {to}.", { from, to });
  }

  function show(values) {
    const value = values[slider.name];
    bar.value = NOTCHES * shareOf(slider, value);
    // Below 1e-6, JavaScript writes an exponent.
    field.value = localized(spec, rounded(value, value < 1e-6 ? FEWER_DIGITS : SHOWN_DIGITS));
    bar.setAttribute("aria-valuetext", field.value);
    plainValue.textContent = field.value;
    hint.textContent = "";
  }

  const node = box("slider", label, field, plainValue, hint, bar);
  node.dataset.name = slider.name;
  return { node, show };
}
