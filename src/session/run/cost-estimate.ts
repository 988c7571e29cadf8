// A guess at a problem's cost from its text alone. It follows plain arithmetic on params, and gives up on the rest.
import { InputError } from "../../core/base/errors.ts";
import { formatCount } from "../../core/base/wording.ts";
import type { Recipe } from "../../core/formats/recipe.ts";
import { parseProgram } from "../../core/language/syntax/parse.ts";
import {
  allStatements,
  descendants,
  expressionsOf,
  type Node,
  type Statement,
} from "../../core/language/syntax/tree.ts";

/** The meshes whose arguments are a cell and counts. */
const GRIDS = ["grid", "ugrid", "ball"];
const DIMENSIONS: Readonly<Record<string, number>> = { edge: 1, triangle: 2, quadrangle: 2 };
/** By dimension: about what a phone solves in some seconds. */
const MAX_NODES = [0, 2_000_000, 400_000, 150_000];
const MAX_STEPS = 100_000;
const MAX_NODE_STEPS = 1e8;

const OPERATIONS: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

type Constant = number | string | undefined;

class CostEstimate {
  grids: { cells: number; dimension: number }[] = [];
  degree = 1;
  steps = 1;
  isEndless = false;
  private readonly values = new Map<string, Constant>();

  constructor(private readonly settings: Recipe["settings"]) {}

  visit(statements: readonly Statement[], iterations: number): void {
    this.steps = Math.max(this.steps, iterations);
    for (const statement of statements) {
      for (const node of expressionsOf(statement).flatMap(descendants)) this.visitCall(node);
      if (statement.kind === "assign") this.values.set(statement.name.name, this.valueOf(statement.value));
      if (statement.kind === "param") {
        const { name } = statement.name;
        this.values.set(name, Object.hasOwn(this.settings, name) ? this.settings[name] : this.valueOf(statement.value));
      }
      if (statement.kind === "if") this.visit([...statement.body, ...statement.otherwise], iterations);
      if (statement.kind === "while" || statement.kind === "for") {
        const mayBreak = allStatements(statement.body).some(({ kind }) => kind === "break");
        if (statement.kind === "while") this.isEndless ||= !mayBreak && isAlwaysTrue(statement.condition);
        const count = statement.kind === "for" ? this.enterLoop(statement.name.name, statement.over) : 1;
        this.visit(statement.body, iterations * (mayBreak ? 1 : count));
      }
    }
  }

  /** Returns the number of iterations, and binds the loop's variable to its largest value. */
  private enterLoop(name: string, over: Node): number {
    if (over.kind === "binary" && over.operator === "..") {
      this.values.set(name, this.valueOf(over.right));
      return this.numberOf(over.right) - this.numberOf(over.left) + 1 || 1;
    }
    const items = over.kind === "list" ? over.items.map((item) => this.numberOf(item)) : [];
    this.values.set(name, items.length > 0 ? items.reduce((a, b) => Math.max(a, b)) : undefined);
    return items.length || 1;
  }

  private visitCall(node: Node): void {
    if (node.kind !== "call" || node.callee.kind !== "name") return;
    const [first, ...rest] = node.positional;
    if (GRIDS.includes(node.callee.name) && rest.length > 0) {
      const dimension = DIMENSIONS[String(this.valueOf(first))] ?? (this.valueOf(first) === undefined ? 2 : 3);
      const sides = [0, 1, 2].slice(0, dimension).map((axis) => this.numberOf(rest[axis] ?? rest[0]));
      this.grids.push({ cells: sides.reduce((a, b) => a * b) || 0, dimension });
    }
    if (node.callee.name === "space" && rest.length > 0) {
      this.degree = Math.max(this.degree, Number(/\d+/.exec(String(this.valueOf(rest[0])))?.[0] ?? 1));
    }
  }

  private numberOf(node: Node): number {
    return Number(this.valueOf(node));
  }

  private valueOf(node: Node): Constant {
    if (node.kind === "number") return node.value;
    if (node.kind === "name") return this.values.get(node.name);
    if (node.kind === "string") {
      return node.parts.map((part) => (typeof part === "string" ? part : this.valueOf(part))).join("");
    }
    if (node.kind === "binary") return OPERATIONS[node.operator]?.(this.numberOf(node.left), this.numberOf(node.right));
    const isRounding =
      node.kind === "call" && node.callee.kind === "name" && /^(round|floor|ceil)$/.test(node.callee.name);
    return isRounding && node.positional[0] ? Math.round(this.numberOf(node.positional[0])) : undefined;
  }
}

function isAlwaysTrue(condition: Node): boolean {
  return condition.kind === "name" ? condition.name === "true" : condition.kind === "number" && condition.value !== 0;
}

function about(count: number): string {
  return count < 1e12 ? `about ${formatCount(Number(count.toPrecision(2)))}` : "countless";
}

function reasonToAsk({ grids, degree, steps, isEndless }: CostEstimate): string | undefined {
  if (isEndless) return "It has a loop that never ends.";
  if (steps > MAX_STEPS) return `It takes ${about(steps)} steps.`;
  for (const { cells, dimension } of grids) {
    const nodes = cells * degree ** dimension;
    if (nodes > MAX_NODES[dimension]) return `It has ${about(nodes)} nodes.`;
    if (nodes * steps > MAX_NODE_STEPS) return `It takes ${about(steps)} steps on ${about(nodes)} nodes.`;
  }
  return undefined;
}

/** Why a problem looks expensive under any of these settings, if it does. A text with a mistake fails at once. */
export function estimateCost(text: string, allSettings: readonly Recipe["settings"][]): string | undefined {
  try {
    const program = parseProgram(text);
    for (const settings of allSettings) {
      const estimate = new CostEstimate(settings);
      estimate.visit(program, 1);
      const reason = reasonToAsk(estimate);
      if (reason) return reason;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return undefined;
}
