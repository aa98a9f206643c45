// The search page. It indexes the book's paragraphs, which searchindex.js holds, with MiniSearch.

import MiniSearch from "minisearch";
import { roots, withoutPrefixes } from "./affixes.js";
import { mark, patternOf, wordsOf } from "./marks.js";
import { isIndonesian, say } from "./words.js";

const SHOWN = 40; // hits
const BEFORE = 70; // characters of an excerpt before the word that was found
const AFTER = 130;

const places = window.bookText.flatMap((page) => page.places.map((place) => ({ ...place, page })));
const index = new MiniSearch({
  fields: ["heading", "text", "code"],
  tokenize: wordsOf,
  processTerm: (word, field) => (field === "code" ? plain(word) : formsOf(word)),
  searchOptions: {
    processTerm: plain,
    combineWith: "AND",
    prefix: isLong,
    boost: { heading: 3, code: 0.3 },
    bm25: { k: 1.2, b: 0.2, d: 0.5 }, // With the usual b, 0.7, a table's row beats an explanation.
  },
});
// In small helpings, so that the reader can type meanwhile.
const ready = index.addAllAsync(
  places.map((place, id) => ({ ...place, id })),
  { chunkSize: 200 },
);

function isLong(word) {
  return word.length > 2;
}

/** Return a word in small letters. A number gets the point, so that 0,25 and 0.25 find each other. */
function plain(word) {
  return word.toLowerCase().replaceAll(",", ".");
}

function formsOf(word) {
  return isIndonesian ? withoutPrefixes(plain(word)) : [plain(word)];
}

/** Return the hits, best first. Only if there are none, try the roots, and then other spellings. */
function find(query) {
  let hits = index.search(query);
  if (!hits.length && isIndonesian) {
    const anyRoot = (word) => ({ combineWith: "OR", queries: roots(plain(word)) });
    hits = index.search({ queries: wordsOf(query).map(anyRoot) });
  }
  const fuzzy = (word) => !/\d/.test(word) && 0.2; // Another number is no slip.
  return hits.length ? hits : index.search(query, { fuzzy });
}

/** Return the words of a place that gave the index these terms. */
function wordsBehind(terms, { heading, text, code }) {
  const words = new Set(wordsOf((heading ?? text ?? code).toLowerCase()));
  return [...words].filter((word) => formsOf(word).some((form) => terms.includes(form)));
}

function excerpt(text, pattern) {
  const at = Math.max(text.search(pattern), 0);
  const start = at > BEFORE ? text.lastIndexOf(" ", at - BEFORE) + 1 : 0;
  const end = text.indexOf(" ", at + AFTER);
  return (start ? "… " : "") + (end < 0 ? text.slice(start) : `${text.slice(start, end)} …`);
}

function element(name, properties) {
  return Object.assign(document.createElement(name), properties);
}

function showHit({ id, terms }) {
  const { page, section, anchor, text, code } = places[id];
  const found = wordsBehind(terms, places[id]);
  const pattern = patternOf(found);
  const href = `${page.address}?${new URLSearchParams({ highlight: found.join(" ") })}#${anchor}`;
  const opening = places.slice(id, id + 5).find((place) => place.text)?.text; // after a heading
  const link = element("a", { href, textContent: places[id].heading ?? section });
  const words = element("p", { textContent: excerpt(text ?? code ?? opening ?? "", pattern) });
  mark(link, pattern);
  mark(words, pattern);
  const hit = element("li");
  hit.append(element("small", { textContent: page.title }), link, words);
  return hit;
}

function summary(query, count) {
  if (!query) return "";
  if (!count) return say("noHit", { query });
  if (count > SHOWN) return say("bestHits", { shown: SHOWN, count });
  return say(count === 1 ? "oneHit" : "hits", { count });
}

const box = document.querySelector(".search input");
const status = document.getElementById("search-status");

async function answer() {
  status.textContent ||= box.value && say("searching");
  await ready;
  const query = box.value.trim();
  const hits = find(query);
  document.getElementById("search-results").replaceChildren(...hits.slice(0, SHOWN).map(showHit));
  status.textContent = summary(query, hits.length);
  history.replaceState(null, "", `?${new URLSearchParams({ q: query })}`);
}

box.value ||= new URLSearchParams(location.search).get("q") ?? "";
box.addEventListener("input", answer);
box.form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (matchMedia("(hover: none)").matches) box.blur(); // A phone's keyboard would hide the hits.
});
answer();
