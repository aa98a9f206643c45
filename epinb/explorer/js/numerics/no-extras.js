/** @file What dist/lean.js has in the place of extras.js. */
export const periodicNumber = undefined;
export const signChanges = undefined;
export const applyPulse = undefined;
export const pulseEvents = () => [];
export const pulsesOf = () => [];

export const HAS_EXTRAS = false;
