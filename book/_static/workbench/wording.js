/** @file Every word of the page, but those of book/workbench.md, of Python, and of the subfolders. */
import { translated } from "./words.js";

export const DOCUMENT = translated({
  damaged: "It is damaged, or a part of it is missing. Ask for it again, and copy all of it.",
  damagedInStore: "What the browser has stored of it is damaged.",
  newer:
    "It was made by a newer edition of the book, in format {format}, and this page reads up to " +
    "format {known}. Reload the page while you are online.",
  tooLarge: "It is too large. A link may have {characters} characters, and hold {kB} kB of text.",
  tooLargeToShare:
    "This model is too large for a link. Shorten the equations, or empty the box of pasted values.",
});

export const DESK = translated({
  refused: "The link could not be opened. {reason} The model below is not the link's.",
  noSuchExample: "It names an example that this edition of the book does not have.",
  twoTabs:
    "This model was also changed in another tab. Both versions are kept, under “Your models”.",
});

export const CHOOSER = translated({
  blank: "New model",
  examples: "Examples",
  own: "Your models",
  close: "Close",
  name: "Name of the model",
  unnamed: "Unnamed model",
  opened: "Opened: {name}.",
  untouched: "Change anything you like. Your copy will be kept in this browser.",
  fromLink: "This model came with the link. If you change it, your copy is kept in this browser.",
  toReport: "Go to its report",
  empty: "What you type will be kept in this browser.",
  kept: "Kept in this browser, under “Your models”.",
  notKept: "Not kept: it lasts only as long as this tab.",
  noneYet: "Nothing yet. A model appears here as soon as you type one, or change an example.",
  whereKept:
    "These are in this browser alone, and go if its data are cleared. To be safe, keep a link too.",
  changed: "Changed {when}",
  changedUnsaved: "Changed {when}. It lasts only as long as this tab.",
  unreadable: "A model that cannot be opened",
  remove: "Remove",
  removeNamed: "Remove {name}",
  reallyRemove: "Remove “{name}” for good?",
  keep: "Keep it",
});

export const STATUS = translated({
  download: "Loading Python",
  working: {
    model: "Reading the equations.",
    values: "Reading the values.",
    explorer: "Preparing the explorer.",
    report: "Writing the report.",
    check: "Checking your formula.",
  },
  busy: "Working.",
  escape: "Or press Escape",
  stop: "Stop",
  stopped: "Stopped. What you typed is kept.",
  resume: "Go on",
  crashed: "Python could not finish. What you typed is kept.",
  retry: "Try again",
  reload: "Reload",
  offline: "This page now works without a network.",
  update: "There is a newer edition of this page. What you typed is kept when you reload.",
  noModel: "The equations must be read first. See step 1.",
  storage: {
    full:
      "This browser's storage is full. Before you close this tab, copy a link in step 5, or " +
      "remove one of your other models.",
    forbidden:
      "This browser does not let the page keep your work. Before you close this tab, copy a " +
      "link in step 5.",
  },
});

export const RESULTS = translated({
  stale: "Out of date: this is for your earlier input.",
});

export const BLOCKS = translated({
  copy: "Copy this formula",
  spokenFormula: "a formula",
});

export const REFUSALS = translated({
  line: "Line {number}",
  asked: "There is a question for you. {question}",
  crashed:
    "Python could not finish this, which may be a fault of ours or a lack of memory. " +
    "What you typed is kept.",
  technical: "What Python said",
});

export const UNDO = translated({
  label: "Undo",
  done: "The earlier values are back.",
});

export const EQUATIONS = translated({
  label: "Equations",
  sample: "dS/dt = -beta S I/N\ndI/dt = beta S I/N - gamma I\ndR/dt = gamma I\nN = S + I + R",
  valuesKept: "The earlier values are kept.",
  anotherModel: "This is another model",
  parted: "This is now a model of its own. The earlier one is under “Your models”.",
  answers: "Your answers",
  forget: "Forget",
  readAs: "“{text}” is read as “{reading}”.",
  infections: "The new infections are {names}.",
  noInfections: "No flow is a new infection.",
  outside: "outside",
  apart: "These exchange nobody with other compartments: {names}.",
  parameters: "Each of these is one parameter: {names}.",
  infected: "Which compartments are infected?",
  guessed: "This is our guess. Tick all that carry the infection, also those not yet infectious.",
  ticked: "Tick all that carry the infection, also those not yet infectious.",
  understood: "As we understood it",
  flows: "Each flow",
  read: "The equations are read. Flows: {flows}. Parameters: {parameters}.",
});

