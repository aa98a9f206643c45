/**
 * @file The parts that only a model with pulses, or with switches that recur, needs.
 *
 * Each stored explorer carries its script. So any other model gets dist/lean.js, for which
 * tools/bundle.py puts no-extras.js in the place of this file.
 */
export { periodicNumber } from "./floquet.js";
export { signChanges } from "./intervals.js";
export { applyPulse, pulseEvents, pulsesOf } from "./pulses.js";

export const HAS_EXTRAS = true;
