/** @file For tools/bundle.py. The bundler can shorten the name of a variable, but not `Math.abs`. */
const { abs, ceil, exp, floor, LN10, log, log10, max, min } = globalThis.Math;
const { isFinite: finite, isNaN: notANumber } = globalThis.Number;
const { entries } = globalThis.Object;
const { stringify } = globalThis.JSON;

export {
  abs as "Math.abs",
  ceil as "Math.ceil",
  entries as "Object.entries",
  exp as "Math.exp",
  finite as "Number.isFinite",
  floor as "Math.floor",
  LN10 as "Math.LN10",
  log as "Math.log",
  log10 as "Math.log10",
  max as "Math.max",
  min as "Math.min",
  notANumber as "Number.isNaN",
  stringify as "JSON.stringify",
};
