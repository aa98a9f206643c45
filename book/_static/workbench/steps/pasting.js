/** @file A whole table of values, pasted at once and moved into the fields. */
import { textOf, withValues } from "../document/format.js";
import { box, button, element, fold, note, showText, VERBATIM, whenChanged } from "../dom.js";
import { naming } from "../symbols.js";
import { undoable } from "../undo.js";
import { PASTING } from "../wording.js";

const TABLES = ["values", "meanings", "units", "origins"];

export function pasting(bench) {
  const field = element("textarea", {
    ...VERBATIM,
    rows: 5,
    "aria-label": PASTING.label,
    placeholder: PASTING.sample,
    oninput: () => bench.edit({ pasted: field.value }),
  });
  const change = undoable(bench);
  const remarks = box("remarks");
  const buttons = box("buttons", button(PASTING.read, read, "wb-primary"));
  const node = fold(PASTING.title, note(PASTING.hint), field, buttons, change.node, remarks);

  async function read() {
    const { document, desk } = bench;
    const { openings } = desk;
    if (!document.pasted.trim()) return tell([PASTING.empty]);
    remarks.replaceChildren(note(PASTING.reading));
    try {
      const pasted = await bench.ask("paste");
      const isSame = ["pasted", "equations"].every((key) => bench.document[key] === document[key]);
      if (desk.openings === openings && isSame) take(pasted);
      else remarks.replaceChildren();
    } catch (error) {
      tell([error.message]);
    }
  }

  function take(pasted) {
    const { document } = bench;
    const names = Object.keys(pasted.values);
    const faults = [...pasted.problems];
    const kept = pasted.missing.filter((name) => textOf(document.values, name));
    if (names.length) {
      const base = { ...document, ...withValues(document, pasted.values) };
      const merged = TABLES.map((table) => [table, { ...base[table], ...pasted[table] }]);
      change.make(Object.fromEntries(merged), naming(PASTING.filled, names, bench));
      if (kept.length) faults.push(naming(PASTING.kept, kept, bench));
    }
    if (pasted.unused.length) faults.push(naming(PASTING.unused, pasted.unused, bench));
    tell(faults);
  }

  function tell(faults) {
    const lines = faults.map((words) => element("p", {}, words));
    remarks.replaceChildren(...(lines.length ? [box("problem", ...lines)] : []));
    for (const fault of faults) bench.say(fault.spoken ?? fault);
  }

  const clear = whenChanged(() => remarks.replaceChildren());
  const unfold = whenChanged(() => {
    const { pasted, values } = bench.document;
    node.open = Boolean(pasted) && !Object.values(values).some(Boolean); // It is not used yet.
  });

  function show() {
    const { pasted, equations } = bench.document;
    showText(field, pasted);
    clear(pasted, equations);
    unfold(bench.desk.openings);
    change.show();
  }
  return { node, show };
}
