/**
 * @file R0 and the orbit without infection, under pulses, seasons or both.
 *
 * The method is that of the explorer's floquet.js and orbit.js, on a period that knows the time.
 * A scenario's start must have nobody infected.
 */
import { range, sum, zeros } from "../../../../epinb/explorer/js/numerics/arrays.js";
import { conservationLaws } from "../../../../epinb/explorer/js/numerics/conservation.js";
import { Failure } from "../../../../epinb/explorer/js/numerics/failure.js";
import { divisorOfF, logMultiplier } from "../../../../epinb/explorer/js/numerics/floquet.js";
import { diseaseFreeOrbit } from "../../../../epinb/explorer/js/numerics/orbit.js";
import { logSpectralRadius } from "../../../../epinb/explorer/js/numerics/spectrum.js";
import { Period } from "./period.js";
import { firstDifference } from "./repetition.js";

const NO_INFECTION = 1e-15; // of the population: more than this is no rounding error
const UNCHANGED = 1e-7; // A period that multiplies something by so nearly one leaves it as it is.
const NUDGE = 1e-4; // of the population, for a central difference
const NO_WEIGHT = 1e-9; // what rounding leaves of a conserved sum that the others imply

/** The orbit's `state`, and R0 as its `value`, which is null if cases never leave. */
export function periodicNumber(scenario, { season }) {
  return onOrbit(scenario, season, (period, orbit) => ({ value: divisorOfF(period, orbit) }));
}

/** The orbit's `state`, its `period`, whether it `settles`, and its largest `logMultiplier`. */
export function periodicState(scenario, { season }) {
  return onOrbit(scenario, season, (period, orbit) => {
    const after = period.after(orbit);
    const settles = Math.abs(sum(after) - sum(orbit)) <= UNCHANGED * sum(orbit);
    const monodromy = withoutConservedSums(healthyMonodromy(period, orbit), scenario);
    const healthy = logSpectralRadius(monodromy, scenario.model.n);
    const logs = [Math.abs(healthy) < UNCHANGED ? 0 : healthy, logMultiplier(period, orbit, 1)];
    return { period: period.length, settles, logMultiplier: Math.max(...logs) };
  });
}

/** What `work` finds on the orbit, or else the `difference` that shows a season to be wrong. */
function onOrbit(scenario, season, work) {
  const period = new Period(scenario, season);
  const difference = season && firstDifference(scenario, period.length);
  if (difference) return { difference };
  const orbit = orbitOf(period);
  return { state: orbit.map((share) => share * scenario.size), ...work(period, orbit) };
}

/** The orbit just after a period, as shares of the start's size. */
function orbitOf(period) {
  const { model, start, size } = period.scenario;
  const first = period.after(start.map((count) => count / size));
  if (model.infected.some((i) => first[i] > NO_INFECTION * sum(first))) {
    throw new Failure("there is no infection-free orbit: infection is imported");
  }
  // A population that grows or shrinks in proportion has an orbit of its shares alone.
  const inShares = { scenario: period.scenario, after: (x) => asShares(period.after(x)) };
  const orbit = diseaseFreeOrbit(model.proportional && sum(start) ? inShares : period, start);
  if (!orbit || (sum(start) && !sum(orbit))) {
    throw new Failure("found no infection-free periodic orbit. Does the population settle?");
  }
  return orbit;
}

function asShares(x) {
  const size = sum(x);
  return x.map((count) => count / size);
}

/** The rows of the matrix that carries a small change of the uninfected over one period. */
function healthyMonodromy(period, orbit) {
  const { n, infected } = period.scenario.model;
  const nudged = (j, by) => period.after(orbit.map((share, i) => (i === j ? share + by : share)));
  const columns = range(n).map((j) => {
    if (infected.includes(j)) return zeros(n);
    const down = Math.min(NUDGE, orbit[j]); // Nobody can be taken from an empty compartment.
    const [above, below] = [nudged(j, NUDGE), nudged(j, -down)];
    return above.map((share, i) => (share - below[i]) / (NUDGE + down));
  });
  return range(n).map((i) => columns.map((column) => column[i]));
}

/** Each conserved sum has a multiplier of 1. Projecting it out makes that 0, and moves no other. */
function withoutConservedSums(rows, scenario) {
  const { infected } = scenario.model;
  const directions = [];
  for (const { weights } of conservationLaws(scenario)) {
    const ofTheHealthy = weights.map((weight, i) => (infected.includes(i) ? 0 : weight));
    const direction = directions.reduce(withoutPartAlong, ofTheHealthy);
    const length = Math.hypot(...direction);
    if (length > NO_WEIGHT) directions.push(direction.map((entry) => entry / length));
  }
  return rows.flatMap((row) => directions.reduce(withoutPartAlong, row));
}

function withoutPartAlong(vector, unit) {
  const part = sum(vector.map((entry, i) => entry * unit[i]));
  return vector.map((entry, i) => entry - part * unit[i]);
}
