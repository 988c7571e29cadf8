import { addMultiple, euclideanNorm, innerProduct } from "./dense-vector.ts";
import { multiply, type SparseMatrix } from "./sparse.ts";

/** Writes an approximation of A⁻¹ · residual. One for a positive definite A also writes A · result, on request. */
export type Preconditioner = (residual: Float64Array, result: Float64Array, image?: Float64Array) => void;

export interface KrylovTask {
  readonly matrix: SparseMatrix;
  readonly precondition: Preconditioner;
  /** The right side. The method may overwrite it. */
  readonly residual: Float64Array;
  /** The residual norm at which to stop. */
  readonly target: number;
  readonly mostIterations: number;
}

/** The method's best solution, and its own estimate of the residual norm after each iteration. */
export interface KrylovResult {
  readonly solution: Float64Array;
  readonly history: number[];
}

export type KrylovMethod = (task: KrylovTask) => KrylovResult;

function shouldGoOn({ target, mostIterations }: KrylovTask, history: readonly number[]): boolean {
  return history.length < mostIterations && (history.at(-1) ?? Infinity) > target;
}

/** direction = result + kept · direction, and the same for their images. Gives the new direction's energy. */
function turnDirection(
  direction: Float64Array,
  image: Float64Array,
  result: Float64Array,
  resultImage: Float64Array,
  kept: number,
): number {
  let energy = 0;
  for (let at = 0; at < direction.length; at++) {
    const entry = result[at] + kept * direction[at];
    const imageEntry = resultImage[at] + kept * image[at];
    direction[at] = entry;
    image[at] = imageEntry;
    energy += entry * imageEntry;
  }
  return energy;
}

/** Hestenes and Stiefel. It stops early if the matrix proves not to be positive definite. */
export function conjugateGradients(task: KrylovTask): KrylovResult {
  const { precondition, residual } = task;
  const size = residual.length;
  const [solution, direction, image, result, resultImage] = [0, 1, 2, 3, 4].map(() => new Float64Array(size));
  const history: number[] = [];
  for (let energy = 1; shouldGoOn(task, history); ) {
    precondition(residual, result, resultImage);
    const nextEnergy = innerProduct(residual, result);
    const step = nextEnergy / turnDirection(direction, image, result, resultImage, nextEnergy / energy);
    energy = nextEnergy;
    if (!(step > 0 && step < Infinity)) break;
    addMultiple(solution, direction, step);
    history.push(euclideanNorm(addMultiple(residual, image, -step)));
  }
  return { solution, history };
}

/** Paige and Saunders, for symmetric matrices. The preconditioner must be positive definite. */
export function minimalResiduals(task: KrylovTask): KrylovResult {
  const { matrix, precondition, residual } = task;
  const fresh = (): Float64Array => new Float64Array(residual.length);
  const solution = fresh();
  const history: number[] = [];
  const preconditioned = fresh();
  let [previous, current] = [fresh(), residual];
  let directions = [fresh(), fresh()];
  precondition(current, preconditioned);
  let beta = Math.sqrt(innerProduct(current, preconditioned));
  let previousBeta = 1;
  let remaining = beta;
  const toEuclidean = euclideanNorm(residual) / beta;
  let cosines = [1, 1];
  let sines = [0, 0];
  while (shouldGoOn(task, history) && beta > 0) {
    const basis = addMultiple(fresh(), preconditioned, 1 / beta);
    const next = multiply(matrix, basis);
    const alpha = innerProduct(next, basis);
    addMultiple(addMultiple(next, current, -alpha / beta), previous, -beta / previousBeta);
    precondition(next, preconditioned);
    const nextBeta = Math.sqrt(Math.max(innerProduct(next, preconditioned), 0));

    // Two earlier Givens rotations and a new one reduce this column of the Lanczos matrix.
    const diagonal = cosines[1] * alpha - cosines[0] * sines[1] * beta;
    const above = sines[1] * alpha + cosines[0] * cosines[1] * beta;
    const pivot = Math.hypot(diagonal, nextBeta);
    if (!(pivot > 0)) break;
    addMultiple(addMultiple(basis, directions[0], -sines[0] * beta), directions[1], -above);
    directions = [directions[1], addMultiple(fresh(), basis, 1 / pivot)];
    cosines = [cosines[1], diagonal / pivot];
    sines = [sines[1], nextBeta / pivot];
    addMultiple(solution, directions[1], cosines[1] * remaining);
    remaining *= -sines[1];
    history.push(Math.abs(remaining) * toEuclidean);
    [previous, current, previousBeta, beta] = [current, next, beta, nextBeta];
  }
  return { solution, history };
}

