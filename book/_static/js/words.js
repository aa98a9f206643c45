// The scripts' words, in the page's language. They stand in tools/site/theme/words.html.

export const isIndonesian = document.documentElement.lang === "id";

/** Return the words of that name, with `facts` in the place of each {name}. */
export function say(name, facts = {}) {
  return filled(document.getElementById("site-words").dataset[name], facts);
}

export function filled(sentence, facts) {
  return sentence.replace(/\{(\w+)\}/g, (_, name) => written(facts[name]));
}

/** Return a number with the page's decimal sign, and any other value as it is. */
export function written(value) {
  return typeof value === "number" && isIndonesian ? String(value).replace(".", ",") : value;
}
