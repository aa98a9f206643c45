// The thread in which Python runs. session.js is the other end of its messages.

import { compute } from "../numbers/compute.js";
import { boot, chooseLanguage } from "./boot.js";

let pyodide;
let answer;
let parts = null; // the Python iterator of the question in hand

async function start(given) {
  const started = await boot(given);
  pyodide = started.pyodide;
  await chooseLanguage(pyodide, given);
  answer = pyodide.pyimport("epinb.workbench.page").answer;
  return { module: started.module, snapshot: started.snapshot };
}

function begin(request) {
  parts?.destroy();
  parts = answer(request, compute);
}

/** The page asks for each part, so it can drop a question between two parts by not asking. */
function next() {
  const { value, done } = parts.next();
  return { part: done ? null : value, memory: pyodide._module.HEAP8.length };
}

const ACTIONS = { start, begin, next };

self.onmessage = async ({ data: { action, argument } }) => {
  try {
    self.postMessage({ result: await ACTIONS[action](argument) });
  } catch (error) {
    self.postMessage({ error: { reason: error?.reason, detail: String(error?.message ?? error) } });
  }
};