export const PULSES = translated({
  title: "Pulses",
  hint:
    "A pulse moves a share of a compartment at regular intervals, as a vaccination campaign " +
    "does. Give numbers, or names whose values you fill in below.",
  numbered: "Pulse {number}",
  source: "From",
  target: "To",
  outside: "outside",
  fraction: "Share",
  period: "Interval",
  add: "Add a pulse",
  remove: "Remove",
});

export const VALUES = translated({
  waiting: "A field for each value appears here once the equations are read.",
  parameters: "Parameters",
  starts: "At the start",
  startOf: "{name} at the start",
  time: "Time",
  duration: "Length of the run",
  timeUnit: "Unit of time",
  sampleUnit: "such as day",
  period: "Period of the seasons",
  noPeriod: "A rate depends on time. If it repeats, the reproduction number needs its period.",
  unused: "Values that are not in the equations",
  unusedHint: "They are kept in case you need them again. Empty a field to drop it.",
  missing: "Still to fill in: {names}.",
  fault: "{name}: {problem}",
});

export const MEANINGS = translated({
  title: "Meanings and units",
  hint: "These are optional. They label the sliders and the curves, and change no number.",
  labels: { meanings: "Meaning of {name}", units: "Unit of {name}" },
  placeholders: { meanings: "meaning", units: "unit" },
});

export const PASTING = translated({
  title: "Paste a whole table",
  hint: "Paste a table from Word, a PDF, a spreadsheet or LaTeX, or the assignments of a program.",
  label: "Pasted values",
  sample: "beta = 0,25\ngamma = 1/14\nS(0) = 990",
  read: "Fill in the fields",
  reading: "Reading the table.",
  empty: "Paste some values into the box first.",
  filled: "Filled in: {names}.",
  kept: "The text gave no value for these, so they keep their earlier ones: {names}.",
  unused: "These are not in the equations, and were passed over: {names}.",
});

export const REPORT = translated({
  waiting: "The report appears here once the equations are read.",
  coming: "The report is on its way.",
  more: "More is on its way.",
  stopped: "The report was stopped here, and is not complete.",
  withoutValues: "This is what the equations alone give. The rest needs the values of step 2.",
  ready: "The report is ready.",
  readyWithR0: "The report is ready. The reproduction number is {r0}.",
});

export const EXPLORER = translated({
  waiting: "The explorer appears here once every value is filled in.",
  coming: "The explorer is on its way.",
  log: "Logarithmic axis",
  pin: "Pin curves",
  unpin: "Unpin",
  reset: "Reset",
  solving: "Solving for these values.",
  stop: "Stop",
  stopped: "Stopped before these values were solved.",
  resume: "Go on",
  failed: "the solver failed, perhaps for lack of memory",
  moved: "You have moved {names}. The report still has the values of step 2.",
  adopt: "Use these values",
  adopted: "Step 2 and the report now take {names} from the sliders.",
  followers: "These are formulas in step 2, and may have changed with them: {names}.",
});

export const CHECK = translated({
  label: "Your formula for the reproduction number",
  sample: "R_0 = beta/(gamma + mu)",
  button: "Check",
  empty: "Type your formula into the box first.",
  checking: "Checking.",
  noModel: "The equations must be read first. See step 1.",
});

export const SHARE = translated({
  button: "Copy a link",
  hint: "The link itself holds all that you typed, so whoever has it sees this model.",
  label: "Link to this model",
  empty: "There is no model yet. Type its equations in step 1.",
  copied: "The link is copied.",
  copyByHand: "The browser would not copy it. Copy it from the box.",
  long: "It has {characters} characters, and some chat programs cut so long a link: try it once.",
  local: "This copy of the book is on your own computer, so the link opens only there.",
});
