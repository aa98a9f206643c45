// Indonesian builds its words with affixes: "divaksinasi" is di-vaksin-asi, and "kestabilan" is
// ke-stabil-an. A search matches the start of a word, so suffixes do no harm. Prefixes do, and so a
// word is also indexed without them. A wrong cut, as in di-namik, gives nothing that anyone asks for.

const SHORTEST_ROOT = 3; // letters, as in "uji"

// Each prefix, and the letter that it has swallowed: "menular" is from "tular".
const PREFIXES = [
  [/^(di|ke|se|ber|ter|per|tidak|tak|non)/, ""],
  [/^(be|te)(?=r)/, ""],
  [/^(me|pe)(?=[lmnrwy])/, ""],
  [/^(be|pe)l(?=ajar)/, ""],
  [/^(me|pe)m(?=[bfpv])/, ""],
  [/^(me|pe)m(?=[aeiou])/, "p"],
  [/^(me|pe)n(?=[cdjstz])/, ""],
  [/^(me|pe)n(?=[aeiou])/, "t"],
  [/^(me|pe)ny(?=[aeiou])/, "s"],
  [/^(me|pe)ng/, ""],
  [/^(me|pe)ng(?=[aeiou])/, "k"],
];
const SUFFIX = /(kan|an|i)?(nya|lah|kah)?$/;

/** Return a word in small letters, and each form that it has with fewer prefixes. */
export function withoutPrefixes(word) {
  const shorter = PREFIXES.filter(([prefix]) => prefix.test(word))
    .map(([prefix, swallowed]) => word.replace(prefix, swallowed))
    .filter((rest) => rest.length >= SHORTEST_ROOT);
  return [...new Set([word, ...shorter.flatMap(withoutPrefixes)])];
}

/** Return what may be the root of a word, for a query that the book lacks as it was typed. */
export function roots(word) {
  const bare = withoutPrefixes(word).map((form) => form.replace(SUFFIX, ""));
  return [word, ...bare.filter((root) => root.length > SHORTEST_ROOT)];
}
