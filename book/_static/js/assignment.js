// The form of an assignment: from a student's number, or from their sheet, to their values in the
// table, in the explorer and in a line of Python. Its words are in tools/site/theme/assignment.html.

import { readings } from "../../../epinb/explorer/js/ui/typed-number.js";
import { personal, tidyNumber } from "./personal.js";
import { filled, written } from "./words.js";

const USUAL_NUMBER = /^[A-Z0-9./_-]*$/;

export function offerOwnValues() {
  const form = document.querySelector(".own-values");
  if (!form) return;
  const hasSheet = () => form.elements.source.value === "sheet";

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (hasSheet()) useSheet(form);
    else useNumber(form);
  });
  form.addEventListener("input", ({ target }) => {
    target.removeAttribute("aria-invalid");
    if (hasSheet()) say(form, "awaiting-sheet");
    else if (target.name === "source") useNumber(form);
  });
}

function useNumber(form) {
  const typed = tidyNumber(form.elements.student.value);
  const number = typed || form.dataset.example;
  const values = personal(number, JSON.parse(form.dataset.ranges));
  for (const cell of form.querySelectorAll("[data-value-of]")) {
    cell.textContent = written(values[cell.dataset.valueOf]);
  }
  setExplorer(form, values);
  if (!typed) return say(form, "example", { number });
  const message = USUAL_NUMBER.test(number) ? "yours" : "unusual";
  say(form, message, { number }, `mine = assignment(${JSON.stringify(number)})`);
}

function useSheet(form) {
  const values = {};
  for (const [name, [low, high]] of Object.entries(JSON.parse(form.dataset.ranges))) {
    const field = form.elements[`sheet-${name}`];
    // Of the two readings of 143.000, only one is in the range.
    values[name] = readings(field.value).find((value) => value >= low && value <= high);
    if (values[name] === undefined) {
      say(form, "out-of-range", { meaning: field.dataset.meaning, low, high });
      field.setAttribute("aria-invalid", "true");
      field.focus();
      return;
    }
  }
  setExplorer(form, values);
  const changes = Object.entries(values).map(([name, value]) => `    "${name}": ${value},\n`);
  const python = `mine = assignment("${form.dataset.example}").replace({\n${changes.join("")}})`;
  say(form, "from-sheet", {}, python);
}

/** Make these values the explorer's start, so that Reset returns to them and not to the example. */
function setExplorer(form, values) {
  const { explorer } = form.closest("section").querySelector(".epinb-explorer");
  const { start } = explorer.spec;
  explorer.spec.start = { ...start, values: { ...start.values, ...values } };
  explorer.set(explorer.spec.start);
}

/** Show one of the form's messages, and the line of Python if there are values to go with it. */
function say(form, message, facts = {}, python = "") {
  const sentence = form.querySelector(`template[data-message="${message}"]`).content.textContent;
  const text = filled(sentence, facts);
  const status = form.querySelector("[role=status]");
  if (status.textContent !== text) status.textContent = text; // It is read aloud at each change.
  form.dataset.message = message;
  form.querySelector(".own-python").hidden = !python;
  form.querySelector(".own-python pre").textContent = python;
}
