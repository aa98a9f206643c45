/** @file From a state to the results that it shows. Nothing is solved twice in a row. */

import { branches } from "../numerics/branches.js";
import { later } from "../numerics/failure.js";
import { compile, compileModel, makeScenario } from "../numerics/model.js";
import { solve, solveWithEquilibria } from "../numerics/solve.js";
import { valueAt } from "./slider-scale.js";
import { withValue } from "./state.js";

/**
 * Each result is one of numerics/solve.js, with a `name`. A comparison also has a `colour`, and
 * a pinned result its number, `pin`.
 * @typedef {object} Scene
 * @property {object} current
 * @property {object[]} others One for each comparison, whether it is drawn or not.
 * @property {object[]} wanted The pins, the visible comparisons, and last the current result.
 * @property {object[]} drawn Those of `wanted` that have a run.
 * @property {{name: string, value: number}[]} levels The horizontal lines.
 * @property {object[]} [branchPoints] For a bifurcation diagram.
 */

/** @returns {(state: import("./state.js").State) => Scene} */
export function sceneMaker(spec) {
  const model = compileModel(spec.model);
  const otherModels = spec.compare.map((other) => compileModel(other.model));
  const levelsAt = compile(spec.lines.code);

  const resultOf = remembering((setting) => {
    const scenario = makeScenario(model, setting.values, setting.duration);
    return { name: later("current"), setting, ...solveWithEquilibria(scenario) };
  });
  const comparisonsOf = remembering(({ values, duration }) =>
    spec.compare.map((other, k) => {
      const scenario = makeScenario(otherModels[k], { ...values, ...other.values }, duration);
      return { name: other.name, colour: other.colour, ...solve(scenario) };
    }),
  );
  const branchPointsOf = spec.view?.kind === "bifurcation" ? branchFinder(spec) : undefined;

  return ({ setting, compared, pins }) => {
    const current = resultOf(setting);
    const others = comparisonsOf(setting);
    const pinned = pins.map((pin, k) => ({
      ...resultOf(pin),
      name: `pinned ${k + 1}`,
      pin: k + 1,
    }));
    const wanted = [...pinned, ...others.filter(({ name }) => compared.includes(name)), current];
    const drawn = wanted.filter((result) => result.run);
    const heights = levelsAt(0, [], current.scenario.p);
    const levels = heights.map((value, k) => ({ name: spec.lines.names[k], value }));
    return { current, others, wanted, drawn, levels, branchPoints: branchPointsOf?.(current) };
  };
}

/** `work`, with each answer kept for as long as its setting is in use. */
function remembering(work) {
  const answers = new WeakMap();
  return (setting) => {
    if (!answers.has(setting)) answers.set(setting, work(setting));
    return answers.get(setting);
  };
}

/** The diagram's own slider moves only the mark on it, so the branches can then stay. */
function branchFinder(spec) {
  const slider = spec.sliders.find((each) => each.name === spec.view.x);
  const index = spec.model.parameters.indexOf(slider.name);
  let knownFor;
  let points;
  return ({ setting, scenario }) => {
    const otherValues = JSON.stringify(withValue(setting, slider.name, 0));
    if (otherValues !== knownFor) {
      points = branches(scenario, index, (share) => valueAt(slider, share));
      knownFor = otherValues;
    }
    return points;
  };
}
