/** @file The last step: a row of buttons for each thing that a reader can take away. */
import { csv } from "../../../../epinb/explorer/js/ui/csv.js";
import { box, button, element, note } from "../dom.js";
import { fill } from "../words.js";
import { notebookFile, packageFile } from "./notebook.js";
import { parseSvg, pngFile, svgFile } from "./pictures.js";
import { plotPicture } from "./plot.js";
import { save, stemOf } from "./saving.js";
import { WORDS } from "./wording.js";

/**
 * @typedef {object} Offer
 * @property {string} title
 * @property {string} about
 * @property {(now: object) => string} lack Why it cannot be had at present, or "".
 * @property {Object<string, (now: object) => Promise<{name: string, file: Blob}>>} files By label.
 */

export function takeaway(bench) {
  const rows = offers(bench).map((offer) => row(offer, bench));
  bench.watch((now) => {
    for (const { show } of rows) show(now);
  });
  const formulas = box("offer", element("h3", {}, WORDS.formulas), note(WORDS.aboutFormulas));
  return box("offers", formulas, ...rows.map(({ node }) => node));
}

/** @returns {Offer[]} */
function offers(bench) {
  const lacksRun = ({ run }) => (run?.drawn.length ? "" : WORDS.needsRun);
  const runFile = ({ run }) => new Blob([csv(run.spec, run.drawn)], { type: "text/csv" });
  return [
    {
      title: WORDS.diagram,
      about: WORDS.aboutDiagram,
      lack: ({ model }) => (model ? (model.diagram ? "" : WORDS.noDiagram) : WORDS.needsModel),
      files: pictures(WORDS.diagramFile, ({ model }) => parseSvg(model.diagram.wide)),
    },
    {
      title: WORDS.timePlot,
      about: WORDS.aboutTimePlot,
      lack: lacksRun,
      files: pictures(WORDS.timePlotFile, ({ run }) => plotPicture(run)),
    },
    {
      title: WORDS.run,
      about: WORDS.aboutRun,
      lack: lacksRun,
      files: { [WORDS.csv]: named(`${WORDS.runFile}.csv`, runFile) },
    },
    {
      title: WORDS.notebook,
      about: WORDS.aboutNotebook,
      lack: ({ scenario }) => (scenario ? "" : WORDS.needsValues),
      files: {
        [WORDS.notebook]: named("{model}.ipynb", async () => notebookFile(await literals(bench))),
        [WORDS.package]: packageFile,
      },
    },
  ];
}

async function literals(bench) {
  return (await bench.ask("notebook")).literals;
}

function pictures(name, draw) {
  return {
    [WORDS.svg]: named(`${name}.svg`, (now) => svgFile(draw(now))),
    [WORDS.png]: named(`${name}.png`, (now) => pngFile(draw(now))),
  };
}

function named(name, makeFile) {
  return async (now) => ({
    name: fill(name, { model: stemOf(now.document.title) }),
    file: await makeFile(now),
  });
}

/** A button that can do nothing stays within reach of the keyboard, and its row says why. */
function row({ title, about, lack, files }, bench) {
  const status = element("p", { class: "wb-note wb-offer-status", role: "status" });
  let lacking;

  async function deliver(make) {
    if (lacking) return bench.say(lacking);
    status.textContent = WORDS.preparing;
    try {
      const { name, file } = await make(bench.current());
      save(file, name);
      status.textContent = fill(WORDS.saved, { name });
    } catch (error) {
      status.textContent = fill(WORDS.notSaved, { reason: error.message });
    }
  }

  const buttons = Object.entries(files).map(([format, make]) => {
    const node = button(format, () => deliver(make));
    node.ariaLabel = fill(WORDS.saveAs, { what: title, format });
    return node;
  });
  const description = note(about);

  function show(now) {
    if (lack(now) === lacking) return;
    lacking = lack(now);
    description.textContent = lacking || about;
    status.textContent = "";
    for (const node of buttons) node.setAttribute("aria-disabled", Boolean(lacking));
  }
  const node = box(
    "offer",
    element("h3", {}, title),
    description,
    box("buttons", ...buttons),
    status,
  );
  return { node, show };
}
