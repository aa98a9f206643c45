/** @file The rest of step 3: the explorer, whose sliders can become the model's values. */
import { textOf, withValues } from "../document/format.js";
import { box, button, element, note, whenChanged } from "../dom.js";
import { Panel } from "../explorer/panel.js";
import { isRefusal, refusals } from "../refusals.js";
import { resultFrame } from "../results.js";
import { naming } from "../symbols.js";
import { undoable } from "../undo.js";
import { EXPLORER } from "../wording.js";
import { decimal } from "../words.js";

const USES_A_NAME = /(?<![\d.,])\p{L}|[^\P{L}eE]/u; // any letter but the e of 1e-3

export function explorerStep(bench) {
  const { analysis, desk } = bench;
  const waiting = note();
  const holder = box("holder");
  const movedWords = element("span");
  const moved = box("moved", movedWords, button(EXPLORER.adopt, adopt, "wb-primary"));
  const frame = resultFrame(holder, moved);
  const change = undoable(bench);
  const refused = refusals(bench);
  let panel;

  function movedNames() {
    const { values } = panel.state.setting;
    return Object.keys(values).filter((name) => values[name] !== panel.spec.start.values[name]);
  }

  function adopt() {
    const names = movedNames();
    const texts = names.map((name) => [name, plainNumber(panel.state.setting.values[name])]);
    const changes = withValues(bench.document, Object.fromEntries(texts));
    const hasFormula = (name) => USES_A_NAME.test(textOf(changes.values, name));
    const followers = Object.keys(panel.spec.start.values).filter(hasFormula);
    const sentences = [naming(EXPLORER.adopted, names, bench)];
    if (followers.length) sentences.push(naming(EXPLORER.followers, followers, bench));
    change.make(changes, ...sentences);
    change.node.focus({ preventScroll: true });
  }

  const drawMoved = whenChanged((names) => {
    movedWords.replaceChildren(naming(EXPLORER.moved, JSON.parse(names), bench));
  });

  function onPanelChange() {
    const { spec, state } = panel;
    if (desk.sliders?.setting !== state.setting) {
      desk.keepSliders({ start: JSON.stringify(spec.start), setting: state.setting });
    }
    const names = movedNames();
    moved.hidden = !names.length;
    drawMoved(JSON.stringify(names));
    bench.setRun(panel.isCurrent && panel.scene.current.run ? runOf(panel) : null);
  }

  const mount = whenChanged((part) => {
    const view = panel && part && sameView(panel, part.spec);
    panel?.close();
    panel = undefined;
    bench.setRun(null);
    holder.replaceChildren();
    moved.hidden = true;
    if (!part) return;
    const { spec } = part;
    const isKept = desk.sliders?.start === JSON.stringify(spec.start);
    panel = new Panel(spec, isKept ? desk.sliders.setting : spec.start, onPanelChange);
    holder.append(panel.node);
    panel.update(view ?? {});
  });

  function show() {
    const answer = analysis.latestSound("explorer");
    const current = analysis.current("explorer");
    mount(answer?.part("explorer"), desk.openings);
    frame.show({ exists: Boolean(panel), isCurrent: answer === current });
    refused.show(current);
    change.show();
    waiting.hidden = Boolean(panel) || isRefusal(current);
    waiting.textContent = analysis.awaited() ? EXPLORER.coming : EXPLORER.waiting;
  }
  return { node: box("step", waiting, refused.node, frame.node, change.node), show };
}

/** The reader's axis and hidden curves, if the new explorer has the same compartments. */
function sameView({ spec, state }, newSpec) {
  const isAlike = String(spec.model.compartments) === String(newSpec.model.compartments);
  return isAlike ? { log: state.log, shown: state.shown } : undefined;
}

function runOf({ spec, state, figures, scene }) {
  return { spec, setting: state.setting, pins: state.pins, figures, drawn: scene.drawn };
}

/** A number as text that has one reading. "1.125" would be asked about, so it gets a zero. */
export function plainNumber(value) {
  const text = String(value);
  return decimal(/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text);
}
