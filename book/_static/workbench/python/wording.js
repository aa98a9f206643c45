// What a reader is told about Python.
import { decimal, translated } from "../words.js";

export const PHASES = translated({
  downloading: "Downloading Python: {loaded} of {total} MB.",
  starting: "Starting Python.",
  ready: "Python is ready.",
  working: "Python is working.",
});

export const FAILURES = translated({
  files:
    "This page was opened as a file, and it needs a web server to run Python. In the folder of " +
    "the site, run “python -m http.server”, and open http://localhost:8000/book/workbench.html.",
  "not-built":
    "This copy of the book was built without Python for the browser. Whoever built it should " +
    "connect to a network and run “make book” again. The other pages do not need it.",
  browser:
    "This browser cannot run Python. Use a recent Chrome, Firefox or Safari, with WebAssembly " +
    "allowed. Lockdown Mode and some security settings turn it off.",
  download:
    "Python could not be downloaded. Check your connection and try again. What has arrived is kept.",
  outdated: "The book has been updated. Reload the page. What you typed is kept.",
  start: "Python could not start, perhaps for lack of memory. Close some other tabs and try again.",
});

const megabytes = (bytes) => decimal((bytes / 1e6).toFixed(1));

/** Return the sentence for a state of client.js. */
export function describe(state) {
  if (state.phase === "failed") return FAILURES[state.reason];
  return PHASES[state.phase].replace(/\{(\w+)\}/g, (_, name) => megabytes(state[name]));
}
