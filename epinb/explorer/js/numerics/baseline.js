/**
 * @file The population without infection into which R0 brings its first case.
 *
 * As a rule that is the disease-free equilibrium. Where births and deaths differ there is none,
 * but the shares may settle. See epinb/algebra/baseline.py.
 */
import { range, sum } from "./arrays.js";
import { diseaseFreeState, lawsWithoutInfection } from "./disease-free.js";
import { Failure, later } from "./failure.js";
import { onDiagonal } from "./linear.js";
import { netFlow } from "./model.js";
import { fastestRate, square } from "./spectrum.js";
import { isStableAt } from "./stability.js";

const SQUARINGS = 40; // They carry the shares over 2⁴⁰ small steps.
const IN_STEP = 1e-8; // of the fastest change: how nearly all compartments must then grow alike
const NEVER_SETTLES = later("no settled population without infection was found");

/** @returns {{x: number[], trend?: number}} `trend` is its rate of growth, if it has one. */
export function baseline(scenario, start) {
  const { infected, proportional } = scenario.model;
  const laws = lawsWithoutInfection(scenario);
  const x = diseaseFreeState(scenario, start, laws);
  const hasEmptied = x && start.some((count, i) => count && !x[i]);
  // A population that grows for ever has an equilibrium too, with nobody in it.
  const isFalse = hasEmptied && !(sum(x) && isStableAt(scenario, x, laws, infected));
  if (x && !isFalse) return { x };
  if (!proportional) throw new Failure(NEVER_SETTLES);
  return stableShares(scenario, start);
}

/** The start after very many small steps of dx/dt = J x, brought back to its own size. */
export function stableShares(scenario, start) {
  const { n, infected, jacobianAt } = scenario.model;
  const isHealthy = (i) => !infected.includes(i);
  const amongHealthy = (place) => isHealthy(place % n) && isHealthy(Math.floor(place / n));
  const J = jacobianAt(0, start, scenario.p).map((entry, k) => (amongHealthy(k) ? entry : 0));
  const fastest = fastestRate(J, n);

  const smallStep = (entry, k) => amongHealthy(k) * onDiagonal(k, n) + entry / (2 * fastest);
  let carrier = J.map(smallStep);
  for (let round = 0; round < SQUARINGS; round++) {
    carrier = scaledTo(1, square(carrier, n, []));
  }
  const carried = range(n).map((i) => sum(start.map((count, j) => carrier[i * n + j] * count)));

  const size = sum(start);
  const x = scaledTo(size, carried);
  const slopes = netFlow(scenario, x);
  const trend = sum(slopes) / size;
  const isInStep = (slope, i) => Math.abs(slope - trend * x[i]) <= IN_STEP * fastest * size;
  if (!slopes.every(isInStep)) throw new Failure(NEVER_SETTLES);
  return { x, trend };
}

function scaledTo(total, list) {
  const factor = total / sum(list);
  return list.map((entry) => entry * factor);
}
