/**
 * @file One run of a scenario, as `ep.simulate(scenario, log10=True)` makes it.
 *
 * Pulses and jumps of a rate cut the run. Between cuts it goes leg by leg, and each leg has the
 * coordinates that suit its start: see coordinates.js.
 */
import { clamp, range } from "./arrays.js";
import { chooseCoordinates, STEEPEST, toLog, toUnknowns } from "./coordinates.js";
import { applyPulse } from "./extras.js";
import { Failure } from "./failure.js";
import { SAME_TIME } from "./pulses.js";
import { schedule } from "./schedule.js";
import { Step } from "./step.js";
import { Stepper } from "./stepper.js";

const MAX_STEPS = 100_000; // a fraction of a second
const STEPS_IF_TIME_VARIES = 1000; // at least, lest a step jump over a season
const INSIDE = 1e-14; // of the run: a rate that jumps at a cut is read this far inside the leg
const MAX_LOG = 230; // A compartment above e to this power, 1e100, grows without bound.
const ROUNDING_BELOW_ZERO = 1e-8; // in a linear compartment's own unit

// While a compartment is linear only because it is empty, legs start short and lengthen.
const FIRST_LEG = 1e-3; // of the run, at most
const FIRST_LEG_CHANGE = 0.05; // in any logarithm, at most
const LEG_GROWTH = 8;
const MAX_LEG_STEPS = 4; // of the longest step allowed
const SHORTEST_LEG = 1e-9; // of the time so far, so that the clock moves

export class Run {
  /**
   * Solve a scenario to its end, or throw a Failure.
   * @param {import("./model.js").Scenario} scenario
   */
  constructor(scenario, budget = MAX_STEPS) {
    const { model, start, duration } = scenario;
    this.scenario = scenario;
    this.time = 0;
    this.logs = start.map(Math.log); // natural logarithms of the compartments at `time`
    this.steps = [];
    this.keepLinear = start.map(() => false);
    this.longestStep = model.usesTime ? duration / STEPS_IF_TIME_VARIES : Infinity;
    this.stepper = new Stepper(model.n, budget);

    for (const cut of schedule(scenario, duration)) {
      this.#advanceTo(cut.time);
      for (const pulse of cut.pulses) applyPulse(this.logs, pulse);
    }
    this.end = this.logs.map(Math.exp);
  }

  /** The natural logarithms at any time. At a pulse, those just after it. */
  logsAt(time) {
    const justAfter = time * (1 + SAME_TIME);
    if (justAfter >= this.scenario.duration) return this.logs;
    const step = lastStartedBy(this.steps, justAfter);
    const share = clamp((time - step.time) / step.length, 0, 1);
    return this.logs.map((_, i) => step.logAt(i, share));
  }

  #advanceTo(cut) {
    let legLength = 0;
    while (this.time < cut) {
      const now = this.time + this.#margin(cut);
      const coordinates = chooseCoordinates(this.scenario, now, this.logs, this.keepLinear);
      const someAreEmpty = coordinates.logarithmic.some((flag, i) => !flag && !this.keepLinear[i]);
      let stop = cut;
      if (someAreEmpty) {
        const wanted = LEG_GROWTH * legLength || this.#firstLegLength(coordinates);
        legLength = Math.min(wanted, MAX_LEG_STEPS * this.longestStep);
        stop = Math.min(cut, this.time + Math.max(legLength, this.time * SHORTEST_LEG));
      }
      this.#takeLeg(stop, coordinates);
    }
  }

  #margin(stop) {
    return Math.min(this.scenario.duration * INSIDE, (stop - this.time) / 2);
  }

  #firstLegLength({ logarithmic, growth }) {
    const fastest = Math.max(...growth.map((rate, i) => logarithmic[i] * Math.abs(rate)));
    return Math.min(FIRST_LEG * this.scenario.duration, FIRST_LEG_CHANGE / fastest);
  }

  /** Integrate up to `stop`. If a compartment runs empty on the way, note that and stay put. */
  #takeLeg(stop, coordinates) {
    const { stepper, steps, time: start } = this;
    const stepsBefore = steps.length;
    const y = toUnknowns(this.logs, coordinates);
    const isLinear = coordinates.logarithmic.map((flag) => !flag);
    const record = (t, h) => {
      requirePossible(this.scenario.model, stepper.work.next, coordinates);
      steps.push(new Step(start + t, h, coordinates, y, stepper.work));
    };

    const slopes = this.#slopesUntil(stop, coordinates);
    const reached = stepper.integrate(slopes, y, stop - start, isLinear, this.longestStep, record);
    if (reached === stop - start) {
      this.logs = y.map((value, i) => toLog(value, i, coordinates));
      this.time = stop;
      steps.at(-1).legEnd = stop;
    } else {
      this.#keepEmptiedLinear(coordinates);
      steps.length = stepsBefore;
    }
  }

  /** The equations of a leg, in a time that starts at 0 with it. */
  #slopesUntil(stop, { logarithmic, shift }) {
    const { model, p } = this.scenario;
    const start = this.time;
    const earliest = start + this.#margin(stop);
    const latest = stop - this.#margin(stop);
    return (t, y, out) => {
      model.scaledAt(clamp(start + t, earliest, latest), y, logarithmic, shift, p, out);
    };
  }

  /** What reaches zero in a finite time has no logarithm there, so it must be linear instead. */
  #keepEmptiedLinear({ logarithmic }) {
    const { model, duration } = this.scenario;
    const { slope } = this.stepper.work;
    const emptied = range(model.n).filter((i) => logarithmic[i] && slope[i] * duration < -STEEPEST);
    if (!emptied.length) throw new Failure("the solution blows up, or a rate has no value");
    for (const i of emptied) this.keepLinear[i] = true;
  }
}

function requirePossible({ compartments }, y, { logarithmic, shift }) {
  for (let i = 0; i < y.length; i++) {
    if (!logarithmic[i] && y[i] < -ROUNDING_BELOW_ZERO) {
      throw new Failure("a flow drives {name} below zero", compartments[i]);
    }
    if (logarithmic[i] && y[i] + shift[i] > MAX_LOG) {
      throw new Failure("{name} grows without bound", compartments[i]);
    }
  }
}

function lastStartedBy(steps, time) {
  let low = 0;
  let high = steps.length;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (steps[middle].time <= time) low = middle;
    else high = middle;
  }
  return steps[low];
}
