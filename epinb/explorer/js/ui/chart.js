/** @file A figure drawn in SVG. All lengths here are in pixels. */
import { clamp } from "../numerics/arrays.js";
import { layOutAxis } from "./axis.js";
import { element, stroke } from "./dom.js";
import { pathData } from "./path.js";

const MARGIN = { top: 10, right: 18, bottom: 40, left: 48 }; // the left one at least
const TITLE_ROOM = 28; // beside the labels of the vertical axis
const LETTER_WIDTH = 6.5; // of a digit in a label
const HALF_LETTER = 4; // from a digit's middle down to its baseline
const TICK_SPACING = 64; // along the horizontal axis, so that labels never touch
const GRID_SPACING = 42; // along the vertical one
const LEAST_INTERVALS = 2.5; // on either, so that there are two ticks to read a scale from
const DOT_RADIUS = 4.5;

/**
 * The plot's edges, its ticks, and the maps from values to pixels.
 * @typedef {ReturnType<typeof frameFor>} Frame
 */

/**
 * Replace what `svg` shows.
 * @param {import("./figure.js").Figure} figure
 * @returns {Frame}
 */
export function drawChart(svg, figure, width, height, spec) {
  const frame = frameFor(figure, width, height, spec);
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.replaceChildren(
    ...axisLines(frame),
    ...axisLabels(frame, figure, height),
    ...figure.lines.map((line) => curve(line, frame, !figure.doublesBack)),
    ...figure.rules.flatMap((each) => rule(each, frame)),
    ...figure.marks.map((each) => mark(each, frame)),
    ...(figure.labels ?? []).map((each) => lineLabel(each, frame)),
  );
  return frame;
}

function frameFor(figure, width, height, spec) {
  const { top } = MARGIN;
  const bottom = height - MARGIN.bottom;
  const y = layOutAxis(figure.y, Math.max(LEAST_INTERVALS, (bottom - top) / GRID_SPACING), spec);

  const longestLabel = Math.max(...y.ticks.map((tick) => tick.label.length));
  const left = Math.max(MARGIN.left, TITLE_ROOM + LETTER_WIDTH * longestLabel);
  const right = width - MARGIN.right;
  const x = layOutAxis(figure.x, Math.max(LEAST_INTERVALS, (right - left) / TICK_SPACING), spec);

  const toX = (value) => left + (right - left) * clamp((value - x.low) / (x.high - x.low), 0, 1);
  const toY = (value) => bottom - (bottom - top) * clamp((value - y.low) / (y.high - y.low), 0, 1);
  return { left, right, top, bottom, xTicks: x.ticks, yTicks: y.ticks, toX, toY };
}

function text(x, y, anchor, words, attributes) {
  return element("text", { x, y, "text-anchor": anchor, ...attributes }, words);
}

function path(name, d, attributes) {
  return element("path", { class: `ep-${name}`, d, ...attributes });
}

function axisLines({ left, right, top, bottom, xTicks, yTicks, toX, toY }) {
  const grid = yTicks.map(({ at }) => `M${left} ${toY(at)}H${right}`);
  const notches = xTicks.map(({ at }) => `M${toX(at)} ${bottom}v4`);
  const corner = `M${left} ${top}V${bottom}H${right}`;
  return [path("grid", grid.join("")), path("axis", corner + notches.join(""))];
}

function axisLabels({ left, right, top, bottom, xTicks, yTicks, toX, toY }, { x, y }, height) {
  const beside = ({ at, label }) =>
    text(left - 6, toY(at) + HALF_LETTER, "end", label, { class: "ep-y" });
  const below = ({ at, label }) => text(toX(at), bottom + 17, "middle", label, { class: "ep-x" });
  return [
    ...yTicks.map(beside),
    ...xTicks.map(below),
    text((left + right) / 2, height - 5, "middle", x.title),
    text(-(top + bottom) / 2, 12, "middle", y.title, { transform: "rotate(-90)" }),
  ];
}

function curve(line, frame, isGraph) {
  const d = pathData(line, frame, isGraph);
  return element("path", { ...stroke(line), "data-name": line.name, d });
}

/** A horizontal rule is named in the legend, since curves tend to settle right on it. */
function rule({ name, x, y, outside }, { left, right, top, bottom, toX, toY }) {
  if (outside) return [];
  if (x === undefined) return [path("rule", `M${left} ${toY(y)}H${right}`)];

  const at = toX(x);
  const [offset, anchor] = at > (left + right) / 2 ? [-5, "end"] : [5, "start"];
  const label = text(at + offset, top + 12, anchor, name, { class: "ep-note" });
  return [path("rule", `M${at} ${top}V${bottom}`), label];
}

function lineLabel(label, { toX, toY }) {
  return text(toX(label.x), toY(label.y) + HALF_LETTER, "middle", label.text, { class: "ep-note" });
}

function mark({ x, y, shape, colour = "currentColor" }, { toX, toY }) {
  const [cx, cy] = [toX(x), toY(y)];
  const style = `fill:${shape === "open" ? "var(--ep-paper)" : colour};stroke:${colour}`;
  if (shape === "arrow") return path(shape, `M${cx + 2} ${cy}l9 -5v10z`, { style });
  if (shape === "square") return path(shape, `M${cx - 3} ${cy - 3}h6v6h-6z`, { style });
  return element("circle", { class: `ep-${shape}`, cx, cy, r: DOT_RADIUS, style });
}
