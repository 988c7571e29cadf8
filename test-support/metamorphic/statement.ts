import { grid } from "../../src/core/mesh/grid.ts";
import { renumbered, shuffled } from "../meshes.ts";
import { runText } from "../problems.ts";

/** Random choices that leave a problem's answer as it is. Without `next`, the problem as it is written. */
function choicesFrom(next) {
  if (!next) return { factor: () => 1, sign: () => 1, order: (items) => items, angle: 0, offset: 0 };
  return {
    // A third of the factors are at an end of their range.
    factor: () => 10 ** Math.max(Math.min(36 * next() - 18, 12), -12),
    sign: () => (next() < 0.5 ? -1 : 1),
    order: (items) => shuffled(items, next),
    angle: 6 * next(),
    offset: 3 * next(),
  };
}

/** The parts of a problem, with a suffix on its names and each unknown in a unit of its own. */
function partsOf({ unknowns, equations, conditions = [], reports = [] }, suffix, choices, parameter) {
  const units = Object.fromEntries(unknowns.map(([name]) => [name, choices.factor()]));
  const rewrite = (text) =>
    text
      .replace(/\b[up]\b/g, (name) => `(${units[name]}*${name}${suffix})`)
      .replace(/\b[vq]\b/g, (name) => name + suffix)
      .replace(/\blambda\b(\[\d\])?/g, (name) => `(${parameter}*${name})`)
      .replace(/\b(grad|div|D)\(/g, "unit_$1(");
  const integral = ([first, ...rest]) => {
    const product = (factors) => choices.order(factors.map((factor) => `(${rewrite(factor)})`)).join("*");
    return first.startsWith('"')
      ? `L*integrate(${first}, ${product(rest)})`
      : `integrate(${product([first, ...rest])})`;
  };
  const condition = (text) => {
    const [, left, value, where = ""] = /^(.*) = (.*?)( on .*)?$/.exec(text);
    const [name] = /\b[up]\b/.exec(left);
    return `${left.replace(/\b[up]\b/, name + suffix)} = ${value === "0" ? 0 : `(${value})/${units[name]}`}${where}`;
  };
  return {
    units: Object.values(units),
    starts: unknowns.flatMap(([name, , , start]) => (start ? [`${name}${suffix} = ${start}/${units[name]}`] : [])),
    unknowns: unknowns.map(([name, test, space]) => [`${name}${suffix} in space(omega, ${space})`, test + suffix]),
    equations: equations.map(
      (terms) => `${choices.sign() * choices.factor()}*(${choices.order(terms).map(integral).join(" + ")}) = 0`,
    ),
    conditions: conditions.map(condition),
    reports: reports.map(rewrite),
  };
}

const DEFAULT_REPORTS = { eigen: ["lambda[0]", "lambda[3]"], continuation: [] };

/** The text of one statement that solves all the problems. */
function statementOf(kind, problems, solver, next) {
  const choices = choicesFrom(next);
  const parameter = choices.factor();
  const parts = problems.map((problem, at) =>
    partsOf({ reports: DEFAULT_REPORTS[kind], ...problem }, at, choices, parameter),
  );
  const all = (key) => parts.flatMap((part) => part[key]);
  const unknowns = choices.order(all("unknowns"));
  const options = {
    solve: `solver = "${solver}"`,
    eigen: "count = 4",
    continuation: `step = ${0.5 / Math.min(parameter, ...all("units").map((unit) => 8 * unit))}, steps = 24`,
  };
  const reports = all("reports").map((report) => (kind === "solve" ? `integrate(omega, ${report})/L^2` : report));
  if (kind === "continuation") reports.push(`${parameter}*turning_points(lambda)[0]`);
  return `L = ${choices.factor()}
ea = [cos(${choices.angle}), sin(${choices.angle})]
eb = [-ea[1], ea[0]]
origin = L*${choices.offset}*[1, -2]
omega = transform(load("square"), origin + L*(x*ea + y*eb))
a = dot([x, y] - origin, ea)/L
b = dot([x, y] - origin, eb)/L
unit_grad(w) = L*grad(w)
unit_div(w) = L*div(w)
unit_D(w) = L*D(w)
${all("starts").join("\n")}
${kind} ${kind === "solve" ? "" : "lambda, "}${unknowns.map(([unknown]) => unknown).join(", ")} for ${unknowns.map(([, test]) => test).join(", ")} (${options[kind]}) {
  ${[...choices.order(all("equations")), ...all("conditions")].join("\n  ")}
}
${reports.map((report, at) => `report r${at} = ${report}`).join("\n")}`;
}

/** The reports and warnings of some problems. With `next`, everything that should not matter is chosen at random. */
export async function answersOf(kind, problems, { solver = "auto", next, cell = "triangle", size = 12 } = {}) {
  const square = grid({ cell, counts: [size, size] });
  const mesh = next ? renumbered(square, next) : square;
  const text = statementOf(kind, problems, solver, next);
  const warnings = [];
  const methods = [];
  const host = {
    solved: ({ method }) => methods.push(method),
    load: async () => ({ kind: "mesh", mesh }),
    warn: (message) => warnings.push(message),
  };
  const { reports } = await runText(text, host);
  return { values: Object.values(reports), warnings, methods, text };
}
