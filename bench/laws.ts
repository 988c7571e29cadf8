import { getHeapSpaceStatistics } from "node:v8";
import { Task } from "../src/core/base/task.ts";
import { Context, RunCache } from "../src/core/language/context.ts";
import { Evaluator } from "../src/core/language/evaluate.ts";
import { setUp } from "../src/core/language/evolve/statement.ts";
import { Interpreter } from "../src/core/language/interpreter.ts";
import { parseProgram } from "../src/core/language/syntax/parse.ts";
import type { EvolveStatement } from "../src/core/language/syntax/tree.ts";
import type { LawSolver } from "../src/core/laws/solver.ts";
import { Arena } from "../src/kernels/arena.ts";
import { heap } from "../src/kernels/heap.ts";
import { median, milliseconds, printTable } from "./measure.ts";

/** Trixi.jl's published cost for the first case, on one core of other hardware. */
const TRIXI_SECONDS = 1e-7;
const ROUNDS = 9;
const NODE_STAGES_PER_ROUND = 1.5e6;
/** JavaScript boxes its numbers until it is optimised, which takes many calls. */
const WARMING_STEPS = 4000;

interface Case {
  readonly dimension: 2 | 3;
  readonly side: number;
  readonly volume?: string;
  readonly viscosity?: number;
  readonly lines?: string;
}

const LIMITED = "capture_shocks()\nkeep_positive()";
const CASES: Record<string, Case> = {
  "Euler, flux differencing, 32²": { dimension: 2, side: 32 },
  "the same, 128²": { dimension: 2, side: 128 },
  "weak form, 32²": { dimension: 2, side: 32, volume: "weak" },
  "with shock capturing and limiter, 32²": { dimension: 2, side: 32, lines: LIMITED },
  "Navier-Stokes, 32²": { dimension: 2, side: 32, viscosity: 1e-3 },
  "Euler, flux differencing, 8³": { dimension: 3, side: 8 },
};

function problemText({ dimension, side, volume = "split", viscosity = 0, lines = "" }: Case): string {
  const [cell, axes, velocity] =
    dimension === 2 ? ["quadrangle", '["x", "y"]', "[0.3, 0.2]"] : ["hexahedron", '["x", "y", "z"]', "[0.3, 0.2, 0.1]"];
  return `
    omega = grid("${cell}", ${side}, periodic = ${axes})
    V = space(omega, "P3d")
    W = space(omega, "P3d", "vector")
    rho = 1 + 0.5*sin(2*pi*(x + y))
    m = rho*${velocity}
    E = 2.5 + dot(m, m)/(2*rho)
    evolve rho in V, m in W, E in V for t (until = 1, volume = "${volume}", scheme = "low_storage") {
      euler(rho, m, E, viscosity = ${viscosity}) = 0
      ${lines}
    }`;
}

async function solverOf(text: string, arena: Arena): Promise<LawSolver> {
  const load = (): never => {
    throw new Error("The benchmark loads no file.");
  };
  const context = new Context({ task: new Task(), settings: {}, load }, new RunCache());
  const program = parseProgram(text);
  await new Interpreter(context, text).run(program.slice(0, -1));
  const { model } = await setUp(program.at(-1) as EvolveStatement, new Evaluator(context), arena);
  return model.evolution as LawSolver;
}

function youngBytes(): number {
  return getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space")?.space_used_size ?? 0;
}

/** What some work allocates in JavaScript and in the kernels' heap, less what looking at that costs. */
function allocatedBy(work: () => void): number {
  const across = (inside: () => void): number => {
    const before = youngBytes() + heap().usedBytes;
    inside();
    return youngBytes() + heap().usedBytes - before;
  };
  const idle = median(Array.from({ length: ROUNDS }, () => across(() => {})));
  return median(Array.from({ length: ROUNDS }, () => across(work))) - idle;
}

function takeSteps(solver: LawSolver, count: number): void {
  for (let step = 0; step < count; step++) solver.advance(solver.time + solver.stableStep());
}

async function warmUp(each: Case): Promise<void> {
  const arena = new Arena();
  const solver = await solverOf(problemText(each), arena);
  for (let step = 0; step < WARMING_STEPS; step += 10) takeSteps(solver, 10);
  arena.release();
}

async function measure(each: Case): Promise<number[]> {
  const arena = new Arena();
  const solver = await solverOf(problemText(each), arena);
  const nodes = (4 * each.side) ** each.dimension;
  const steps = Math.ceil(NODE_STAGES_PER_ROUND / (5 * nodes));
  const march = (): void => takeSteps(solver, steps);
  const seconds = median(Array.from({ length: ROUNDS }, () => milliseconds(march))) / 1000 / (5 * steps * nodes);
  const bytes = allocatedBy(march) / steps;
  arena.release();
  return [nodes, 1e9 * seconds, seconds / TRIXI_SECONDS, bytes];
}

/** Whole steps are timed, so a right-hand side also pays its part of the Runge-Kutta update and of the CFL rule. */
export async function benchLaws(): Promise<void> {
  for (const lines of ["", LIMITED]) await warmUp({ dimension: 2, side: 3, lines });
  const rows = [];
  for (const [name, each] of Object.entries(CASES)) {
    const [nodes, ...figures] = await measure(each);
    rows.push([name, String(nodes), ...figures]);
  }
  const columns = [
    "",
    "nodes",
    "ns per node and right-hand side",
    "over Trixi.jl's 100 ns",
    "bytes allocated per step",
  ];
  printTable("Spectral elements of degree 3, one core", columns, rows);
}
