// One button that copies code. It moves to the block under the pointer or the finger.

import { say } from "./words.js";

export function offerCopying() {
  if (!navigator.clipboard) return;
  const button = Object.assign(document.createElement("button"), { className: "copy" });
  const moveToBlock = ({ target }) => {
    const block = target.closest("pre.code");
    if (!block || block.nextElementSibling === button) return;
    button.textContent = say("copy");
    block.after(button);
  };
  document.addEventListener("mouseover", moveToBlock); // A tap sends this too.
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(button.previousElementSibling.textContent.trimEnd());
      button.textContent = say("copied");
    } catch {
      button.textContent = say("notCopied");
    }
  });
}
