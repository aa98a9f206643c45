/**
 * @file What a reader may mean by a typed number.
 *
 * In English "1,250.5" has a decimal point, and in Indonesian "1.250,5" has a decimal comma. Both
 * are understood, so "1,000" has two readings. It is never settled without a word.
 */
import { localized } from "./language.js";

const NOTATIONS = [
  { decimal: ".", group: "," },
  { decimal: ",", group: "." },
];

/** The distinct numbers that the text can stand for, the nearest to zero first. */
export function readings(text) {
  const tidy = text
    .trim()
    .replaceAll("−", "-")
    .replace(/[\s_']/g, " ");
  const numbers = NOTATIONS.map((notation) => read(tidy, notation));
  const distinct = [...new Set(numbers)].filter((number) => !Number.isNaN(number));
  return distinct.sort((a, b) => Math.abs(a) - Math.abs(b));
}

function read(text, { decimal, group }) {
  const fraction = `[${decimal}]\\d*`;
  const grouped = `[1-9]\\d{0,2}([${group} ]\\d{3})+(${fraction})?`;
  const plain = `\\d*(${fraction})?(e[-+]?\\d+)?`;
  if (!new RegExp(`^[-+]?(${grouped}|${plain})$`, "i").test(text) || !text) return NaN;
  return Number(text.replaceAll(group, "").replaceAll(" ", "").replace(decimal, "."));
}

/**
 * Decide what to do with the text in a slider's box.
 * @returns {{value?: number, inferred?: boolean, choices?: number[]}} A value, which is
 *   `inferred` if the slider's range chose it; or two choices to ask about; or nothing.
 */
export function interpret(text, { low, high }, spec) {
  const choices = readings(text);
  if (choices.length < 2) return { value: choices[0] };

  const possible = choices.filter((value) => value >= low && value <= high);
  // The explorer writes a thousand as 1,000, or as 1.000. Only a question can make its own form 1.
  const againstOurNotation = text.includes(localized(spec, ",")) && possible[0] === choices[0];
  if (possible.length !== 1 || againstOurNotation) return { choices };
  return { value: possible[0], inferred: true };
}
