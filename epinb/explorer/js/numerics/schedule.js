/** @file The times at which a run is cut: pulses, and switches of a rate. See numerics/times.py. */
import { pulseEvents, pulsesOf, signChanges } from "./extras.js";
import { Failure, NO_FINITE_RATE } from "./failure.js";
import { SAME_TIME } from "./pulses.js";

const ONE_SWITCH = 4e-15; // of the run: two conditions may place one jump this far apart
const AT_AN_END = 1e-13; // of the run: a jump this near to its start or its end cuts nothing off

/**
 * The cuts up to and including `end`, each with the pulses that act then, in the model's order.
 * @returns {{time: number, pulses: import("./pulses.js").Pulse[]}[]}
 */
export function schedule(scenario, end) {
  const pulses = pulsesOf(scenario);
  const plainCuts = [...switchTimes(scenario, end), end].map((time) => ({ time }));
  const events = [...plainCuts, ...pulseEvents(pulses, end)];
  events.sort((first, second) => first.time - second.time);

  const cuts = [];
  for (const { time, pulse } of events) {
    const last = cuts.at(-1);
    const slack = pulse && last?.pulses.length ? time * SAME_TIME : end * ONE_SWITCH;
    if (!last || time - last.time > slack) cuts.push({ time, pulses: [] });
    if (pulse) cuts.at(-1).pulses.push(pulse);
  }
  for (const cut of cuts) cut.pulses = pulses.filter((pulse) => cut.pulses.includes(pulse));
  return cuts;
}

/** A formula that has no real value, or an infinite one, gives no time. */
function switchTimes({ model, p, start }, end) {
  const constants = model.switchConstantsAt(0, start, p);
  if (constants.some(Number.isNaN)) throw new Failure(NO_FINITE_RATE);
  const located = model.conditions.flatMap((condition) => signChanges(condition, constants, end));
  const times = [...model.switchTimesAt(0, start, p), ...located];
  return times.filter((time) => time > end * AT_AN_END && time < end * (1 - AT_AN_END));
}
