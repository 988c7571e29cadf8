import type { Arena } from "../../kernels/arena.ts";
import { indices } from "../base/arrays.ts";
import { addTo, combine, heapDot, scaleInto, weightedDot } from "./heap-vector.ts";
import { multiplyInto, type SparseMatrix } from "./sparse.ts";

/**
 * Writes an approximation of A⁻¹ · residual. One for a positive definite A also writes A · result, on request.
 * All three are distinct vectors in the heap.
 */
export type Preconditioner = (residual: Float64Array, result: Float64Array, image?: Float64Array) => void;

export interface KrylovProblem {
  /** Holds the method's work vectors. */
  readonly arena: Arena;
  readonly matrix: SparseMatrix;
  readonly precondition: Preconditioner;
  /** The initial guess, which the method updates in place. */
  readonly solution: Float64Array;
  /** The residual of the initial guess. The method may overwrite it. */
  readonly residual: Float64Array;
  /** Residuals are measured with their entries multiplied by these. */
  readonly weights: Float64Array;
  /** The residual norm at which to stop. */
  readonly target: number;
  readonly maxIterations: number;
}

/** Returns the method's own estimate of the residual norm after each iteration. */
export type KrylovMethod = (problem: KrylovProblem) => number[];

function shouldContinue({ target, maxIterations }: KrylovProblem, history: readonly number[]): boolean {
  return history.length < maxIterations && (history.at(-1) ?? Infinity) > target;
}

function normOf({ weights }: KrylovProblem, vector: Float64Array): number {
  return Math.sqrt(weightedDot(vector, vector, weights));
}

function zeroVectors({ arena, residual }: KrylovProblem, count: number): Float64Array[] {
  return indices(count).map(() => arena.zeros(residual.length));
}

/** Preconditioned conjugate gradients [Hestenes1952]. It stops early if the matrix is not positive definite. */
export function conjugateGradients(problem: KrylovProblem): number[] {
  const { precondition, solution, residual } = problem;
  const [direction, image] = zeroVectors(problem, 2);
  const [result, resultImage] = indices(2).map(() => problem.arena.floats(residual.length));
  const history: number[] = [];
  for (let energy = 1; shouldContinue(problem, history); ) {
    precondition(residual, result, resultImage);
    const nextEnergy = heapDot(residual, result);
    combine(direction, 1, result, nextEnergy / energy, direction);
    combine(image, 1, resultImage, nextEnergy / energy, image);
    const step = nextEnergy / heapDot(direction, image);
    energy = nextEnergy;
    if (!(step > 0 && step < Infinity)) break;
    addTo(solution, step, direction);
    addTo(residual, -step, image);
    history.push(normOf(problem, residual));
  }
  return history;
}

/** MINRES [Paige1975], for symmetric matrices. The preconditioner must be positive definite. */
export function minres(problem: KrylovProblem): number[] {
  const { matrix, precondition, solution, residual } = problem;
  const history: number[] = [];
  const [preconditioned, basis] = zeroVectors(problem, 2);
  let [previous, older, newer] = zeroVectors(problem, 3);
  let current = problem.arena.copy(residual);
  precondition(current, preconditioned);
  let beta = Math.sqrt(heapDot(current, preconditioned));
  let previousBeta = 1;
  let remaining = beta;
  let cosines = [1, 1];
  let sines = [0, 0];
  while (shouldContinue(problem, history) && beta > 0) {
    // The next Lanczos vector takes the place of the previous one.
    const next = scaleInto(previous, -beta / previousBeta, previous);
    multiplyInto(next, matrix, scaleInto(basis, 1 / beta, preconditioned), { base: next });
    const alpha = heapDot(next, basis);
    addTo(next, -alpha / beta, current);
    precondition(next, preconditioned);
    const nextBeta = Math.sqrt(Math.max(heapDot(next, preconditioned), 0));

    // Two earlier Givens rotations and a new one reduce this column of the Lanczos matrix.
    const diagonal = cosines[1] * alpha - cosines[0] * sines[1] * beta;
    const above = sines[1] * alpha + cosines[0] * cosines[1] * beta;
    const pivot = Math.hypot(diagonal, nextBeta);
    if (!(pivot > 0)) break;
    combine(older, 1 / pivot, basis, (-sines[0] * beta) / pivot, older);
    addTo(older, -above / pivot, newer);
    [older, newer] = [newer, older];
    cosines = [cosines[1], diagonal / pivot];
    sines = [sines[1], nextBeta / pivot];
    addTo(solution, cosines[1] * remaining, newer);
    remaining *= -sines[1];
    // The method minimises another norm, so the residual itself is updated too (Choi).
    combine(residual, sines[1] ** 2, residual, (cosines[1] * remaining) / (nextBeta || 1), next);
    history.push(normOf(problem, residual));
    [previous, current, previousBeta, beta] = [current, next, beta, nextBeta];
  }
  return history;
}

