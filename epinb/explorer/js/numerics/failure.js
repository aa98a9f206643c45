/** @file How a computation says that it cannot go on. */

/**
 * Its message is for the reader, and completes a sentence such as "R0 is not shown: ...". It stays
 * English until it is shown, and its `{name}` then becomes the `culprit`.
 */
export class Failure extends Error {
  constructor(message, culprit) {
    super(message);
    this.culprit = culprit;
  }
}

/** Marks a text for the catalogue, if it is translated elsewhere. See ../ui/language.js. */
export function later(text) {
  return text;
}

export const NO_FINITE_RATE = later("a rate has no finite value");

/** The result of `work`, or `{ problem, culprit }` with the reason why there is none. */
export function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) return { problem: error.message, culprit: error.culprit };
    throw error;
  }
}
