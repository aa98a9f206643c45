/** @file The time plot under its reproduction number, and the second view under its caption. */
import { later } from "../numerics/failure.js";
import { drawChart } from "./chart.js";
import { box, element, spokenBox } from "./dom.js";
import { tr } from "./language.js";
import { r0Badge } from "./notes.js";
import { readout } from "./readout.js";
import { problemText } from "./sentences.js";

const HIDDEN_SIZE = [600, 280]; // pixels: inside a closed fold, a plot has no size of its own
const VIEW_NAMES = { phase: later("phase diagram"), bifurcation: later("bifurcation diagram") };

/** @returns {import("./explorer.js").Part} The style sheet gives the plots their sizes. */
export function plots(explorer) {
  const { spec } = explorer;
  const r0 = r0Badge(explorer);
  const values = readout(explorer);
  const problem = spokenBox("problem");
  const caption = box("caption");

  const svgs = [values.svg];
  const areas = [box("time", values.svg, ...values.overlays, problem)];
  const node = box("plots", box("plot", r0.node, areas[0]));
  if (spec.view) {
    svgs.push(element("svg", { role: "img", "aria-label": tr(spec, VIEW_NAMES[spec.view.kind]) }));
    areas.push(box("second", svgs[1]));
    node.append(box("plot", caption, areas[1]));
  }

  const measure = () => areas.map((area) => [area.clientWidth, area.clientHeight]);
  let sizes; // of the latest drawing
  const resizes = new ResizeObserver(() => {
    if (sizes && String(measure()) !== String(sizes)) explorer.requestDrawing();
  });
  for (const area of areas) resizes.observe(area);

  function draw(scene, figures) {
    sizes = measure();
    const [frame] = figures.map((figure, k) => {
      const [width, height] = sizes[k][0] ? sizes[k] : HIDDEN_SIZE;
      return drawChart(svgs[k], figure, width, height, spec);
    });
    r0.draw(scene);
    caption.textContent = figures[1]?.caption ?? "";
    problem.textContent = problemText(spec, scene.wanted);
    values.show(explorer.state, frame);
  }
  return { node, show: values.show, draw };
}
