/** @file Reading values off the time plot, with a pointer, a tap or the arrow keys. */

import { clamp } from "../numerics/arrays.js";
import { box, element, spokenBox, swatch, symbol } from "./dom.js";
import { dashesOf } from "./figure.js";
import { localized, tr, worded } from "./language.js";
import { numeral, numeralFromLog } from "./numerals.js";

const KEY_MOVES = { ArrowLeft: -0.01, ArrowRight: 0.01, Home: -1, End: 1 }; // shares of the axis

/** The time plot's `svg`, which listens to the reader, and the two nodes that lie over it. */
export function readout(explorer) {
  const { spec } = explorer;
  const line = box("cursor");
  const tip = spokenBox("tip");
  let frame; // of the latest drawing

  function followPointer(event) {
    if (!frame) return;
    const x = event.clientX - svg.getBoundingClientRect().left;
    explorer.moveCursor(clamp((x - frame.left) / (frame.right - frame.left), 0, 1));
  }

  function followKey(event) {
    const move = KEY_MOVES[event.key];
    if (!move) return;
    event.preventDefault();
    explorer.moveCursor(clamp((explorer.state.cursor ?? 0) + move, 0, 1));
  }

  const svg = element("svg", {
    role: "img",
    tabindex: 0,
    "aria-label": tr(spec, "Time course. The arrow keys read off values."),
    onpointermove: followPointer,
    onpointerdown: followPointer,
    onkeydown: followKey,
    onblur: () => explorer.moveCursor(null),
    onpointerleave(event) {
      if (event.pointerType !== "touch") explorer.moveCursor(null); // A tap's values stay.
    },
  });

  /** Show the values at the state's cursor. `newFrame` comes with each new drawing. */
  function show({ cursor, shown }, newFrame = frame) {
    frame = newFrame;
    const isHidden = cursor === null || !frame;
    line.hidden = isHidden;
    tip.hidden = isHidden;
    tip.replaceChildren();
    if (isHidden) return;

    const time = cursor * explorer.figures[0].x.high;
    const compartments = spec.compartments.filter(({ name }) => shown.includes(name));
    const results = explorer.scene.drawn.filter((result) => !result.pin).reverse();
    const rows = results.flatMap((result) => valueRows(spec, result, compartments, time));
    tip.append(box("row", `t = ${localized(spec, numeral(time))}`), ...rows);

    const { left, top, bottom, toX } = frame;
    line.style.cssText = `left:${toX(time)}px;top:${top}px;height:${bottom - top}px`;
    tip.style.cssText = cursor > 0.5 ? `left:${left + 6}px` : "right:20px"; // the far side
  }
  return { svg, overlays: [line, tip], show };
}

function valueRows(spec, { name, colour, run, scenario }, compartments, time) {
  if (time > scenario.duration) return [];
  const { model } = scenario;
  const logs = run.logsAt(time);
  const present = compartments.filter((x) => model.compartments.includes(x.name));
  return present.map((x) => {
    const look = { colour: colour ?? x.colour, dashes: dashesOf(x, model) };
    const value = localized(spec, numeralFromLog(logs[model.compartments.indexOf(x.name)]));
    const whose = colour ? worded(spec, name) : "";
    return box("row", swatch(look), symbol(x.symbol), whose, element("b", {}, value));
  });
}
