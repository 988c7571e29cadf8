import type { Span } from "../../base/errors.ts";
import type { Field } from "../../field/field.ts";
import type { Space } from "../../field/space.ts";
import type { SolverName } from "../../linalg/choose-solver.ts";
import type { Sparsity } from "../../linalg/sparse.ts";
import type { Domain } from "../../mesh/mesh.ts";
import type { Integral } from "../assembly/integral.ts";
import type { Expression } from "../symbolic/expression.ts";

/** Fixes the unknown in a slot on a domain: all of it, one stored component, or its normal component. */
export interface BoundaryCondition {
  readonly slot: number;
  readonly fixes: "all" | "normal" | number;
  readonly domain: Domain;
  readonly value: Expression;
  readonly span?: Span;
}

export interface MeanCondition {
  readonly slot: number;
  readonly value: number;
}

/** Find the unknowns for which the sum of the integrals is 0, whatever the test functions. */
export interface Problem {
  readonly unknowns: readonly { readonly name: string; readonly testName: string; readonly space: Space }[];
  readonly integrals: readonly Integral[];
  /** Where two meet, the later one wins. */
  readonly conditions: readonly BoundaryCondition[];
  readonly means: readonly MeanCondition[];
}

export interface SolveOptions {
  readonly solver: SolverName;
  readonly tolerance: number;
  /** Of Newton's method. */
  readonly iterations: number;
}

export const DEFAULT_OPTIONS: SolveOptions = { solver: "auto", tolerance: 1e-10, iterations: 60 };

export interface MatrixSummary {
  readonly unknowns: number;
  readonly entries: number;
  readonly sparsity: Sparsity;
}

export interface SolveSummary extends MatrixSummary {
  /** Such as "LDLT" or "Newton, LU". */
  readonly method: string;
  readonly residual: number;
  /** The relative residual after each iteration, if there were any. */
  readonly history: readonly number[];
}

export interface Solved {
  readonly fields: Field[];
  readonly summary: SolveSummary;
}

export type Phase = "mesh" | "assemble" | "solve";

/** Receives the timings, warnings and summary of a solve. */
export interface Monitor {
  time<Result>(phase: Phase, work: () => Result): Result;
  warn(message: string): void;
  solved(summary: SolveSummary): void;
  /** Yields to the event loop, so that a request to cancel can arrive. */
  pause(): Promise<void>;
}
