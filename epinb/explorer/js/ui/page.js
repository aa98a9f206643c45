/**
 * @file The entry point of dist/explorer.js, which brings every explorer on a page to life.
 *
 * It may run at any time, from any place in the page, and any number of times. Laying out the
 * controls is cheap, and is done at once, so that each explorer has its true height. The model is
 * compiled and solved only when the reader comes near.
 *
 * A notebook may also insert an explorer later without running its script, or where no search
 * reaches, as in a shadow tree. So each ends in a custom element, of which the browser tells us.
 */
import { clamp } from "../numerics/arrays.js";
import { HAS_EXTRAS } from "../numerics/extras.js";
import { announce } from "./announcer.js";
import { Explorer } from "./explorer.js";
import { openLink } from "./sharing.js";

const NEAR = "50% 0px"; // of the screen's height, above and below it
const MAX_SQUEEZE = 45; // pixels, or two lines of text
const LISTENING = Symbol.for("epinb.links"); // on the window, which all copies of this script share
const MARKER = HAS_EXTRAS ? "epinb-full" : "epinb-lean";

const nearness = new IntersectionObserver(
  (entries) => {
    for (const { isIntersecting, target } of entries) {
      if (isIntersecting) start(target);
    }
  },
  { rootMargin: NEAR },
);

function layOut(root) {
  const data = root.querySelector("script[type='application/json']");
  if (root.explorer || !data) return;
  if (!HAS_EXTRAS && root.matches(".ep-extras")) return; // Its own script takes it up.
  const spec = JSON.parse(data.textContent);
  for (const preset of spec.presets) preset.values = { ...spec.start.values, ...preset.values };
  root.explorer = new Explorer(spec, (setting) => announce(root, setting));
  root.querySelector(".ep-panel")?.remove(); // A page saved from a browser has a dead one.
  root.append(root.explorer.node);
  root.classList.add("ep-live");
  root.onkeydown = keepPlainKeys;
  nearness.observe(root);
  announce(root);
}

/** A notebook would take an arrow key or Enter as a command. It may still have Ctrl+S. */
function keepPlainKeys(event) {
  if (isPlain(event)) event.stopPropagation();
}

/** Notebook 7 hears a key before the explorer does, but heeds this attribute on its target. */
function markPlainKeys(event) {
  if (!event.target.closest?.(".epinb-explorer")) return;
  event.target.toggleAttribute("data-lm-suppress-shortcuts", isPlain(event));
}

function isPlain({ ctrlKey, metaKey, shiftKey }) {
  return !(ctrlKey || metaKey || shiftKey);
}

/** Draw for the first time. If the text outgrows its space, the plot gives way, not the page. */
function start(root) {
  nearness.unobserve(root);
  const reserved = root.offsetHeight;
  root.explorer.flush();
  const growth = clamp(root.offsetHeight - reserved, 0, MAX_SQUEEZE);
  root.explorer.node.style.setProperty("--ep-squeeze", `${growth}px`);
}

function tryLayOut(root) {
  try {
    layOut(root);
  } catch (error) {
    // This one keeps its picture, and the others still start. While the page loads, the
    // data may only be incomplete.
    if (document.readyState !== "loading") reportError(error);
  }
}

function layOutAll() {
  document.querySelectorAll(".epinb-explorer").forEach(tryLayOut);
}

class Marker extends HTMLElement {
  connectedCallback() {
    // The explorer's own script, which may be of another release, has the first turn.
    setTimeout(tryLayOut, 0, this.parentNode);
  }
}

function whenPageIsRead() {
  layOutAll();
  if (window[LISTENING]) return;
  window[LISTENING] = true;
  addEventListener("hashchange", openLink);
  openLink();
}

addEventListener("keydown", markPlainKeys, true);
if (!customElements.get(MARKER)) customElements.define(MARKER, Marker);
if (document.readyState === "loading") {
  layOutAll();
  document.addEventListener("DOMContentLoaded", whenPageIsRead);
} else {
  whenPageIsRead();
}
