/** @file One period of pulses and seasons. It is the explorer's Cycle, for rates that know the time. */
import { clamp } from "../../../../epinb/explorer/js/numerics/arrays.js";
import { Cycle } from "../../../../epinb/explorer/js/numerics/cycle.js";
import { Failure } from "../../../../epinb/explorer/js/numerics/failure.js";

const MAX_STEPS = 500_000; // over all the periods that one answer takes; a few seconds
const LEAST_STEPS = 50; // in a period with seasons, so that none is stepped over
const INSIDE = 1e-14; // of the period: a rate that jumps at a cut is read this far inside the leg
const INFECTION_SCALE = 1e30; // so that a strain that rarely mutates to another is not lost
const OVERSHOOT = 1e-9; // of F: less than this below zero is the solver's error

export class Period extends Cycle {
  /** @param {?number} season The time after which the rates repeat, if they depend on it. */
  constructor(scenario, season) {
    super(season ? withSeasonAsPulse(scenario, season) : scenario);
    this.length = this.cuts.at(-1).time;
    this.longestStep = season ? this.length / LEAST_STEPS : Infinity;
    this.budget = MAX_STEPS;
    this.now = 0;
    this.scenario = { ...scenario, model: this.#readingTheClock(scenario.model) };
  }

  /** The unknowns one period later, as for `Cycle.after`. */
  after(start, passenger) {
    // The infection's equations hold at any scale. At a large one, its tiny entries count too.
    const isInfection = (i) => i >= this.scenario.model.n && i < start.length - 1;
    const y = start.map((value, i) => (isInfection(i) ? value * INFECTION_SCALE : value));
    return super
      .after(y, passenger)
      .map((value, i) => (isInfection(i) ? value / INFECTION_SCALE : value));
  }

  /** The explorer's numerics ask for every rate at time 0. This model answers for `now`. */
  #readingTheClock(model) {
    const entriesOfF = model.infected.length ** 2;
    const generationAt = (_, x, p, out) => {
      const entries = model.generationAt(this.now, x, p, out);
      const F = entries.slice(0, entriesOfF);
      const isNegative = Math.min(...F) < -OVERSHOOT * (1 + Math.max(...F));
      // A trial step may overshoot to negative sizes, and is then rejected anyway.
      if (isNegative && Math.min(...x) >= 0) throw new Failure("a flow is negative");
      return entries;
    };
    return { ...model, generationAt, ratesAt: (_, x, p) => model.ratesAt(this.now, x, p) };
  }

  slopesOfLeg(passenger, begin, span) {
    const slopes = super.slopesOfLeg(passenger);
    const margin = Math.min(INSIDE * this.length, span / 2);
    return (elapsed, y, out) => {
      this.now = begin + clamp(elapsed, margin, span - margin);
      slopes(elapsed, y, out);
    };
  }
}

/** A pulse that moves nobody, once a season, makes a cycle last a whole number of seasons. */
function withSeasonAsPulse(scenario, season) {
  const { model } = scenario;
  const pulsesAt = (t, x, p) => [...model.pulsesAt(t, x, p), 0, season];
  return { ...scenario, model: { ...model, pulses: [...model.pulses, [0, 0]], pulsesAt } };
}
