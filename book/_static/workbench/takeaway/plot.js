/**
 * @file The explorer's time plot, for paper: at a fixed size, in black, with its legend.
 *
 * The explorer draws it, and leaves its looks to a style sheet. Word and Inkscape know little of
 * those, so here every look becomes an attribute. The unit is the point.
 */
import { drawChart } from "../../../../epinb/explorer/js/ui/chart.js";
import { stroke } from "../../../../epinb/explorer/js/ui/dom.js";
import { pinSentences } from "../../../../epinb/explorer/js/ui/sentences.js";
import { setAttributes, svgElement } from "./pictures.js";
import { WORDS } from "./wording.js";

const WIDTH = 440; // 15.5 cm, the width of a thesis's text
const HEIGHT = 270;
const PADDING = 4;
const FONT = { size: 11, family: "Arial, Helvetica, 'Liberation Sans', sans-serif" };
const LEGEND = { left: 20, row: 16, swatch: 26, gap: 6, between: 18 };
const INK = "#000";

const LOOKS = {
  path: { fill: "none", "stroke-linejoin": "round" },
  ".ep-grid": { stroke: "#ddd", "stroke-width": 0.6 },
  ".ep-axis": { stroke: INK, "stroke-width": 0.8 },
  ".ep-rule": { stroke: INK, "stroke-dasharray": "2 3" },
};

export function plotPicture(run) {
  const [figure] = run.figures;
  const svg = svgElement("svg", { "font-family": FONT.family, "font-size": FONT.size });
  drawChart(svg, figure, WIDTH, HEIGHT, run.spec);
  fixLooks(svg);

  const legend = drawLegend([...curveEntries(figure), ...pinEntries(run)]);
  svg.append(...legend.nodes);
  const [width, height] = [WIDTH + PADDING, legend.bottom + 2 * PADDING];
  const viewBox = `${-PADDING} 0 ${width} ${height}`;
  setAttributes(svg, { viewBox, width: `${width}pt`, height: `${height}pt` });
  return svg;
}

function fixLooks(svg) {
  for (const [selector, look] of Object.entries(LOOKS)) {
    for (const node of svg.querySelectorAll(selector)) setAttributes(node, look);
  }
  for (const curve of svg.querySelectorAll("[color]")) paint(curve);
  for (const mark of svg.querySelectorAll("[style]")) {
    setAttributes(mark, { fill: mark.style.fill, stroke: mark.style.stroke });
    mark.removeAttribute("style");
  }
}

function paint(curve) {
  setAttributes(curve, { stroke: curve.getAttribute("color"), fill: "none" });
  if (!curve.getAttribute("stroke-dasharray")) curve.removeAttribute("stroke-dasharray");
  return curve;
}

/** An entry has a `look` or an arrow for its swatch, and `parts`: strings and `{ symbol }`. */
function curveEntries({ lines, marks }) {
  const current = lines.filter((line) => line.isCurrent);
  const entries = current.map((look) => {
    const { symbol, meaning } = look.compartment;
    return { look, parts: [{ symbol }, meaning && ` ${meaning}`] };
  });
  const hasArrows = marks.some(({ shape }) => shape === "arrow");
  return hasArrows ? [...entries, { isArrow: true, parts: [WORDS.equilibriumArrow] }] : entries;
}

function pinEntries({ spec, pins, setting }) {
  const look = { colour: INK, pin: true };
  return pinSentences(spec, pins, setting).map((parts) => ({ look, parts }));
}

/** Entries follow each other like words, in as many rows as they need. */
function drawLegend(entries) {
  const nodes = [];
  let [x, y] = [LEGEND.left, HEIGHT + LEGEND.row];
  const indent = LEGEND.swatch + LEGEND.gap;
  for (const entry of entries) {
    const lines = inLines(entry.parts, WIDTH - LEGEND.left - indent);
    const width = indent + Math.max(...lines.map(widthOf));
    if (x > LEGEND.left && x + width > WIDTH) [x, y] = [LEGEND.left, y + LEGEND.row];
    nodes.push(...swatchOf(entry, x, y - FONT.size / 3));
    lines.forEach((parts, k) => {
      y += k && LEGEND.row;
      nodes.push(svgElement("text", { x: x + indent, y }, ...parts.flatMap(spansOf)));
    });
    x = lines.length > 1 ? WIDTH : x + width + LEGEND.between;
  }
  return { nodes, bottom: y };
}

function swatchOf({ look, isArrow }, x, y) {
  if (isArrow) return [svgElement("path", { d: `M${x + LEGEND.swatch} ${y - 5}v10l-9 -5z` })];
  return [paint(svgElement("path", { d: `M${x} ${y}h${LEGEND.swatch}`, ...stroke(look) }))];
}

function inLines(parts, width) {
  const words = parts.flatMap((part) => (part.symbol ? part : part.split(/(?= )/)));
  const lines = [[]];
  for (const word of words) {
    if (lines.at(-1).length && widthOf([...lines.at(-1), word]) > width) lines.push([]);
    lines.at(-1).push(word);
  }
  return lines;
}

function widthOf(parts) {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  context.font = `${FONT.size}px ${FONT.family}`;
  return context.measureText(parts.map((part) => part.symbol ?? part).join("")).width;
}

/** "μ_t" is an italic μ with a subscript, as in the explorer's own legend. */
function spansOf(part) {
  if (!part.symbol) return [part];
  const [base, ...below] = part.symbol.split("_");
  const letter = svgElement("tspan", { "font-style": "italic" }, base);
  const small = { "baseline-shift": "sub", "font-size": 0.75 * FONT.size };
  return below.length ? [letter, svgElement("tspan", small, below.join("_"))] : [letter];
}
