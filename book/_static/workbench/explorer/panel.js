/**
 * @file The book's explorer, put together from its own parts, but solved in a worker.
 *
 * It offers those parts what epinb/explorer/js/ui/explorer.js does. The one difference is that the
 * plot may lag behind the sliders, and it says so when that lasts long enough to be seen.
 */
import { box as explorerBox, showPressed } from "../../../../epinb/explorer/js/ui/dom.js";
import { legend } from "../../../../epinb/explorer/js/ui/legend.js";
import { words } from "../../../../epinb/explorer/js/ui/notes.js";
import { pinLegend } from "../../../../epinb/explorer/js/ui/pins.js";
import { plots } from "../../../../epinb/explorer/js/ui/plots.js";
import { sliders } from "../../../../epinb/explorer/js/ui/sliders.js";
import { MAX_PINS, startingState } from "../../../../epinb/explorer/js/ui/state.js";
import { timeFigure } from "../../../../epinb/explorer/js/ui/time-figure.js";
import { box, element } from "../dom.js";
import { EXPLORER } from "../wording.js";
import { READINGS } from "./points.js";
import { Runs } from "./runs.js";

export class Panel {
  #parts;
  #runs;
  #onChange;
  #pendingFrame = 0;
  #isStopped = false;
  #lastSolved;

  /** @param {() => void} onChange Hears of each new state, and of each new drawing. */
  constructor(spec, setting, onChange) {
    this.spec = spec;
    this.state = { ...startingState(spec), setting };
    this.#onChange = onChange;
    this.#runs = new Runs(spec.model, (solved) => {
      this.#lastSolved = solved;
      this.requestDrawing();
    });

    this.#parts = [legend, plots, tools, pinLegend, sliders, words, lag].map((make) => make(this));
    const [key, plot, toolbar, pins, bars, sentences, cover] = this.#parts.map(({ node }) => node);
    plot.append(cover);
    const bench = explorerBox("bench", key, plot, toolbar, pins, bars);
    const panel = explorerBox("panel", bench, explorerBox("notes", sentences));
    this.node = element(
      "div",
      { class: "epinb-explorer wb-explorer", style: "--ep-plots:1" },
      panel,
    );
    this.#solve();
  }

  /** Whether what is drawn belongs to the sliders as they stand. */
  get isCurrent() {
    return this.scene?.current.setting === this.state.setting;
  }

  get isStopped() {
    return this.#isStopped;
  }

  update(changes) {
    this.state = { ...this.state, ...changes };
    this.#solve();
    this.#onChange();
  }

  set(setting) {
    this.update({ setting });
  }

  moveCursor(share) {
    const cursor = share === null ? null : Math.round(share * READINGS) / READINGS;
    this.state = { ...this.state, cursor };
    this.#show();
  }

  stop() {
    this.#isStopped = true;
    this.#runs.stop();
    this.#show();
  }

  /** End its work for good. */
  close() {
    this.#runs.stop();
    this.requestDrawing = () => {};
    cancelAnimationFrame(this.#pendingFrame);
  }

  requestDrawing() {
    this.#pendingFrame ||= requestAnimationFrame(() => this.#draw());
  }

  #solve() {
    this.#isStopped = false;
    this.#runs.want([this.state.setting, ...this.state.pins]);
    this.#show();
    if (this.#runs.get(this.state.setting)) this.requestDrawing();
  }

  #draw() {
    this.#pendingFrame = 0;
    const { spec, state } = this;
    const current = this.#runs.get(state.setting) ?? this.#runs.get(this.#lastSolved);
    if (!current) return;
    const pinned = state.pins.flatMap((pin, k) => {
      const result = this.#runs.get(pin);
      return result ? [{ ...result, name: `pinned ${k + 1}`, pin: k + 1 }] : [];
    });
    const wanted = [...pinned, current];
    this.scene = {
      current,
      wanted,
      drawn: wanted.filter(({ run }) => run),
      others: [],
      levels: [],
    };
    this.figures = [timeFigure(spec, this.scene, state)];
    for (const part of this.#parts) part.draw?.(this.scene, this.figures);
    this.#show();
    this.#onChange();
  }

  #show() {
    for (const part of this.#parts) part.show?.(this.state);
  }
}

function button(label, onclick) {
  return element("button", { type: "button", onclick }, label);
}

function tools(panel) {
  const axis = button(EXPLORER.log, () => panel.update({ log: !panel.state.log }));
  const pin = button(EXPLORER.pin, () => {
    const { pins, setting } = panel.state;
    if (!pins.includes(setting)) panel.update({ pins: [...pins, setting].slice(-MAX_PINS) });
  });
  const unpin = button(EXPLORER.unpin, () => {
    pin.focus();
    panel.update({ pins: [] });
  });
  const reset = button(EXPLORER.reset, () => panel.update(startingState(panel.spec)));

  function show({ log, pins }) {
    showPressed(axis, log);
    unpin.hidden = !pins.length;
  }
  return { node: explorerBox("tools", axis, pin, unpin, reset), show };
}

/** What covers the plot while it lags. The style sheet lets it appear only after a moment. */
function lag(panel) {
  const text = element("span");
  const control = button("", () => (panel.isStopped ? panel.update({}) : panel.stop()));
  const node = box("lag", text, control);
  function show() {
    node.hidden = panel.isCurrent;
    text.textContent = panel.isStopped ? EXPLORER.stopped : EXPLORER.solving;
    control.textContent = panel.isStopped ? EXPLORER.resume : EXPLORER.stop;
    panel.node?.setAttribute("aria-busy", !panel.isCurrent && !panel.isStopped);
  }
  return { node, show };
}
