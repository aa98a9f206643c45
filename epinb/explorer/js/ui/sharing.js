/** @file The page's side of links: the button that copies one, and opening the one in the address. */

import { attempt, Failure } from "../numerics/failure.js";
import { box, button, element, spokenBox } from "./dom.js";
import { identify, identityOf } from "./identity.js";
import { reasonFor, tr } from "./language.js";
import { isLink, readLink, stateOf, writeLink } from "./link.js";

/** The explorers of the page. One that an older release stored has no state, and is left out. */
function explorersOnPage() {
  const roots = [...document.querySelectorAll(".epinb-explorer")];
  return roots.map((root) => root.explorer).filter((explorer) => explorer?.state);
}

function specsOf(explorers) {
  return explorers.map((explorer) => explorer.spec);
}

/** @returns {import("./explorer.js").Part} The button. It shows the link too, to copy by hand. */
export function linkButton(explorer) {
  const { spec } = explorer;
  const status = spokenBox("status");
  const field = element("input", { type: "text", readonly: "", "aria-label": tr(spec, "Link") });

  function currentLink() {
    const identity = identityOf(spec, specsOf(explorersOnPage()));
    return location.href.split("#")[0] + writeLink(spec, identity, explorer.state);
  }

  async function copy() {
    field.value = currentLink();
    field.hidden = false;
    try {
      await navigator.clipboard.writeText(field.value);
      status.textContent = tr(spec, "The link is copied.");
    } catch {
      status.textContent = tr(spec, "Copy this link:");
      field.focus();
      field.select();
    }
  }

  function show() {
    if (field.value && field.value === currentLink()) return;
    field.value = "";
    field.hidden = true;
    status.textContent = "";
  }
  return { node: box("share", button(copy, tr(spec, "Copy link")), status, field), show };
}

/** If the address ends in a link, go to its explorer and give it the state, or say why not. */
export function openLink() {
  const explorers = explorersOnPage();
  if (!isLink(location.hash) || !explorers.length) return;

  let [explorer] = explorers; // The first one speaks for a link that names no other.
  const opened = attempt(() => {
    const content = readLink(location.hash);
    const spec = identify(content, specsOf(explorers));
    if (!spec) throw new Failure("its explorer is not on this page");
    explorer = explorers.find((each) => each.spec === spec);
    return { state: stateOf(content, spec) };
  });
  explorer.update(opened.state ?? { notice: refusal(explorer.spec, opened) });
  reveal(explorer.node);
}

function refusal(spec, failure) {
  return tr(spec, "This link cannot be opened: {reason}.", { reason: reasonFor(spec, failure) });
}

function reveal(node) {
  for (let fold = node.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  const scroll = () => node.scrollIntoView({ behavior: "instant" });
  scroll();

  // Pictures that load later may push it down. Go there again, unless the reader has taken over.
  addEventListener("load", scroll);
  for (const action of ["pointerdown", "wheel", "keydown"]) {
    addEventListener(action, () => removeEventListener("load", scroll), { once: true });
  }
}
