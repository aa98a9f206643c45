/** @file A scenario's pulses: their numbers, their times, and what one does to a run. */
import { sum } from "./arrays.js";
import { Failure } from "./failure.js";

export const SAME_TIME = 1e-12; // relative: 3 * 0.1 and 0.3 are the same pulse time
const MAX_PULSES = 10_000;

/** @typedef {{source: number, target: number, fraction: number, period: number}} Pulse */

/** @returns {Pulse[]} The model's pulses, with their numbers. */
export function pulsesOf({ model, p }) {
  const values = model.pulsesAt(0, [], p);
  return model.pulses.map(([source, target], i) => {
    const [fraction, period] = values.slice(2 * i);
    if (!(fraction >= 0 && fraction <= 1)) {
      throw new Failure("a pulse's fraction is not between 0 and 1");
    }
    if (!(period > 0)) throw new Failure("a pulse's period is not positive");
    return { source, target, fraction, period };
  });
}

/** Each time up to `end` at which a pulse acts, with that pulse. */
export function pulseEvents(pulses, end) {
  const count = sum(pulses.map((pulse) => end / pulse.period));
  if (count >= MAX_PULSES + 1) throw new Failure("it has more than 10,000 pulses");

  const events = [];
  for (const pulse of pulses) {
    for (let k = 1; k * pulse.period <= end * (1 + SAME_TIME); k++) {
      events.push({ time: Math.min(k * pulse.period, end), pulse });
    }
  }
  return events;
}

/** Change the logarithms of the compartments. */
export function applyPulse(logs, { source, target, fraction }) {
  const moved = logs[source] + Math.log(fraction);
  logs[source] += Math.log1p(-fraction);
  if (target < logs.length && moved > -Infinity) logs[target] = logOfSum(moved, logs[target]);
}

/** log(exp(a) + exp(b)), without leaving the logarithms. */
function logOfSum(a, b) {
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}
