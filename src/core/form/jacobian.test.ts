import fc from "fast-check";
import { expect, test } from "vitest";
import { withScratch } from "../../kernels/arena.ts";
import { Task } from "../base/task.ts";
import { Context, RunCache } from "../language/context.ts";
import { evaluateProblem, evaluateSpaces } from "../language/equations.ts";
import { Evaluator } from "../language/evaluate.ts";
import { parseProgram } from "../language/syntax/parse.ts";
import { addMultiple, euclideanNorm, pseudoRandomVector } from "../linalg/dense-vector.ts";
import { multiply } from "../linalg/sparse.ts";
import { System } from "./solve/system.ts";

const LEAVES = ["p", "u[0]", "u[1]", "div(u)", "grad(p)[1]", "det(grad(u))", "norm(u)", "x", "0.7"];
const UNARY = [
  "sin(@)",
  "cos(@)",
  "tan(sin(@))",
  "exp(sin(@))",
  "tanh(@)",
  "sinh(sin(@))",
  "cosh(sin(@))",
  "atan(@)",
  "asin(sin(@)/2)",
  "acos(sin(@)/2)",
  "log(1 + (@)^2)",
  "sqrt(1 + (@)^2)",
  "abs(@)",
  "(@)^3",
  "-(@)",
];
const BINARY = [
  "(@ + #)",
  "(@ - #)",
  "(@)*(#)",
  "(@)/(2 + sin(#))",
  "(2 + sin(@))^sin(#)",
  "atan2(@, 2 + sin(#))",
  "min(@, #)",
  "max(@, #)",
  "if(x < 0.3, @, #)",
];

const { formula } = fc.letrec((self) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LEAVES),
    fc.tuple(fc.constantFrom(...UNARY), self("formula")).map(([shape, a]) => shape.replace("@", a)),
    fc
      .tuple(fc.constantFrom(...BINARY), self("formula"), self("formula"))
      .map(([shape, a, b]) => shape.replace("@", a).replace("#", b)),
  ),
}));

async function systemOf(text) {
  const [statement] = parseProgram(text);
  const evaluator = new Evaluator(new Context({ task: new Task(), settings: {} }, new RunCache()));
  return new System(await evaluateProblem(statement, await evaluateSpaces(statement, evaluator), evaluator), {});
}

test("derived Jacobians match central differences", async () => {
  const property = fc.asyncProperty(
    fc.constantFrom("triangle", "quadrangle"),
    formula,
    formula,
    formula,
    async (cell, a, b, c) => {
      const mesh = `grid("${cell}", 2)`;
      const system = await systemOf(`solve u in space(${mesh}, "P2", "vector"), p in space(${mesh}, "P1d") for v, q {
      integrate((${a})*div(v) + (${b} + p)*q + dot(u, v), order = 3) + integrate("sides", jump(${c})*average(q), order = 3) = 0
    }`);
      const [state, direction] = [1, 2].map((seed) => pseudoRandomVector(system.size, seed).map((entry) => entry / 4));
      const step = 1e-6;
      const [ahead, behind] = [step, -step].map((length) =>
        system.residual(addMultiple(state.slice(), direction, length)),
      );
      const derived = withScratch((scratch) => multiply(system.jacobian(scratch, state), direction));
      const miss = addMultiple(derived.slice(), addMultiple(ahead, behind, -1), -1 / (2 * step));
      expect(euclideanNorm(miss)).toBeLessThan(2e-8 * euclideanNorm(derived));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 80 });
});
