import fc from "fast-check";
import { expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { fixture } from "../../../test-support/files.ts";
import { runText } from "../../../test-support/problems.ts";
import { InputError } from "../base/errors.ts";
import { Cancelled, Task } from "../base/task.ts";
import { checkProgram } from "./check.ts";
import { parseProgram } from "./syntax/parse.ts";
import { typesetProblems } from "./typeset.ts";

const HEAD = 'omega = grid("triangle", 4)\nV = space(omega, "P1")\n';
const LAPLACE = "integrate(dot(grad(u), grad(v)))";
const solve = (...equations) => `${HEAD}«solve u in V for v» {\n${equations.join("\n")}\n}`;
const inSolve = (...equations) => solve(...equations).replace(/«(solve.*)»/, "$1");

/** The place that the message must point at is between « and ». */
test.each([
  ["a = 1 + «*» 2", /Expected a value after "\+", but found "\*"/],
  ["a = 2«x»", /A product needs its "\*"/],
  ["a = sin«(»1\nb = 2", /never closed/],
  ['a = «"open»', /closing quote/],
  ["a = 1«;»", /remove the semicolon/],
  ["a = 1\n  «+» 2", /operator at the end of the line before/],
  ["«parm» n = 3", /Did you mean "param"/],
  ["a = «1 < 2 < 3»", /do not chain/],
  ["speed = 1\na = «sped»", /Did you mean "speed"/],
  ['a = "P{«k»}"', /Unknown name "k"/],
  ["a = «b»\nb = 1", /no value at this point/],
  ["«break»", /needs a loop/],
  ['a = «grid("trangle", 3)»', /Did you mean "triangle"/],
  ['a = grid("edge", 3, «regoin» = true)', /Did you mean "region"/],
  ['a = «grid("triangle", 1000000)»', /too large.*limit/],
  [
    'V = space(grid("hexahedron", 30), "P4", "vector")\n«solve u in V for v» { integrate(dot(u, v)) = 0 }',
    /needs [\d.]+ GB, and the limit is 3 GB/,
  ],
  ["f(s) = «f(s)»\na = f(1)", /more than 100 deep/],
  ["report a = «0/0»", /finite number/],
  [`${HEAD}u = «interpolate(V, 1/x)»`, /NaN or infinity at 5 nodes/],
  [`${HEAD}u = «interpolate(V, x)(2, 2)»`, /outside the mesh/],
  [`${HEAD}a = «integrate(x)»`, /integrate\(omega, …\)/],
  [`${HEAD}a = integrate(omega, «jump(x)»)`, /only on sides/],
  [`${HEAD}a = integrate(omega, «dot([1, 2, 3], grad(x))»)`, /vector of length 3 and a vector of length 2/],
  [`${HEAD}show omega «"-elevaton"»`, /Did you mean "-elevation"/],
  [inSolve(`${LAPLACE} = «1»`), /no test function/],
  [inSolve(`${LAPLACE} = «integrate(v + 1)»`), /no test function/],
  [inSolve(`${LAPLACE} = «integrate(v^2)»`), /not linear in the test function/],
  [inSolve(`${LAPLACE} = «x*integrate(v)»`), /Move other factors inside/],
  [inSolve("integrate(«grad(u)*grad(v)») = 0"), /Use dot/],
  [inSolve(`${LAPLACE} = 0`, "«u» = 0"), /add on "domain"/],
  [inSolve(`${LAPLACE} = 0`, 'u = 0 on «"botom"»'), /Did you mean "bottom"/],
  [inSolve(`${LAPLACE} = 0`, '«u = [1, 0] on "top"»'), /holds a scalar, but this is a vector/],
  [solve(`${LAPLACE} = integrate(v)`), /no boundary condition fixes u/],
  [solve(`${LAPLACE} = integrate((x - 0.5)*v)`), /no boundary condition fixes u/],
  [solve("integrate(if(x < 0.5, 1, 0)*u*v) = integrate(v)"), /singular: the equations do not determine u/],
  [solve("integrate(u*v) = integrate(sqrt(x - 0.5)*v)"), /right side is NaN/],
  [solve(`${LAPLACE} = 30*integrate(exp(u)*v)`, 'u = 0 on "boundary"'), /Newton's method failed.*residuals were \d/],
  [
    `${HEAD}«solve u in space(omega, "P1", "vector"), p in V for v, q» {\n integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u)) = integrate(y*v[0])\n u = 0 on "boundary"\n mean(p) = 0\n}`,
    /unstable pair/,
  ],
  [
    `${HEAD}«solve u in V for v (solver = "cg")» { integrate(u*v + grad(u)[0]*v) = integrate(v) }`,
    /needs a symmetric matrix/,
  ],
])("%#: the mistake is located and explained", async (marked, message) => {
  const text = marked.replace(/[«»]/g, "");
  const before = marked.slice(0, marked.indexOf("«")).split("\n");
  const fault = await errorFrom(runText(text));
  expect(fault.message).toMatch(message);
  expect(text.slice(fault.span.from, fault.span.to)).toBe(/«(.*)»/s.exec(marked)[1]);
  expect([fault.line, fault.column]).toEqual([before.length, before.at(-1).length + 1]);
});

test.each([
  [`a = ${"(".repeat(3000)}1${")".repeat(3000)}`, /nested more than 250/],
  [`a = 1${" + 1".repeat(400)}`, /nested more than 250/],
  ["#".repeat(200_001), /limit is 200.000 characters/],
  ["a = x\nfor i in 1..1000 { a = a + x }", /nested more than 400/],
  ['s = "ab"\nwhile true { s = "{s}{s}" }', /longer than the limit/],
])("%#: a limit is stated", async (text, message) => {
  expect((await errorFrom(runText(text))).message).toMatch(message);
});

test("an endless loop can be stopped", async () => {
  const task = new Task(() => task.cancel());
  await expect(runText("while true {}", { task })).rejects.toThrow(Cancelled);
});

test("line ends, comments and names in any script", async () => {
  const text =
    "ν = 1 +  # more\n  2\nΩ_2 = [ν,\n  4\n]\nif ν == 1 { report a = 1 }\nelse if ν == 3 { report a = Ω_2[1] } else { report a = 0 }\nlog = 2\nparam b = 1 in 1..log log";
  expect((await runText(text)).reports).toEqual({ a: 4 });
});

const sample = String(fixture("stokes-cavity.wf", "public/gallery")).replace("n = 32", "n = 2");
const tokens = sample.match(/"[^"\n]*"|\w+|\s+|./g);
const token = fc.constantFrom(
  ...new Set(tokens),
  "",
  "if",
  "else",
  "eigen",
  "record",
  ":",
  "..",
  "^",
  "not",
  "{",
  '"{',
  "\u{1d465}",
  "\0",
);

test("the parser never crashes", () => {
  const property = fc.property(
    fc.oneof(
      fc.array(token, { maxLength: 25 }).map((list) => list.join(" ")),
      fc.string({ unit: "binary" }),
    ),
    (text) => {
      try {
        const program = parseProgram(text);
        typesetProblems(program);
        checkProgram(program);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.place.span.to).toBeLessThanOrEqual(text.length);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a problem with a word changed runs or is refused with a place, and never crashes", async () => {
  const places = [...tokens.keys()].filter((at) => at >= tokens.indexOf("param") && /^["\w]/.test(tokens[at]));
  const word = fc.constantFrom(...new Set(places.map((at) => tokens[at])), "x", "I", "normal()", "[]", "0.5");
  const property = fc.asyncProperty(fc.constantFrom(...places), word, async (at, replacement) => {
    await runText(tokens.with(at, replacement.replace(/^96$/, "3")).join("")).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
      expect(error.place.line).toBeGreaterThan(0);
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 600 });
});
