/** @file The figure of the equilibria against one parameter. */

import { largest } from "../numerics/arrays.js";
import { equilibriumMark, onAxis, titleOf } from "./figure.js";
import { tr } from "./language.js";

const UNSTABLE_DASHES = [3, 2.5];
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

/**
 * @param {import("./scene.js").Scene} scene
 * @returns {import("./figure.js").Figure}
 */
export function bifurcationFigure(spec, { current, branchPoints }) {
  const slider = spec.sliders.find((each) => each.name === spec.view.x);
  const { log } = slider;
  const j = spec.model.compartments.indexOf(spec.view.y);
  const compartment = spec.compartments[j];

  const stretches = splitWherePatternChanges(branchPoints);
  const lines = stretches.flatMap((points) => branchLines(points, j, compartment.colour, log));
  const name = `${spec.r0Name.replace(/_(\d)$/, (_, digit) => SUBSCRIPTS[digit])} = 1`;
  const rules = thresholds(branchPoints).map((value) => ({ x: onAxis(value, log), name }));

  const here = onAxis(current.setting.values[slider.name], log);
  const marks = current.states.map(({ x, stable }) => equilibriumMark(here, x[j], stable));
  const heights = [...lines.flatMap((line) => line.ys), ...marks.map((mark) => mark.y)];
  const [low, high] = [onAxis(slider.low, log), onAxis(slider.high, log)];
  return {
    x: { low, high, log, title: titleOf(slider) },
    y: { low: 0, high: largest(heights), widen: true, title: titleOf(compartment) },
    lines,
    marks,
    rules,
    caption: tr(spec, "Equilibria found: ─●─ stable, - -○- - unstable"),
  };
}

function splitWherePatternChanges(points) {
  const stretches = [];
  points.forEach((point, k) => {
    if (point.pattern !== points[k - 1]?.pattern) stretches.push([]);
    stretches.at(-1).push(point);
  });
  return stretches;
}

/** Along one stretch, the m-th equilibrium of every point lies on the same branch. */
function branchLines(points, j, colour, log) {
  return points[0].states.map(({ stable }, m) => ({
    name: stable ? "stable" : "unstable",
    xs: points.map((point) => onAxis(point.value, log)),
    ys: points.map((point) => point.states[m].x[j]),
    colour,
    dashes: stable ? [] : UNSTABLE_DASHES,
  }));
}

/** The values at which the disease-free state gains or loses its stability. */
function thresholds(points) {
  const diseaseFree = points.map((point) => point.states.find((state) => !state.endemic));
  const changes = (_, k) => {
    const [before, after] = [diseaseFree[k - 1], diseaseFree[k]];
    return before && after && before.stable !== after.stable;
  };
  return points.filter(changes).map((point) => point.value);
}
