/** @file reveal.js has only English for its buttons and the speaker's view. Give it the deck's. */

const LABELS = new Map(Object.entries(JSON.parse(document.body.dataset.labels)));
const IN_THE_SPEAKERS_VIEW = ".label, .reset-button, option, .speaker-layout-label";

/** Translate an element's own words. Those of "Layout: Wide" are two labels. */
function relabel(element) {
  for (const node of element.childNodes) {
    if (node.nodeType !== Node.TEXT_NODE) continue;
    node.data = node.data.replace(/[^:\s](?:[^:]*[^:\s])?/g, (words) => LABELS.get(words) ?? words);
  }
}

function relabelSpeakersView({ data, source }) {
  if (source?.opener !== window || !String(data).includes('"type":"connected"')) return;
  const view = source.document;
  const relabelAll = () => view.querySelectorAll(IN_THE_SPEAKERS_VIEW).forEach(relabel);
  view.documentElement.lang = document.documentElement.lang;
  view.addEventListener("change", relabelAll); // Choosing a layout writes its name anew.
  relabelAll();
}

export function translateLabels() {
  document.querySelectorAll(".resume-button").forEach(relabel);
  for (const button of document.querySelectorAll(".controls > button")) {
    button.ariaLabel = LABELS.get(button.ariaLabel) ?? button.ariaLabel;
  }
  addEventListener("message", relabelSpeakersView);
}
