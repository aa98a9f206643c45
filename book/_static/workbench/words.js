/**
 * @file The sentences of a wording.js: in the page's language, and with names and numbers in them.
 *
 * The scripts hold the English. An Indonesian page also has the translations, as an Indonesian
 * explorer has: see epinb/explorer/js/ui/language.js.
 */
import { localized, worded } from "../../../epinb/explorer/js/ui/language.js";

const PLACEHOLDER = /\{(\w+)\}/g;
const data = globalThis.document?.getElementById("workbench-words");
const EDITION = { words: data && JSON.parse(data.textContent) };

/** A table of sentences, or of such tables, in the page's language. */
export function translated(english) {
  if (typeof english === "string") return worded(EDITION, english);
  return Object.fromEntries(Object.entries(english).map(([key, each]) => [key, translated(each)]));
}

/** A number, or its text in English notation, as the page's language writes it. */
export function decimal(number) {
  return localized(EDITION, number);
}

/** The sentence as text, with each `{name}` replaced. */
export function fill(sentence, values) {
  return sentence.replace(PLACEHOLDER, (_, name) => values[name]);
}

/** The same as a list for `append`, so that a value may be an element. */
export function filled(sentence, values) {
  return sentence.split(PLACEHOLDER).map((piece, k) => (k % 2 ? values[piece] : piece));
}
