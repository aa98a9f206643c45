/** @file The ends and the ticks of an axis. A logarithmic one is measured in base-10 logarithms. */

import { rounded } from "../numerics/arrays.js";
import { later } from "../numerics/failure.js";
import { localized, tr } from "./language.js";
import { numeral, numeralFromLog, powerOfTen } from "./numerals.js";

const ROUND_STEPS = [1, 2, 5, 10];
const CROWDING = 0.8; // A round step may be this much shorter than the one that was asked for.
const WIDEN_TO = 0.25; // of a step: the ends then keep still while a slider moves a little
const ROUNDING = 1e-6; // of a step: a tick this far outside the axis is on its end

const PLAIN_DECADES = [-3, 4]; // From 0.001 to 10,000, powers of ten are written out.
const MANY_DECADES = 3; // A longer axis never has ticks between the powers of ten.
const HARDLY_BENT = 0.8; // decades: a shorter one is read like a linear axis
const LEAST_DECADES = 0.01; // A logarithmic axis does not magnify what hardly changes.

/**
 * @param {{low: number, high: number, log?: boolean, widen?: boolean}} extent What must fit.
 * @param {number} count About how many intervals there is room for.
 * @param {object} [spec] For the language of the labels.
 * @returns {{low: number, high: number, ticks: {at: number, label: string}[]}}
 */
export function layOutAxis(extent, count, spec) {
  let [low, high] = properInterval(extent);
  if (extent.log) high = Math.max(high, low + LEAST_DECADES);
  const step = roundStep((high - low) / count);
  if (extent.widen) [low, high] = widened(low, high, WIDEN_TO * step);
  const ticks = extent.log ? logTicks(low, high, count) : linearTicks(low, high, step, spec);
  for (const tick of ticks) tick.label = localized(spec, tick.label);
  return { low, high, ticks };
}

/** An axis needs a length, even if it shows one value or none. */
function properInterval({ low, high }) {
  if (high > low) return [low, high];
  return Number.isFinite(low) ? [low, low + 1] : [0, 1];
}

function roundStep(wanted) {
  const decade = 10 ** Math.floor(Math.log10(wanted));
  return decade * ROUND_STEPS.find((step) => step * decade >= CROWDING * wanted);
}

function widened(low, high, grain) {
  return [Math.floor(low / grain + ROUNDING) * grain, Math.ceil(high / grain - ROUNDING) * grain];
}

/** The multiples of a round step on an axis, or of the next smaller one if they are too few. */
function tickValues(low, high, step) {
  const values = multiples(low, high, step);
  return values.length >= 2 ? values : multiples(low, high, roundStep(step / 2));
}

function multiples(low, high, step) {
  const values = [];
  for (let k = Math.ceil(low / step - ROUNDING); k <= high / step + ROUNDING; k++) {
    values.push(rounded(k * step, 12));
  }
  return values;
}

function linearTicks(low, high, step, spec) {
  const [unit, form] = unitFor(high);
  const label = (value) => (value ? tr(spec, form, { n: numeral(value / unit, 9) }) : "0");
  return tickValues(low, high, step).map((at) => ({ at, label: label(at) }));
}

/** Hundreds of thousands and millions are shortened, to leave room for the plot. */
function unitFor(high) {
  if (high >= 1e6 && high < 1e9) return [1e6, later("{n}M")];
  if (high >= 1e5 && high < 1e6) return [1e3, later("{n}k")];
  return [1, "{n}"];
}

/** Powers of ten; on a short axis, some multiples of those; on a very short one, even steps. */
function logTicks(low, high, count) {
  const decades = high - low;
  const isRoomy = count >= 2 * decades;
  if (decades >= (isRoomy ? MANY_DECADES : 2)) return powerTicks(low, high, count);

  // Values are counted in a power of ten, since the axis may lie below the smallest float.
  const decade = Math.floor(low);
  const [first, last] = [10 ** (low - decade), 10 ** (high - decade)];
  const isOnAxis = (value) => value >= first * (1 - ROUNDING) && value <= last * (1 + ROUNDING);
  const digits = isRoomy ? [1, 2, 5] : [1, 3];
  const candidates = [1, 10, 100, 1000].flatMap((power) => digits.map((digit) => digit * power));

  let values = candidates.filter(isOnAxis);
  if (decades < HARDLY_BENT || values.length < 2) {
    values = tickValues(first, last, roundStep((last - first) / count));
  }
  return values.map((value) => {
    const at = decade + Math.log10(value);
    return { at, label: numeralFromLog(at * Math.LN10) };
  });
}

function powerTicks(low, high, count) {
  const exponents = tickValues(low, high, roundStep(Math.max((high - low) / count, 1)));
  const arePlain = exponents[0] >= PLAIN_DECADES[0] && exponents.at(-1) <= PLAIN_DECADES[1];
  const label = (exponent) =>
    arePlain || !exponent ? numeral(10 ** exponent) : powerOfTen(exponent);
  return exponents.map((at) => ({ at, label: label(at) }));
}
