import { approximationName, LANGUAGE_FAMILIES } from "../element/approximation.ts";
import { CELL_TYPES } from "../element/cell.ts";
import { FAMILIES } from "../element/families.ts";
import { RULES } from "../form/assembly/integral.ts";
import { SIDE_FLUXES, TIME_SCHEMES, VOLUME_TERMS } from "../laws/law.ts";
import { SOLVERS } from "../linalg/choose-solver.ts";
import { COORDINATE_SYSTEMS } from "../mesh/mesh.ts";
import { parameterName, signatureOf } from "./builtins/builtin.ts";
import { BUILTIN_GROUPS, CONSTANTS } from "./builtins/index.ts";
import { EVOLVE_OPTIONS } from "./evolve/statement.ts";
import { PROBLEM_OPTIONS } from "./problems.ts";

/** What the editor and the reference page say about a word of the language. */
export interface ManualEntry {
  readonly name: string;
  readonly kind: "keyword" | "function" | "constant";
  readonly signature: string;
  readonly help: string;
  /** The arguments that are usually given by name. */
  readonly optional?: readonly string[];
}

function keyword(signature: string, help: string, options: readonly string[] = []): ManualEntry {
  const listed = options.length > 0 ? ` Options: ${options.join(", ")}.` : "";
  return {
    name: signature.split(" ")[0],
    kind: "keyword",
    signature,
    help: help + listed,
    optional: options.map(parameterName),
  };
}

const ENTRIES: ManualEntry[] = [
  keyword(
    "param n = 8 in 2..64",
    "An input with its own control: a box, a slider (add `log` for a logarithmic one), or a menu for a list.",
  ),
  keyword(
    "solve u in V for v { … }",
    "Finds the field u for which the equations hold for every test function v.",
    PROBLEM_OPTIONS.solve,
  ),
  keyword(
    "eigen lambda, u in V for v { … }",
    "Finds the smallest eigenvalues `lambda[i]` and their modes `u[i]`.",
    PROBLEM_OPTIONS.eigen,
  ),
  keyword(
    "continuation lambda, u in V for v { … }",
    "Follows the solutions as lambda changes, through turning points.",
    PROBLEM_OPTIONS.continuation,
  ),
  keyword(
    "evolve u in V for t (until = 1) { … }",
    "Follows a conservation law, or particles, through time from the values that the unknowns have.",
    EVOLVE_OPTIONS,
  ),
  keyword("each frame { … }", "In `evolve`: statements that run at every frame, or with `each step` at every step."),
  keyword("report name = value", "A named number. Repeated in a loop, it forms a history."),
  keyword("record t: u, p", "Appends a frame to the run's branch."),
  keyword('show u "-elevation"', "What the studio opens with, and how."),
  keyword("for i in 1..10 { … }", "Repeats for each number of a range, both ends included, or each item of a list."),
  keyword("while condition { … }", "Repeats while the condition holds."),
  keyword("break", "Leaves the innermost loop."),
  keyword('on "left", "top"', "Makes an equation a boundary condition on these domains."),
  ...CONSTANTS.map(({ name, help }): ManualEntry => ({ name, kind: "constant", signature: name, help })),
  ...Object.values(BUILTIN_GROUPS)
    .flat()
    .map((builtin): ManualEntry => {
      const optional = builtin.parameters
        .filter((parameter) => parameter !== parameterName(parameter))
        .map(parameterName);
      return { name: builtin.name, kind: "function", signature: signatureOf(builtin), help: builtin.help, optional };
    }),
];

export const MANUAL: ReadonlyMap<string, ManualEntry> = new Map(ENTRIES.map((entry) => [entry.name, entry]));

const USUAL_APPROXIMATIONS = LANGUAGE_FAMILIES.flatMap((family) => {
  const { lowestDegree, highestDegree } = FAMILIES[family];
  const degrees = [0, 1, 2, 3].filter((degree) => degree >= lowestDegree && degree <= highestDegree);
  return degrees.map((degree) => approximationName({ family, degree }));
});

/** The strings that a named argument, or else a function, takes. */
export const STRING_CHOICES: ReadonlyMap<string, readonly string[]> = new Map<string, readonly string[]>([
  ["grid", CELL_TYPES.slice(1)],
  ["space", [...USUAL_APPROXIMATIONS, "scalar", "vector", "tensor"]],
  ["coordinates", COORDINATE_SYSTEMS],
  ["periodic", ["x", "y", "z"]],
  ["rule", RULES],
  ["solver", SOLVERS],
  ["flux", SIDE_FLUXES],
  ["volume", VOLUME_TERMS],
  ["scheme", TIME_SCHEMES],
]);
