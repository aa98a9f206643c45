/** @file Step 3: the reproduction number, the explorer, and the report's sections as they come. */
import { r0Numeral } from "../../../../epinb/explorer/js/ui/numerals.js";
import { blocksOf, math, showBlocks } from "../blocks.js";
import { box, element, fold, note, whenChanged } from "../dom.js";
import { refusals } from "../refusals.js";
import { resultFrame } from "../results.js";
import { REPORT } from "../wording.js";
import { decimal, fill } from "../words.js";

const OPEN_AT_FIRST = ["cautions", "slips"];
const IN_STEP_1 = "equations";

export function reportStep(bench) {
  const { analysis } = bench;
  const waiting = note();
  const headline = box("headline");
  const list = box("sections");
  const refused = refusals(bench);
  const ending = note();
  const frame = resultFrame(headline, list, refused.node, ending);
  const sections = new Map(); // by key. A section stays open or closed from one report to the next.

  const drawHeadline = whenChanged((r0) => {
    headline.hidden = !r0;
    if (!r0) return;
    const blocks = r0.tex ? [{ type: "formula", tex: `R_0 = ${r0.tex}` }, ...r0.blocks] : r0.blocks;
    headline.replaceChildren(...(r0.value === null ? [] : [largeNumber(r0)]), blocksOf(blocks));
  });

  const draw = whenChanged((answer) => {
    // While a new report comes in, the page keeps its length, so that nothing jumps up and back.
    const { node } = frame;
    node.style.minHeight = answer?.outcome === "working" ? `${node.offsetHeight}px` : "";
    drawHeadline(answer?.part("r0"));
    const isWanted = ({ part, key }) => part === "section" && key !== IN_STEP_1;
    const given = (answer?.parts ?? []).filter(isWanted);
    const latest = new Map(given.map((part) => [part.key, part]));
    for (const [key, part] of latest) {
      if (!sections.has(key)) insert(key, part.order);
    }
    for (const [key, each] of sections) each.show(latest.get(key));
    refused.show(answer);
    if (answer?.outcome === "done") bench.say(summary(answer.part("r0")));
  });

  function insert(key, order) {
    const added = section(OPEN_AT_FIRST.includes(key), order);
    const later = [...sections.values()].filter((other) => other.order > order);
    const next = later.sort((first, second) => first.order - second.order)[0];
    list.insertBefore(added.node, next?.node ?? null);
    sections.set(key, added);
  }

  function show() {
    const answer = analysis.latest("report");
    const exists = Boolean(answer?.parts.length) || answer?.outcome === "crashed";
    draw(answer);
    frame.show({ exists, isCurrent: Boolean(analysis.current("report")) });
    waiting.hidden = exists;
    waiting.textContent = analysis.awaited() ? REPORT.coming : REPORT.waiting;
    const lacksValues = analysis.current("values")?.part("values")?.complete === false;
    const endings = {
      working: REPORT.more,
      stopped: REPORT.stopped,
      done: lacksValues ? REPORT.withoutValues : "",
    };
    ending.textContent = endings[answer?.outcome] ?? "";
  }
  return { node: box("step", waiting, frame.node), show };
}

/** A fold whose formulas are typeset only once it is open. */
function section(isOpen, order) {
  const title = element("h3");
  const body = box("blocks");
  const node = fold(title, body);
  node.open = isOpen;
  let shown;
  const typeset = whenChanged((part) => showBlocks(body, part?.blocks ?? []));
  const refresh = () => typeset(node.open ? shown : undefined);
  node.addEventListener("toggle", refresh);

  function show(part) {
    shown = part;
    node.hidden = !part;
    title.textContent = part?.title ?? "";
    refresh();
  }
  return { node, order, show };
}

function largeNumber(r0) {
  const node = element(
    "p",
    { class: "wb-r0" },
    math("R_0 ="),
    " ",
    element("b", {}, decimal(r0Numeral(r0))),
  );
  node.dataset.side = r0.value > 1 ? "above" : "below";
  return node;
}

function summary(r0) {
  const hasNumber = r0 && r0.value !== null;
  return hasNumber ? fill(REPORT.readyWithR0, { r0: decimal(r0Numeral(r0)) }) : REPORT.ready;
}
