/** @file R0 by the next-generation method of van den Driessche and Watmough (2002). */
import { sum } from "./arrays.js";
import { baseline } from "./baseline.js";
import { Failure, later, NO_FINITE_RATE } from "./failure.js";
import { onDiagonal, transposedQuotient } from "./linear.js";
import { isStable, logSpectralRadius } from "./spectrum.js";

export const NO_EXIT = later("nobody leaves some infected compartment");
const ROUNDING = 1e-12; // An entry may be this far on the wrong side of zero.

/** F and V at the state x. It throws a Failure if they lack the signs that the method needs. */
export function generationMatrices({ model, p }, x) {
  const k = model.infected.length;
  const entries = model.generationAt(0, x, p);
  if (!Number.isFinite(sum(entries))) throw new Failure(NO_FINITE_RATE);

  const F = entries.slice(0, k * k);
  const V = entries.slice(k * k);
  const negativeInfection = F.some((entry) => entry < -ROUNDING);
  const negativeTransfer = V.some((entry, place) => !onDiagonal(place, k) && entry > ROUNDING);
  if (negativeInfection || negativeTransfer) throw new Failure("a flow is negative");
  return { F, V };
}

/** The spectral radius of F V⁻¹, as `value`, in the population that `start` leads to. */
export function basicNumber(scenario, start) {
  const k = scenario.model.infected.length;
  const { x, trend } = baseline(scenario, start);
  const { F, V } = generationMatrices(scenario, x);
  const withoutNewCases = V.map((entry) => -entry);
  if (!isStable(withoutNewCases, k)) throw new Failure(NO_EXIT);
  return { value: Math.exp(logSpectralRadius(transposedQuotient(V, F, k), k)), trend };
}
