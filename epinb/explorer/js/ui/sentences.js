/** @file What the explorer says about a result. A sentence is a list of strings and `{ symbol }`. */
import { HAS_EXTRAS } from "../numerics/extras.js";
import { later } from "../numerics/failure.js";
import { isAutonomous } from "../numerics/model.js";
import { hasDecimalComma, localized, reasonFor, sentence, tr, worded } from "./language.js";
import { numeral, numeralFromLog } from "./numerals.js";

const SHOWN_AS_ONE = 5e-7; // Such a reproduction number is printed as 1.000000.
const SAME_SIZE = 1e-6; // relative
const PIN_DIGITS = 6; // enough to tell neighbouring values of a slider apart
const EQUALS = "\u00a0=\u00a0"; // with spaces at which no line breaks

// Where the reproduction number lies, and what each case then does.
const AT_ONE = [later("{r0} is 1, the threshold."), later("each case just replaces itself")];
const ABOVE_ONE = [
  later("{r0} is above 1."),
  later("each case causes more than one new case, so it can spread"),
];
const BELOW_ONE = [
  later("{r0} is below 1."),
  later("each case causes fewer than one new case, so a small outbreak dies out"),
];

/** What the reproduction number means. */
export function r0Sentence(spec, { r0, scenario }) {
  const name = { r0: { symbol: spec.r0Name } };
  if (r0.problem) {
    return sentence(spec, "{r0} is not shown: {reason}.", { ...name, reason: reasonFor(spec, r0) });
  }
  const isOne = Math.abs(r0.value - 1) < SHOWN_AS_ONE;
  const [side, clause] = isOne ? AT_ONE : r0.value > 1 ? ABOVE_ONE : BELOW_ONE;
  const when =
    HAS_EXTRAS && scenario.model.pulses.length
      ? later("Over the cycle of pulses, while infection is rare, {outcome}.")
      : later("While infection is rare, {outcome}.");
  const meaning = tr(spec, when, { outcome: tr(spec, clause) });
  const rest = [meaning, sizeRemark(spec, r0), trendRemark(spec, r0)].filter(Boolean);
  return [...sentence(spec, side, name), ` ${rest.join(" ")}`];
}

function sizeRemark(spec, { total, size }) {
  const differs = Math.abs(total / size - 1) > SAME_SIZE;
  if (!differs) return "";
  return tr(spec, "That is for a population of {total}; this run starts with {size}.", {
    total: localized(spec, numeral(total)),
    size: localized(spec, numeral(size)),
  });
}

function trendRemark(spec, { trend }) {
  if (!trend) return "";
  return trend > 0
    ? tr(spec, "That is for the number of cases, not their share: the population itself grows.")
    : tr(spec, "That is for the number of cases, not their share: the population itself shrinks.");
}

/** How the end of the run compares with the equilibrium that is marked. */
export function equilibriumSentence(spec, { scenario, run, states, target, unsettled }) {
  if (!run || !isAutonomous(scenario.model)) return [];
  const stableCount = states.filter(({ stable }) => stable).length;
  if (!target && !stableCount) return [];
  if (!target) {
    return sentence(
      spec,
      "No equilibrium is marked: the run is near none of the stable ones that a search found.",
    );
  }

  const { infected } = scenario.model;
  const state = `${tr(spec, nameOf(target))} (◀)`;
  if (!unsettled.length && !target.stable) {
    const text = infected.every((j) => run.logs[j] === -Infinity)
      ? later("The run ends close to {state}, only because nobody is infected.")
      : later("The run ends close to {state}, only because an infected class stays empty.");
    return sentence(spec, text, { state });
  }

  const i = mostTelling(infected, unsettled, target.x);
  const level = localized(spec, numeral(target.x[i]));
  const end = unsettled.length ? localized(spec, numeralFromLog(run.logs[i])) : level;
  const value = [{ symbol: spec.compartments[i].symbol }, EQUALS + end];
  const text = unsettled.length
    ? later("The run has not reached {state}: it ends with {value}, not {level}.")
    : later("The run ends close to {state}, where {value}.");
  const parts = sentence(spec, text, { state, value, level });
  if (stableCount > 1) parts.push(" ", tr(spec, "Another one is stable too: the start decides."));
  return parts;
}

function nameOf({ stable, endemic }) {
  if (stable) {
    return endemic
      ? later("the stable endemic equilibrium that a search found")
      : later("the stable disease-free equilibrium that a search found");
  }
  return endemic
    ? later("the endemic equilibrium that a search found")
    : later("the disease-free equilibrium that a search found");
}

/** The compartment to quote: one that has not settled, and an infected one if possible. */
function mostTelling(infected, unsettled, x) {
  const present = infected.findLast((i) => x[i]) ?? infected.at(-1) ?? x.findIndex(Number.isFinite);
  return unsettled.findLast((i) => infected.includes(i)) ?? unsettled[0] ?? present;
}

/** For each pin, its values of whatever is not the same in all the pins and the present setting. */
export function pinSentences(spec, pins, setting) {
  const varies = (read) => pins.some((pin) => read(pin) !== read(setting));
  const names = Object.keys(setting.values).filter((name) => varies((each) => each.values[name]));
  const equals = (value) => EQUALS + localized(spec, numeral(value, PIN_DIGITS));
  const between = hasDecimalComma(spec) ? "; " : ", ";

  return pins.map((pin, k) => {
    const facts = names.map((name) => [{ symbol: spec.symbols[name] }, equals(pin.values[name])]);
    if (varies((each) => each.duration)) facts.push([tr(spec, "duration") + equals(pin.duration)]);
    if (!facts.length) facts.push([tr(spec, "the present values")]);
    const values = facts.flatMap((fact) => [between, ...fact]).slice(1);
    return sentence(spec, "Pin {number}: {values}", { number: String(k + 1), values });
  });
}

/** What a reader calls a result: "current", "pinned 2", or the name of its comparison. */
export function runName(spec, { name, pin }) {
  return pin ? tr(spec, "pinned {number}", { number: pin }) : worded(spec, name);
}

/** Why some runs are missing from the plot, or "" if none is. */
export function problemText(spec, results) {
  const failed = results.filter((result) => result.problem);
  const explain = (result) =>
    tr(spec, "The {name} run cannot be finished: {reason}. Try other values.", {
      name: runName(spec, result),
      reason: reasonFor(spec, result),
    });
  return failed.map(explain).join(" ");
}
