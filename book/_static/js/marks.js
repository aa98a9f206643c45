// Highlighting the words that a search has found.

const WORD = /\d+(?:[.,]\d+)+|[\p{L}\p{N}]+/gu; // 0.25 and 0,25 are one word each.

/** Return the words of a text, for the index and the highlights alike. */
export function wordsOf(text) {
  return text.match(WORD) ?? [];
}

/** Return a pattern that finds any of `words`, whole and in any case. */
export function patternOf(words) {
  const plain = words.flatMap(wordsOf).map((word) => word.replaceAll(".", "\\."));
  return new RegExp(`(?<![\\p{L}\\p{N}])(${plain.join("|")})(?![\\p{L}\\p{N}])`, "iu");
}

/** Put a <mark> around every match of `pattern` in the text of `element`. */
export function mark(element, pattern) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter((node) => !node.parentElement.closest(".math"))) {
    const pieces = text.data.split(pattern); // Every second piece is a match.
    text.replaceWith(...pieces.map((piece, index) => (index % 2 ? marked(piece) : piece)));
  }
}

function marked(word) {
  return Object.assign(document.createElement("mark"), { textContent: word });
}
