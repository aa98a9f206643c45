/**
 * @file The explorer's words, in the language of its spec.
 *
 * The scripts hold the English. An Indonesian spec brings `words`, the translations by their
 * English, so that explorers in both languages can share one script. tools/translation/scripts.py
 * collects the text that stands in each call of `tr`, `sentence`, `later` and `new Failure`.
 */

const PLACEHOLDER = /\{(\w+)\}/;

/** A text, or the name of a preset, a comparison or a line, as the reader sees it. */
export function worded(spec, text) {
  return spec?.words && Object.hasOwn(spec.words, text) ? spec.words[text] : text;
}

/** A sentence as a list of parts, so that a `{name}` may become an element, or several parts. */
export function sentence(spec, text, values = {}) {
  const pieces = worded(spec, text).split(PLACEHOLDER);
  return pieces.flatMap((piece, k) => (k % 2 ? (values[piece] ?? piece) : piece));
}

/** The same as plain text. */
export function tr(spec, text, values) {
  return sentence(spec, text, values).join("");
}

/** Why something has failed, from what `attempt` returned. */
export function reasonFor(spec, { problem, culprit }) {
  return tr(spec, problem, { name: culprit });
}

/** Indonesian writes 1.234,5 for 1,234.5. Semicolons then part the items of a list. */
export function hasDecimalComma(spec) {
  return Boolean(spec?.words);
}

/** A number, or its text in English notation, in the reader's notation. */
export function localized(spec, number) {
  const inNotation = (mark) => ((mark === ".") === hasDecimalComma(spec) ? "," : ".");
  return String(number).replace(/[.,]/g, inNotation);
}
