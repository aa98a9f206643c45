/** @file The steady state in which nobody is infected. */
import { largest } from "./arrays.js";
import { conservationLaws } from "./conservation.js";
import { filled, withPlace } from "./faces.js";
import { attempt, Failure } from "./failure.js";
import { netFlow } from "./model.js";
import { newton } from "./newton.js";
import { Run } from "./run.js";
import { isStableAt } from "./stability.js";

const SETTLING_TIME = 100; // durations
const SETTLING_STEPS = 300; // Without infection a run is smooth, so this is plenty.

/** The start, with its infected people back where infection takes them from. */
export function startWithoutInfection({ model, start }) {
  const x = start.slice();
  model.infected.forEach((i, k) => {
    const [fullest] = [...model.sources[k]].sort((a, b) => start[b] - start[a]);
    if (fullest !== undefined) x[fullest] += x[i];
    x[i] = 0;
  });
  return x;
}

/** Whether infected people arrive even when nobody is infected. */
function importsInfection(scenario) {
  const { infected } = scenario.model;
  const healthy = scenario.start.map((_, i) => (infected.includes(i) ? 0 : scenario.size));
  const arrivals = netFlow(scenario, healthy);
  return infected.some((i) => arrivals[i] > 0);
}

/** Refuse a model in which cases are imported, or come from a class that `infected` leaves out. */
export function requireNoOtherSource(scenario) {
  if (!importsInfection(scenario)) return;
  const { compartments, infected } = scenario.model;
  const start = startWithoutInfection(scenario);
  const healthy = start.map((count) => count === largest(start));
  const leadsToCases = (face) => infected.some((i) => filled(scenario, face)[i]);
  const isSource = (_, j) => !infected.includes(j) && leadsToCases(withPlace(healthy, j));

  const forgotten = !leadsToCases(healthy) && compartments.find(isSource);
  if (!forgotten) throw new Failure("cases arise even when every infected compartment is empty");
  throw new Failure("{name} gives rise to cases, but is not listed as infected", forgotten);
}

/** The conservation laws that hold while nobody is infected. Each infected compartment is one. */
export function lawsWithoutInfection(scenario) {
  return conservationLaws(scenario, scenario.model.infected);
}

/** The steady state that a population without infection settles to from `start`, or null. */
export function diseaseFreeState(scenario, start, laws = lawsWithoutInfection(scenario)) {
  if (importsInfection(scenario)) return null;
  const { model, p } = scenario;
  const { infected } = model;
  // A rate such as sqrt(I) has no slope at I = 0, but the infected do not move here anyway.
  const finite = (entry) => (Number.isFinite(entry) ? entry : 0);
  const system = (x) => ({
    residual: netFlow(scenario, x),
    jacobian: model.jacobianAt(0, x, p).map(finite),
  });
  const searchFrom = (guess) => newton(system, guess, { laws, start, infected });

  const nearest = searchFrom(start);
  if (nearest && isStableAt(scenario, nearest, laws, infected)) return nearest;

  // Too far for Newton, which may find the empty state of logistic growth: run on first.
  const duration = SETTLING_TIME * scenario.duration;
  const { end } = attempt(() => new Run({ ...scenario, start, duration }, SETTLING_STEPS));
  return (end && searchFrom(end)) ?? nearest;
}
