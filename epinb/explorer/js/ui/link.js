/**
 * @file A state as the end of an address, and back.
 *
 * The fragment is "#epinb-v1-" and then JSON in base64url, which survives chat programs and is a
 * valid CSS selector. Links are kept for years: what format 1 means must never change. A link is
 * also somebody else's input, so every field is checked.
 */
import { Failure, later } from "../numerics/failure.js";
import { MAX_PINS, startingState } from "./state.js";

const FORMAT = 1;
const FRAGMENT = /^#epinb-v(\d+)-?(.*)$/s;
const MAX_LENGTH = 20_000; // characters: a model with 100 values and four pins needs fewer
const DAMAGED = later("it is damaged or incomplete");

// A later release may drop a preset, so a link's values need not be a preset's. But they must be sane.
const MAX_VALUE = 1e100;
const DURATION_FACTOR = 1000; // from the duration of the start or of a preset

export function isLink(fragment) {
  return FRAGMENT.test(fragment);
}

/** @param {import("./identity.js").Identity} identity Which of the page's explorers it is. */
export function writeLink(spec, identity, { setting, log, shown, compared, pins }) {
  const hidden = spec.compare.map(({ name }) => name).filter((name) => !compared.includes(name));
  const changedValues = ({ values }) =>
    Object.fromEntries(Object.entries(values).filter(([name, x]) => x !== setting.values[name]));
  const content = {
    ...identity,
    values: setting.values,
    duration: setting.duration,
    log,
    shown,
    hidden,
    pins: pins.map((pin) => ({ values: changedValues(pin), duration: pin.duration })),
  };
  return `#epinb-v${FORMAT}-${toBase64Url(JSON.stringify(content))}`;
}

/** What a link holds, with its identity checked. Like `stateOf`, it throws a Failure. */
export function readLink(fragment) {
  demand(fragment.length <= MAX_LENGTH, later("it is too long"));
  const [, format, encoded] = FRAGMENT.exec(fragment);
  demand(Number(format) === FORMAT, later("it was made by a newer edition"));
  let content;
  try {
    content = JSON.parse(fromBase64Url(encoded));
  } catch {
    throw new Failure(DAMAGED);
  }
  demand(Array.isArray(content?.marks) && Number.isInteger(content.twin));
  return content;
}

/** @returns {import("./state.js").State} The state that a link's content gives an explorer. */
export function stateOf(content, spec) {
  const { log, shown, hidden, pins } = content;
  demand(typeof log === "boolean" && [shown, hidden, pins].every(Array.isArray));
  demand(pins.length <= MAX_PINS && shown.every((name) => spec.model.compartments.includes(name)));

  const start = startingState(spec);
  const setting = checkedSetting(content, start.setting, spec);
  return {
    ...start,
    setting,
    log,
    shown,
    compared: start.compared.filter((name) => !hidden.includes(name)),
    pins: pins.map((pin) => checkedSetting(pin, setting, spec)),
  };
}

/** A setting from a link. The values that it leaves out are those of `base`. */
function checkedSetting(given, base, { model, start, presets, sliders }) {
  demand(given?.values && typeof given.values === "object" && typeof given.duration === "number");
  const { values, duration } = given;
  for (const [name, value] of Object.entries(values)) {
    demand(
      Object.hasOwn(base.values, name),
      later("it sets a value that this model does not have"),
    );
    const least = model.signed.includes(name) ? -MAX_VALUE : 0;
    const { low = least, high = MAX_VALUE } = sliders.find((slider) => slider.name === name) ?? {};
    const isInRange = typeof value === "number" && value >= low && value <= high;
    demand(isInRange, later("its value of {name} is out of range"), name);
  }
  const isNear = (known) =>
    duration >= known.duration / DURATION_FACTOR && duration <= known.duration * DURATION_FACTOR;
  demand([start, ...presets].some(isNear), later("its duration is out of range"));
  return { values: { ...base.values, ...values }, duration };
}

function demand(condition, reason = DAMAGED, culprit) {
  if (!condition) throw new Failure(reason, culprit);
}

function toBase64Url(text) {
  const bytes = String.fromCharCode(...new TextEncoder().encode(text));
  return btoa(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(encoded) {
  const bytes = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
