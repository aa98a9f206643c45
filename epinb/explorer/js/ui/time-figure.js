/** @file The figure of the compartments against time. */

import { dashesOf, onAxis, THIN } from "./figure.js";
import { localized, tr, worded } from "./language.js";
import { numeral } from "./numerals.js";
import { pinLabels } from "./pin-labels.js";

/** Of the run: a compartment that starts empty plunges off a logarithmic axis before this. */
export const FIRST_INSTANTS = 1e-3;
const FAR_ABOVE = 4; // A rule this many times as high as the curves would flatten them.

/**
 * @param {import("./scene.js").Scene} scene
 * @param {import("./state.js").State} state
 * @returns {import("./figure.js").Figure}
 */
export function timeFigure(spec, { current, drawn, levels }, { shown, log }) {
  const end = Math.max(...[current, ...drawn].map((result) => result.scenario.duration));
  const visible = spec.compartments.filter((compartment) => shown.includes(compartment.name));
  const lines = visible.flatMap((compartment) => linesOf(compartment, drawn, log));
  const marks = visible.flatMap((compartment) => equilibriumArrow(compartment, current, end, log));

  const y = { low: log ? Infinity : 0, high: -Infinity, log, widen: true, title: spec.titles.size };
  for (const line of lines) includeLine(y, line, end);
  for (const mark of marks) include(y, mark.y);
  const rules = levels
    .map((level) => ruleAt(spec, level, y))
    .filter((rule) => Number.isFinite(rule.y));
  for (const rule of rules) {
    if (!rule.outside) include(y, rule.y);
  }
  const x = { low: 0, high: end, title: spec.titles.time };
  return { x, y, lines, marks, rules, labels: pinLabels(lines, y) };
}

function linesOf(compartment, results, log) {
  const having = results.filter((result) => result.curves.has(compartment.name));
  return having.map(({ name, scenario, times, curves, colour, pin }) => {
    const logs = curves.get(compartment.name);
    return {
      name: `${name} ${compartment.name}`,
      xs: times,
      ys: log ? logs.map((value) => value / Math.LN10) : logs.map((value) => Math.exp(value)),
      colour: colour ?? compartment.colour,
      dashes: dashesOf(compartment, scenario.model),
      width: colour && THIN, // Only a comparison has a colour of its own.
      pin,
      compartment,
      isCurrent: !pin && !colour,
    };
  });
}

/** A list of the one arrow at the right edge, or of none if it has no place on the axis. */
function equilibriumArrow({ name, colour }, { scenario, target }, end, log) {
  const y = onAxis(target?.x[scenario.model.compartments.indexOf(name)], log);
  return Number.isFinite(y) ? [{ shape: "arrow", x: end, y, colour }] : [];
}

function ruleAt(spec, { name, value }, { high, log }) {
  const outside = !log && (value > FAR_ABOVE * high || value < 0);
  const line = `${worded(spec, name)}: ${localized(spec, numeral(value))}`;
  const label = outside ? tr(spec, "{line} (off the plot)", { line }) : line;
  return { name: label, y: onAxis(value, log), outside };
}

export function include(axis, value) {
  if (value > axis.high) axis.high = value;
  if (value < axis.low && value > -Infinity) axis.low = value;
}

function includeLine(axis, { xs, ys }, end) {
  const from = ys[0] === -Infinity ? FIRST_INSTANTS * end : 0;
  for (let k = 0; k < ys.length; k++) {
    if (xs[k] >= from) include(axis, ys[k]);
  }
}
