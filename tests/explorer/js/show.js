/** @file For in_node.py: read a spec and some changes to its start, and print what each shows. */
import { readFileSync } from "node:fs";
import { bifurcationFigure } from "../../../epinb/explorer/js/ui/bifurcation-figure.js";
import { phaseFigure } from "../../../epinb/explorer/js/ui/phase-figure.js";
import { sceneMaker } from "../../../epinb/explorer/js/ui/scene.js";
import {
  equilibriumSentence,
  problemText,
  r0Sentence,
} from "../../../epinb/explorer/js/ui/sentences.js";
import { startingState, withValue } from "../../../epinb/explorer/js/ui/state.js";
import { timeFigure } from "../../../epinb/explorer/js/ui/time-figure.js";

const { spec, changes } = JSON.parse(readFileSync(0, "utf8"));
const sceneOf = sceneMaker(spec);
const secondFigure = { phase: phaseFigure, bifurcation: bifurcationFigure }[spec.view?.kind];

function byName(values) {
  return values && Object.fromEntries(values.map((value, i) => [spec.compartments[i].name, value]));
}

function show(change) {
  const state = startingState(spec);
  for (const entry of Object.entries(change)) state.setting = withValue(state.setting, ...entry);
  const scene = sceneOf(state);
  const { run, r0, states, target } = scene.current;
  const sentences = [
    ...r0Sentence({ ...spec, r0Name: "R0" }, scene.current),
    " ",
    ...equilibriumSentence(spec, scene.current),
  ];
  const { lines, marks } = timeFigure(spec, scene, state);
  return {
    end: byName(run?.end),
    logs: byName(run?.logs),
    r0: r0.value ?? null,
    states,
    target: target ?? null,
    words: sentences.map((part) => part.symbol ?? part).join(""),
    problem: problemText(spec, scene.wanted),
    curves: lines.map((line) => line.name),
    arrows: marks.map((mark) => mark.y),
    figure: secondFigure?.(spec, scene),
  };
}

console.log(JSON.stringify(changes.map(show)));