const GMRES_RESTART = 100;

/** One cycle of GMRES [Saad1986], preconditioned on the right. The caller restarts it. */
export function gmres(problem: KrylovProblem): number[] {
  const { arena, matrix, precondition, solution, residual, weights } = problem;
  const [work, combination] = zeroVectors(problem, 2);
  const rightSide = [normOf(problem, residual)];
  const basis = [scaleInto(residual, 1 / rightSide[0], residual)];
  const triangle: number[][] = [];
  const rotations: { cosine: number; sine: number }[] = [];
  const history: number[] = [];
  while (shouldContinue(problem, history) && history.length < GMRES_RESTART) {
    const step = history.length;
    precondition(basis[step], work);
    const next = arena.floats(work.length);
    multiplyInto(next, matrix, work);
    const column = basis.map((vector) => {
      const projection = weightedDot(next, vector, weights);
      addTo(next, -projection, vector);
      return projection;
    });
    const length = normOf(problem, next);
    for (const [row, { cosine, sine }] of rotations.entries()) {
      [column[row], column[row + 1]] = [
        cosine * column[row] + sine * column[row + 1],
        cosine * column[row + 1] - sine * column[row],
      ];
    }
    const pivot = Math.hypot(column[step], length);
    if (!(pivot > 0)) break;
    const rotation = { cosine: column[step] / pivot, sine: length / pivot };
    rotations.push(rotation);
    triangle.push(column.with(step, pivot));
    rightSide.push(-rotation.sine * rightSide[step]);
    rightSide[step] *= rotation.cosine;
    history.push(Math.abs(rightSide[step + 1]));
    basis.push(scaleInto(next, 1 / (length || 1), next));
  }
  for (let step = triangle.length - 1; step >= 0; step--) {
    const weight = rightSide[step] / triangle[step][step];
    for (let row = 0; row < step; row++) rightSide[row] -= weight * triangle[step][row];
    addTo(combination, weight, basis[step]);
  }
  precondition(combination, work);
  addTo(solution, 1, work);
  return history;
}

/** BiCGStab [VanDerVorst1992], preconditioned on the right. After a breakdown the caller restarts it. */
export function bicgstab(problem: KrylovProblem): number[] {
  const { arena, matrix, precondition, solution, residual, weights } = problem;
  const shadow = arena.copy(residual);
  const [direction, image, work, smoothed] = zeroVectors(problem, 4);
  const history: number[] = [];
  let [rho, alpha, omega] = [1, 1, 1];
  while (shouldContinue(problem, history)) {
    const nextRho = weightedDot(shadow, residual, weights);
    addTo(direction, -omega, image);
    combine(direction, 1, residual, (nextRho / rho) * (alpha / omega), direction);
    rho = nextRho;
    precondition(direction, work);
    multiplyInto(image, matrix, work);
    alpha = rho / weightedDot(shadow, image, weights);
    if (!Number.isFinite(alpha) || alpha === 0) break;
    addTo(solution, alpha, work);
    addTo(residual, -alpha, image);

    precondition(residual, work);
    multiplyInto(smoothed, matrix, work);
    omega = weightedDot(smoothed, residual, weights) / (weightedDot(smoothed, smoothed, weights) || 1);
    addTo(solution, omega, work);
    addTo(residual, -omega, smoothed);
    history.push(normOf(problem, residual));
  }
  return history;
}
