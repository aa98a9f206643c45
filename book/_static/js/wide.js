// Show that a wide formula or table scrolls, and let the keyboard reach it only if it does.

import { say } from "./words.js";

const SLACK = 2; // pixels by which a slanted letter may overhang without hiding anything

function update(scroller) {
  const hidden = scroller.scrollWidth - scroller.clientWidth;
  const frame = scroller.parentElement.classList;
  frame.toggle("more-left", scroller.scrollLeft > SLACK);
  frame.toggle("more-right", hidden - scroller.scrollLeft > SLACK);
  if (hidden > SLACK) {
    scroller.tabIndex = 0;
    scroller.setAttribute("role", "group");
    scroller.setAttribute("aria-label", say("scrolls"));
  } else {
    scroller.tabIndex = -1; // Or else the browser would stop at an overhang of one pixel.
    scroller.removeAttribute("role");
    scroller.removeAttribute("aria-label");
  }
}

// Sizes are reported as each passage is laid out, so nothing far from the screen is measured.
const observer = new ResizeObserver((changes) => {
  for (const { target, contentRect } of changes) {
    if (contentRect.width) update(target.closest(".scroller"));
  }
});

export function watchScroller(scroller) {
  observer.observe(scroller);
  observer.observe(scroller.firstElementChild);
  scroller.addEventListener("scroll", () => update(scroller), { passive: true });
}

export function showWhatScrolls() {
  document.querySelectorAll(".scroller").forEach(watchScroller);
}
