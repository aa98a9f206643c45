/** @file Values that make a flow run backwards, such as an efficacy above one. */
import { Failure } from "./failure.js";

const ROUNDING = 1e-14; // of the factor's terms: 1 - 0.3 - 0.7 need not come out as zero

/** The text of a factor that is negative and must not be, if there is one. */
export function negativeFactor({ model, p }) {
  const { guards, parameters, signed } = model;
  const values = model.guardsAt(0, [], p);
  const isNegative = (_, k) => values[k] < -ROUNDING * Math.abs(values[guards.length + k]);
  // A comparison takes its values by name, and may use as a rate what is a phase in the main model.
  return (
    guards.find(isNegative) ?? parameters.find((name, k) => p[k] < 0 && !signed.includes(name))
  );
}

export function requireForwardFlows(scenario) {
  const factor = negativeFactor(scenario);
  if (factor) throw new Failure("a flow would run backwards, since {name} is negative", factor);
}
