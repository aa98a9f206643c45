/** @file Every word of the step "Take it away", and of the buttons at a diagram and a formula. */
import { translated } from "../words.js";

export const WORDS = translated({
  diagramFrame: "Flow diagram",
  diagramKey: "New infections are orange.",
  diagramKeyWithPulses: "New infections are orange, and pulses are dashed.",
  noDiagram: "This model has too many flows for a diagram.",

  copyLatex: "Copy as LaTeX",
  copyForWord: "Copy for Word",
  latexCopied: "Copied. Paste it inside an equation environment. It may need the package amsmath.",
  wordCopied:
    "Copied. Paste it into Word on a computer, where it becomes an equation. " +
    "If you see code instead, undo, and paste with “Keep Text Only”.",
  copyByHand:
    "The browser did not let the page copy. The text is selected below: copy it yourself.",
  textToCopy: "Text to copy",
  notForWord: "This formula could not be converted for Word. Copy it as LaTeX instead.",

  formulas: "Formulas",
  aboutFormulas:
    "Above, each formula on a line of its own has a button that copies it for LaTeX or Word. " +
    "For a formula within a sentence, press the formula itself.",
  diagram: "Flow diagram",
  aboutDiagram: "On white, in either theme. An SVG file stays sharp at any size.",
  timePlot: "Time plot",
  aboutTimePlot: "As the explorer shows it now, with its legend.",
  run: "The run",
  aboutRun: "Every compartment against time, at the present values of the sliders.",
  notebook: "Notebook",
  aboutNotebook:
    "The book's template, with your model and the values that you typed. It writes the whole " +
    "report for Word or LaTeX. On Colab, or wherever epinb is not installed, put the package " +
    "beside it.",
  svg: "SVG",
  png: "PNG",
  csv: "CSV",
  package: "epinb, the package",
  saveAs: "Save: {what}, {format}",

  needsModel: "This needs equations that can be read.",
  needsValues: "This needs the equations and all their values.",
  needsRun: "This needs a run in the explorer.",
  preparing: "Preparing the file…",
  saved: "The browser is saving {name}.",
  notSaved: "The file could not be made. {reason}",
  noPng: "The browser would not draw it as PNG. Save it as SVG instead.",
  noPackage: "The package could not be fetched. Connect to the network, and try again.",

  // Parts of the names of files
  untitled: "model",
  diagramFile: "{model}-diagram",
  timePlotFile: "{model}-time-plot",
  runFile: "{model}-run",

  equilibriumArrow: "equilibrium",
});
