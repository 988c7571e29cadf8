import type { Arena } from "../../kernels/arena.ts";
import { indices } from "../base/arrays.ts";
import { addTo, combine, dot, scaleInto, weightedDot } from "./heap-vector.ts";
import { multiplyInto, type SparseMatrix } from "./sparse.ts";

/**
 * Writes an approximation of A⁻¹ · residual. One for a positive definite A also writes A · result, on request.
 * All three are distinct vectors in the heap.
 */
export type Preconditioner = (residual: Float64Array, result: Float64Array, image?: Float64Array) => void;

export interface KrylovTask {
  /** For the method's own vectors. */
  readonly arena: Arena;
  readonly matrix: SparseMatrix;
  readonly precondition: Preconditioner;
  /** The method improves it. */
  readonly solution: Float64Array;
  /** Of that solution. The method may overwrite it. */
  readonly residual: Float64Array;
  /** Residuals are measured with their entries multiplied by these. */
  readonly weights: Float64Array;
  /** The residual norm at which to stop. */
  readonly target: number;
  readonly mostIterations: number;
}

/** Gives its own estimate of the residual norm after each iteration. */
export type KrylovMethod = (task: KrylovTask) => number[];

function shouldGoOn({ target, mostIterations }: KrylovTask, history: readonly number[]): boolean {
  return history.length < mostIterations && (history.at(-1) ?? Infinity) > target;
}

function normOf({ weights }: KrylovTask, vector: Float64Array): number {
  return Math.sqrt(weightedDot(vector, vector, weights));
}

function zeroVectors({ arena, residual }: KrylovTask, count: number): Float64Array[] {
  return indices(count).map(() => arena.zeros(residual.length));
}

/** Hestenes and Stiefel. It stops early if the matrix proves not to be positive definite. */
export function conjugateGradients(task: KrylovTask): number[] {
  const { precondition, solution, residual } = task;
  const [direction, image] = zeroVectors(task, 2);
  const [result, resultImage] = indices(2).map(() => task.arena.floats(residual.length));
  const history: number[] = [];
  for (let energy = 1; shouldGoOn(task, history); ) {
    precondition(residual, result, resultImage);
    const nextEnergy = dot(residual, result);
    combine(direction, 1, result, nextEnergy / energy, direction);
    combine(image, 1, resultImage, nextEnergy / energy, image);
    const step = nextEnergy / dot(direction, image);
    energy = nextEnergy;
    if (!(step > 0 && step < Infinity)) break;
    addTo(solution, step, direction);
    addTo(residual, -step, image);
    history.push(normOf(task, residual));
  }
  return history;
}

/** Paige and Saunders, for symmetric matrices. The preconditioner must be positive definite. */
export function minimalResiduals(task: KrylovTask): number[] {
  const { matrix, precondition, solution, residual } = task;
  const history: number[] = [];
  const [preconditioned, basis] = zeroVectors(task, 2);
  let [previous, older, newer] = zeroVectors(task, 3);
  let current = task.arena.copy(residual);
  precondition(current, preconditioned);
  let beta = Math.sqrt(dot(current, preconditioned));
  let previousBeta = 1;
  let remaining = beta;
  let cosines = [1, 1];
  let sines = [0, 0];
  while (shouldGoOn(task, history) && beta > 0) {
    // The next Lanczos vector takes the place of the previous one.
    const next = scaleInto(previous, -beta / previousBeta, previous);
    multiplyInto(next, matrix, scaleInto(basis, 1 / beta, preconditioned), { base: next });
    const alpha = dot(next, basis);
    addTo(next, -alpha / beta, current);
    precondition(next, preconditioned);
    const nextBeta = Math.sqrt(Math.max(dot(next, preconditioned), 0));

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
    history.push(normOf(task, residual));
    [previous, current, previousBeta, beta] = [current, next, beta, nextBeta];
  }
  return history;
}

const RESTART = 100;

/** One cycle of Saad and Schultz's method, preconditioned on the right. The caller restarts it. */
export function generalizedResiduals(task: KrylovTask): number[] {
  const { arena, matrix, precondition, solution, residual, weights } = task;
  const [work, combination] = zeroVectors(task, 2);
  const rightSide = [normOf(task, residual)];
  const basis = [scaleInto(residual, 1 / rightSide[0], residual)];
  const triangle: number[][] = [];
  const rotations: { cosine: number; sine: number }[] = [];
  const history: number[] = [];
  while (shouldGoOn(task, history) && history.length < RESTART) {
    const step = history.length;
    precondition(basis[step], work);
    const next = arena.floats(work.length);
    multiplyInto(next, matrix, work);
    const column = basis.map((vector) => {
      const projection = weightedDot(next, vector, weights);
      addTo(next, -projection, vector);
      return projection;
    });
    const length = normOf(task, next);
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

/** Van der Vorst's BiCGStab, preconditioned on the right. After a breakdown the caller restarts it. */
export function stabilizedBiconjugateGradients(task: KrylovTask): number[] {
  const { arena, matrix, precondition, solution, residual, weights } = task;
  const shadow = arena.copy(residual);
  const [direction, image, work, smoothed] = zeroVectors(task, 4);
  const history: number[] = [];
  let [rho, alpha, omega] = [1, 1, 1];
  while (shouldGoOn(task, history)) {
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
    history.push(normOf(task, residual));
  }
  return history;
}
