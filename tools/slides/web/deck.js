/** @file A deck's script: fit each slide to its frame, and then hand it to reveal.js. */
import Reveal from "reveal.js";
import Notes from "reveal.js/plugin/notes";
import { drawExplorers, prepareExplorers } from "./explorers.js";
import { translateLabels } from "./labels.js";

const SIZES = [1, 0.94, 0.88, 0.82, 0.76, 0.7]; // of the usual type; the last still suits a room
const LARGER = [1.15, 1.08]; // only where no picture wants the room
const SMALLER = [0.64, 0.58, 0.52]; // only for a translation, whose length no test may hold down
const HEADLINES = [1, 0.9, 0.8, 0.7];
const IS_TRANSLATED = document.documentElement.lang !== "en";

/** A formula's unseen struts reach below it, so the height is judged by the boxes themselves. */
function overflows(body) {
  const floor = body.getBoundingClientRect().bottom + 1;
  const isTooLow = (box) => box.getBoundingClientRect().bottom > floor;
  const isTooWide = (box) => box.scrollWidth > box.clientWidth + 1;
  const boxes = [body, ...body.querySelectorAll(".column, .step, .answer, .theorem, .result, li")];
  return boxes.some(isTooLow) || boxes.some(isTooWide);
}

/** Set a property to each size in turn until all fits, and say whether it does. */
function shrink(frame, property, sizes, fits) {
  return sizes.some((size) => {
    frame.style.setProperty(property, size);
    return fits();
  });
}

/** A translated headline keeps to one line if slightly smaller type will do, and else to two. */
function fitHeadline(frame) {
  const headline = frame.querySelector("h1, h2");
  const lineHeight = () => Number.parseFloat(getComputedStyle(headline).lineHeight);
  const fitsIn = (lines) => () => headline.offsetHeight < (lines + 0.5) * lineHeight();
  if (!shrink(frame, "--headline", HEADLINES.slice(0, 2), fitsIn(1))) {
    shrink(frame, "--headline", HEADLINES, fitsIn(2));
  }
}

/** Take the largest type that fits. Other values, or another language, may need more room. */
function fit(frame) {
  if (IS_TRANSLATED) fitHeadline(frame);
  const mayGrow = !frame.matches(".opening, :has(.figure, .explorer)");
  const fits = () => !overflows(frame.querySelector(".body"));
  if (shrink(frame, "--fit", mayGrow ? [...LARGER, ...SIZES] : SIZES, fits)) return;
  if (IS_TRANSLATED) {
    frame.classList.add("crowded");
    shrink(frame, "--fit", [...SIZES, ...SMALLER], fits);
  }
}

async function start() {
  prepareExplorers(Reveal);
  document.body.getBoundingClientRect(); // Laying the slides out starts their fonts loading.
  await document.fonts.ready;
  document.querySelectorAll(".frame").forEach(fit);
  Reveal.on("ready", drawExplorers);
  Reveal.on("slidechanged", drawExplorers);
  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    minScale: 0.05,
    maxScale: 8,
    center: false,
    hash: true,
    controls: matchMedia("(pointer: coarse)").matches,
    transition: "none",
    scrollActivationWidth: null,
    pdfSeparateFragments: false,
    pdfMaxPagesPerSlide: 1,
    defaultTiming: 180, // seconds; each slide has its own, but without this no pace is shown
    plugins: [Notes],
  });
  if (IS_TRANSLATED) translateLabels();
}

window.Reveal = Reveal; // The speaker's view drives its previews through this.
start();
