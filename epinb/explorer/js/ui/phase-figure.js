/** @file The figure of one compartment against another. */

import { largest } from "../numerics/arrays.js";
import { equilibriumMark, THIN, titleOf } from "./figure.js";
import { tr } from "./language.js";

/**
 * @param {import("./scene.js").Scene} scene
 * @returns {import("./figure.js").Figure}
 */
export function phaseFigure(spec, { current, drawn }) {
  const names = [spec.view.x, spec.view.y];
  const [i, j] = names.map((name) => spec.model.compartments.indexOf(name));
  const { colour } = spec.compartments[j];

  const having = drawn.filter((result) => names.every((name) => result.curves.has(name)));
  const lines = having.map((result) => {
    const [xs, ys] = names.map((name) => result.curves.get(name).map((log) => Math.exp(log)));
    const { name, pin } = result;
    return { name, xs, ys, colour: result.colour ?? colour, width: THIN, pin };
  });

  const { start } = current.scenario;
  const states = current.states.filter(({ x }) => !Number.isNaN(x[i] + x[j])); // A counter has none.
  const marks = states.map(({ x, stable }) => equilibriumMark(x[i], x[j], stable));
  marks.push({ x: start[i], y: start[j], shape: "square", colour });

  const right = [...lines.map((line) => largest(line.xs)), ...marks.map((mark) => mark.x)];
  const top = [...lines.map((line) => largest(line.ys)), ...marks.map((mark) => mark.y)];
  return {
    x: { low: 0, high: largest(right), widen: true, title: titleOf(spec.compartments[i]) },
    y: { low: 0, high: largest(top), widen: true, title: titleOf(spec.compartments[j]) },
    lines,
    marks,
    rules: [],
    labels: lines.filter((line) => line.pin).map(labelAtTop),
    doublesBack: true,
    caption: states.length
      ? tr(spec, "■ start; equilibria found: ● stable, ○ unstable")
      : tr(spec, "■ start"),
  };
}

function labelAtTop({ xs, ys, pin }) {
  const y = largest(ys);
  return { x: xs[ys.indexOf(y)], y, text: String(pin) };
}
