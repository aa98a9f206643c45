// Which of a question's numbers a reader means. Nothing here touches the page.

import { readings } from "../../../epinb/explorer/js/ui/typed-number.js";

const TYPED = /^([^/%]+)(?:\/([^/%]+))?(%?)$/;
const CLOSE = 3; // tolerances: as far as an early rounding usually throws an answer
const SLACK = 1 + 1e-9; // so that 0.13 is within 0.005 of 0.125, in floating point too

/** Return `{value, hasPercentSign}` for "0.25", "0,25", "25%" or "1/4", and otherwise null. */
export function readNumber(text) {
  const typed = TYPED.exec(text.normalize("NFKC").replace("⁄", "/").trim());
  if (!typed) return null;
  const [, above, below = "1", percentSign] = typed;
  const value = decimal(above) / decimal(below) / (percentSign ? 100 : 1);
  return Number.isFinite(value) ? { value, hasPercentSign: Boolean(percentSign) } : null;
}

/**
 * Return the one of `answers` that `text` means, or else "unread", "close" or "wrong".
 * An answer is `{value, tolerance, isPercentage}`, and the right one comes first.
 */
export function judge(text, answers) {
  const number = readNumber(text);
  if (!number) return "unread";
  const meant = answers.find((answer) => isNear(number, answer, SLACK));
  if (meant) return meant;
  return isNear(number, answers[0], CLOSE) ? "close" : "wrong";
}

/** For 75%, both 0.75 and 75 will do: a phone's pad of digits has no percent sign. */
function isNear({ value, hasPercentSign }, answer, tolerances) {
  const readings = answer.isPercentage && !hasPercentSign ? [value, value / 100] : [value];
  return readings.some((each) => Math.abs(each - answer.value) <= tolerances * answer.tolerance);
}

/** Every answer is below a thousand, so 1,250 and 1.250 both have a decimal sign. */
function decimal(text) {
  return readings(text)[0];
}
