/**
 * @file The plotted points as comma-separated values.
 *
 * An Indonesian Excel wants decimal commas, and semicolons between the cells. It takes the file for
 * UTF-8 only if a byte order mark comes first.
 */
import { rounded } from "../numerics/arrays.js";
import { hasDecimalComma, localized, tr } from "./language.js";
import { scientific } from "./numerals.js";
import { runName } from "./sentences.js";

const TIME_DIGITS = 12;
const VALUE_DIGITS = 7; // as many as are right

/** One row for each plotted point of each result. A pulse has two, before and after. */
export function csv(spec, results) {
  const [start, separator] = hasDecimalComma(spec) ? ["\ufeff", ";"] : ["", ","];
  const heading = [tr(spec, "run"), "t", ...spec.model.compartments].map(quoted);
  const table = [heading, ...results.flatMap((result) => rowsOf(spec, result))];
  const rows = table.map((cells) => cells.join(separator));
  return `${start}${rows.filter((row, k) => row !== rows[k - 1]).join("\n")}\n`;
}

function rowsOf(spec, result) {
  const name = quoted(runName(spec, result));
  return result.times.map((time, k) => {
    const cells = spec.model.compartments.map((x) => cell(result.curves.get(x)?.[k]));
    return [name, ...[rounded(time, TIME_DIGITS), ...cells].map((x) => localized(spec, x))];
  });
}

/** Written from its logarithm, a value can lie below the smallest float, as 4.4e-388 does. */
function cell(log) {
  if (log === undefined) return ""; // A compared model need not have every compartment.
  if (log === -Infinity) return "0";
  return scientific(log, VALUE_DIGITS).join("e");
}

/** A spreadsheet would run a text that starts like a formula, unless an apostrophe leads it. */
function quoted(name) {
  const text = name.replace(/^[=+@\t\r-]/, "'$&");
  return /[",;\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