const RESTART = 100;

/** One cycle of Saad and Schultz's method, preconditioned on the right. The caller restarts it. */
export function generalizedResiduals(task: KrylovTask): KrylovResult {
  const { matrix, precondition, residual } = task;
  const work = new Float64Array(residual.length);
  const rightSide = [euclideanNorm(residual)];
  const basis = [residual.map((entry) => entry / rightSide[0])];
  const triangle: number[][] = [];
  const rotations: { cosine: number; sine: number }[] = [];
  const history: number[] = [];
  while (shouldGoOn(task, history) && history.length < RESTART) {
    const step = history.length;
    precondition(basis[step], work);
    const next = multiply(matrix, work);
    const column = basis.map((vector) => {
      const projection = innerProduct(next, vector);
      addMultiple(next, vector, -projection);
      return projection;
    });
    for (const [row, { cosine, sine }] of rotations.entries()) {
      [column[row], column[row + 1]] = [
        cosine * column[row] + sine * column[row + 1],
        cosine * column[row + 1] - sine * column[row],
      ];
    }
    const length = euclideanNorm(next);
    const pivot = Math.hypot(column[step], length);
    if (!(pivot > 0)) break;
    const rotation = { cosine: column[step] / pivot, sine: length / pivot };
    rotations.push(rotation);
    triangle.push(column.with(step, pivot));
    rightSide.push(-rotation.sine * rightSide[step]);
    rightSide[step] *= rotation.cosine;
    history.push(Math.abs(rightSide[step + 1]));
    basis.push(next.map((entry) => entry / (length || 1)));
  }
  const combination = new Float64Array(residual.length);
  for (let step = triangle.length - 1; step >= 0; step--) {
    const weight = rightSide[step] / triangle[step][step];
    for (let row = 0; row < step; row++) rightSide[row] -= weight * triangle[step][row];
    addMultiple(combination, basis[step], weight);
  }
  precondition(combination, work);
  return { solution: work, history };
}

/** Van der Vorst's BiCGStab, preconditioned on the right. After a breakdown the caller restarts it. */
export function stabilizedBiconjugateGradients(task: KrylovTask): KrylovResult {
  const { matrix, precondition, residual } = task;
  const size = residual.length;
  const shadow = residual.slice();
  const [solution, direction, image, work] = [0, 1, 2, 3].map(() => new Float64Array(size));
  const history: number[] = [];
  let [rho, alpha, omega] = [1, 1, 1];
  while (shouldGoOn(task, history)) {
    const nextRho = innerProduct(shadow, residual);
    const beta = (nextRho / rho) * (alpha / omega);
    rho = nextRho;
    for (let at = 0; at < size; at++) direction[at] = residual[at] + beta * (direction[at] - omega * image[at]);
    precondition(direction, work);
    alpha = rho / innerProduct(shadow, multiply(matrix, work, image));
    if (!Number.isFinite(alpha) || alpha === 0) break;
    addMultiple(solution, work, alpha);
    addMultiple(residual, image, -alpha);

    precondition(residual, work);
    const smoothed = multiply(matrix, work);
    omega = innerProduct(smoothed, residual) / (innerProduct(smoothed, smoothed) || 1);
    addMultiple(solution, work, omega);
    history.push(euclideanNorm(addMultiple(residual, smoothed, -omega)));
  }
  return { solution, history };
}
