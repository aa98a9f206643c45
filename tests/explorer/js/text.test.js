import assert from "node:assert/strict";
import { test } from "node:test";
import { solveWithEquilibria } from "../../../epinb/explorer/js/numerics/solve.js";
import { csv } from "../../../epinb/explorer/js/ui/csv.js";
import { numeral, numeralFromLog, r0Numeral } from "../../../epinb/explorer/js/ui/numerals.js";
import { equilibriumSentence, r0Sentence } from "../../../epinb/explorer/js/ui/sentences.js";
import { sir, sirSpec } from "./models.js";

const plain = (parts) => parts.map((part) => part.symbol ?? part).join("");

test("numerals", () => {
  const values = [0, 1234567, -0.25, 9.99996, 1e-5];
  const expected = ["0", "1,235,000", "−0.25", "10", "1×10⁻⁵"];
  assert.deepEqual(
    values.map((value) => numeral(value)),
    expected,
  );
  assert.equal(numeralFromLog(Math.log(4.4) - 388 * Math.LN10), "4.4×10⁻³⁸⁸");
});

test("a reproduction number shows its side of 1", () => {
  assert.equal(r0Numeral({ value: 0.99998 }), "0.9999800");
  assert.equal(r0Numeral({ value: 2 }), "2.000");
  assert.equal(r0Numeral({ problem: "none" }), "–");
});

test("the sentences follow the result", () => {
  const spec = { ...sirSpec(), r0Name: "R" };
  const settled = solveWithEquilibria(sir({}, 2000));
  assert.match(plain(r0Sentence(spec, settled)), /^R is above 1\./);
  assert.match(plain(equilibriumSentence(spec, settled)), /endemic.*I\s=\s0\.1267\./);
  const early = solveWithEquilibria(sir({ b: 0.12 / 2 }, 1));
  assert.match(plain(r0Sentence(spec, early)), /dies out/);
  assert.match(plain(equilibriumSentence(spec, early)), /not reached.*disease-free/);
});

test("the CSV quotes names, and keeps what a float cannot", () => {
  const curves = new Map([["I", [-Infinity, Math.log(2) - 400 * Math.LN10]]]);
  const text = csv({ model: { compartments: ["S", "I"] } }, [
    { name: 'a, "b"', times: [0, 1], curves },
  ]);
  assert.equal(text, 'run,t,S,I\n"a, ""b""",0,,0\n"a, ""b""",1,,2e-400\n');
});

test("in the CSV a name that starts like a formula stays text", () => {
  const names = ["=a", "+b", "-c", "@d", "\te", "\rf", "g-h"];
  const text = csv({ model: { compartments: names } }, [
    { name: "=1+1", times: [0], curves: new Map() },
  ]);
  assert.equal(text, `run,t,'=a,'+b,'-c,'@d,'\te,"'\rf",g-h\n'=1+1,0,,,,,,,\n`);
});
