// The link to this page in the other edition, which has the same anchors. It keeps the place.

const FOLDED = "details"; // The twin opens with its folds shut.

export function keepPlaceInTwin() {
  for (const link of document.querySelectorAll("a.twin")) {
    const aim = () => {
      const query = new URLSearchParams(location.search).get("q"); // on the search page
      link.search = query ? new URLSearchParams({ q: query }) : "";
      link.hash = place();
    };
    aim();
    // Scripts change the address in silence, so look again whenever the link may be used.
    for (const use of ["pointerdown", "focus", "click"]) link.addEventListener(use, aim);
  }
}

/** Return the address's own hash, unless the reader has scrolled away from what it names. */
function place() {
  const named = document.getElementById(location.hash.slice(1));
  const holdsData = location.hash && !named; // a model of the workbench, or an explorer's values
  if (holdsData || !scrollY || (named && isJustReached(named))) return location.hash;
  const top = document.querySelector(".bar").getBoundingClientRect().bottom;
  const isAhead = (element) => element.getBoundingClientRect().bottom > top;
  const passages = [...document.querySelectorAll("article .passage")];
  const passed = new Set(passages.filter((passage) => !isAhead(passage))); // not to be laid out
  const paragraphs = [...document.querySelectorAll("article [id^='p-']")];
  const first = paragraphs.find(
    (each) => !passed.has(each.closest(".passage")) && !each.closest(FOLDED) && isAhead(each),
  );
  return first?.id ?? location.hash;
}

function isJustReached(element) {
  const { top } = element.getBoundingClientRect();
  return top > -innerHeight / 2 && top < innerHeight;
}
