/**
 * @file The reproduction number under pulses, as in epinb/numerics/floquet.py.
 *
 * Along the disease-free orbit, a little infection obeys W' = (F - V) W. The reproduction number
 * is what F must be divided by for W to neither grow nor shrink over a cycle (Wang and Zhao, 2008).
 */
import { range, sum } from "./arrays.js";
import { Cycle } from "./cycle.js";
import { Failure } from "./failure.js";
import { generationMatrices, NO_EXIT } from "./generation.js";
import { identity } from "./linear.js";
import { diseaseFreeOrbit } from "./orbit.js";
import { illinois } from "./roots.js";
import { logSpectralRadius } from "./spectrum.js";

const LEAST_DECAY = 1e-12; // Without new cases, infection must shrink by more than rounding.
const BRACKET_GROWTH = 8;
const MAX_FACTOR = 1e10; // If even this multiple of F does not spread, the number is 0.
const LOG_FLOOR = -690; // that of 1e-300: a pulse that removes everyone must leave a number

/** The periodic number's `value`, on the orbit that the uninfected `start` settles to. */
export function periodicNumber(scenario, start) {
  const cycle = new Cycle(scenario);
  const orbit = diseaseFreeOrbit(cycle, start);
  const diesOut = orbit && sum(start) && !sum(orbit);
  if (!orbit || diesOut) throw new Failure("there is no periodic orbit without infection");
  const people = orbit.map((share) => share * scenario.size);
  generationMatrices(scenario, people); // for its check of their signs

  const value = divisorOfF(cycle, orbit);
  if (value === null) throw new Failure(NO_EXIT);
  return { value };
}

/** What F must be divided by for the dominant multiplier to be one. Null if cases never leave. */
export function divisorOfF(cycle, orbit) {
  const growth = (factor) => logMultiplier(cycle, orbit, factor);
  let below = { x: 0, y: growth(0) };
  if (below.y > -LEAST_DECAY) return null;
  let above = { x: 1, y: growth(1) };
  while (above.y < 0) {
    if (above.x > MAX_FACTOR) return 0;
    below = above;
    const x = BRACKET_GROWTH * below.x;
    above = { x, y: growth(x) };
  }
  return 1 / illinois(growth, below, above);
}

/** The logarithm of the infection's dominant multiplier, with F multiplied by `factor`. */
export function logMultiplier(cycle, orbit, factor) {
  const { n } = cycle.scenario.model;
  const ofGroup = (members) => {
    const passenger = linearisedInfection(cycle.scenario, factor, members);
    const end = cycle.after([...orbit, ...identity(members.length), 0], passenger);
    const W = end.slice(n, -1);
    const logSize = end.at(-1);
    return logSize + Math.max(logSpectralRadius(W, members.length), LOG_FLOOR);
  };
  cycle.infectedGroups ??= infectedGroups(cycle, orbit);
  return Math.max(...cycle.infectedGroups.map(ofGroup));
}

/**
 * Groups of infected classes, such as strains, within which each leads to every other. Each is
 * followed to its own scale, since one may fall behind by any factor and still catch up.
 */
function infectedGroups(cycle, orbit) {
  const { model, p } = cycle.scenario;
  const k = model.infected.length;
  const classes = range(k);
  const leadsTo = classes.map((i) => classes.map((j) => i === j));
  const entries = []; // of F, and then of V
  cycle.after(orbit, {
    slopes(x) {
      model.generationAt(0, x, p, entries);
      entries.forEach((entry, place) => {
        if (entry) leadsTo[place % k][Math.floor(place / k) % k] = true;
      });
    },
    applyPulse(pulse) {
      const [from, to] = [pulse.source, pulse.target].map((i) => model.infected.indexOf(i));
      if (from >= 0 && to >= 0) leadsTo[from][to] = true;
    },
  });
  for (const via of classes) {
    for (const i of classes) {
      for (const j of classes) leadsTo[i][j] ||= leadsTo[i][via] && leadsTo[via][j];
    }
  }
  const groups = classes.map((i) => classes.filter((j) => leadsTo[i][j] && leadsTo[j][i]));
  return groups.filter((members, i) => members[0] === i);
}

/**
 * After the n compartments come the entries of one group's W, and then the logarithm of W's size.
 * All growth goes into that logarithm, so that W itself can neither overflow nor underflow.
 * @returns {import("./cycle.js").Passenger}
 */
function linearisedInfection({ model, p }, factor, members) {
  const { n } = model;
  const all = model.infected.length;
  const infected = members.map((member) => model.infected[member]);
  const k = members.length;
  const last = n + k * k;
  const entries = []; // of F, and then of V

  function slopes(x, y, out) {
    model.generationAt(0, x, p, entries);
    let change = 0;
    let size = 0;
    for (let i = 0; i < k; i++) {
      for (let j = 0; j < k; j++) {
        let slope = 0;
        for (let m = 0; m < k; m++) {
          const place = members[i] * all + members[m];
          const rate = factor * entries[place] - entries[all * all + place];
          slope += rate * y[n + m * k + j];
        }
        out[n + i * k + j] = slope;
        change += slope;
        size += y[n + i * k + j];
      }
    }
    const growthRate = change / (size || 1);
    for (let place = n; place < last; place++) out[place] -= growthRate * y[place];
    out[last] = growthRate;
  }

  function applyPulse({ source, target, fraction }, y) {
    const from = infected.indexOf(source);
    const to = infected.indexOf(target);
    if (from < 0) return;
    for (let j = 0; j < k; j++) {
      const moved = fraction * y[n + from * k + j];
      y[n + from * k + j] -= moved;
      if (to >= 0) y[n + to * k + j] += moved;
    }
  }

  return { slopes, applyPulse };
}
