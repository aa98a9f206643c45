/** @file One full cycle of a model's pulses, as a map from its start to its end. */
import { range, zeros } from "./arrays.js";
import { Failure, NO_FINITE_RATE } from "./failure.js";
import { netFlow } from "./model.js";
import { pulsesOf } from "./pulses.js";
import { schedule } from "./schedule.js";
import { Stepper } from "./stepper.js";

const MAX_REPEATS = 200; // of the most frequent pulse, in one cycle
const WHOLE_NUMBER = 1e-10; // A ratio of periods this near to one is one.
const MAX_STEPS = 20_000; // over all the cycles that one reproduction number takes

/**
 * Further unknowns that travel with the compartments.
 * @typedef {object} Passenger
 * @property {(x: number[], y: number[], out: number[]) => void} slopes Fills their part of `out`.
 * @property {(pulse: object, y: number[]) => void} applyPulse
 */

export class Cycle {
  constructor(scenario) {
    this.scenario = scenario;
    this.cuts = schedule(scenario, commonPeriod(pulsesOf(scenario)));
    this.budget = MAX_STEPS;
    this.longestStep = Infinity;
  }

  /**
   * Return the unknowns one cycle later.
   * @param {number[]} start The compartments as shares of the population, then any passenger's.
   * @param {Passenger} [passenger]
   */
  after(start, passenger) {
    const y = start.slice();
    const isLinear = y.map(() => true);
    const stepper = new Stepper(y.length, this.budget);
    let time = 0;
    for (const cut of this.cuts) {
      const span = cut.time - time;
      const slopes = this.slopesOfLeg(passenger, time, span);
      const reached = stepper.integrate(slopes, y, span, isLinear, this.longestStep);
      if (reached < span) throw new Failure(NO_FINITE_RATE);
      for (const pulse of cut.pulses) {
        const moved = pulse.fraction * y[pulse.source];
        y[pulse.source] -= moved;
        if (pulse.target < this.scenario.model.n) y[pulse.target] += moved;
        passenger?.applyPulse(pulse, y);
      }
      time = cut.time;
    }
    this.budget -= stepper.stepCount;
    return y;
  }

  /** The equations from one cut to the next. With seasons they would depend on which leg it is. */
  slopesOfLeg(passenger) {
    return slopesOfShares(this.scenario, passenger);
  }
}

function commonPeriod(pulses) {
  const periods = pulses.map((pulse) => pulse.period);
  const shortest = Math.min(...periods);
  const isWhole = (ratio) => Math.abs(ratio - Math.round(ratio)) < WHOLE_NUMBER;
  const candidates = range(MAX_REPEATS).map((k) => (k + 1) * shortest);
  const common = candidates.find((time) => periods.every((period) => isWhole(time / period)));
  if (!common) throw new Failure("the pulses do not repeat together");
  return common;
}

function slopesOfShares(scenario, passenger) {
  const { size } = scenario;
  const { n } = scenario.model;
  const x = zeros(n);
  return (_time, y, out) => {
    for (let i = 0; i < n; i++) x[i] = y[i] * size;
    const net = netFlow(scenario, x);
    for (let i = 0; i < n; i++) out[i] = net[i] / size;
    passenger?.slopes(x, y, out);
  };
}
