import type { SparseMatrix } from "../../linalg/sparse.ts";
import { findEntry } from "../../linalg/sparse.ts";
import type { Batch } from "../kernel/kernel.ts";
import { type BoundKernel, type CellDofs, cellDofs, storedComponent } from "./bound-kernel.ts";
import type { Sample } from "./samples.ts";
import type { Unknowns } from "./unknowns.ts";

/** The rows or columns of one output: local function i of a member is `offset + nodes[…] * components`. */
interface Target extends CellDofs {
  readonly rows: Int32Array;
  readonly offset: number;
}

function targetOf(unknowns: Unknowns, bound: BoundKernel, sample: Sample): Target {
  const { space, neighbour, slot = 0 } = sample.source;
  const cells = bound.samples.group.neighbours[neighbour];
  return { ...cellDofs(space, cells), rows: cells.rows, offset: unknowns.offsets[slot] + storedComponent(sample) };
}

function addVectors(vector: Float64Array, target: Target, place: number, batch: Batch): void {
  const { nodes, size, components, signs, rows, offset } = target;
  for (let member = batch.from; member < batch.to; member++) {
    let from = batch.start(member) + 2 * place;
    for (let at = rows[member] * size, end = at + size; at < end; at++, from += 2) {
      vector[offset + nodes[at] * components] += signs ? signs[at] * batch.memory[from] : batch.memory[from];
    }
  }
}

function addMatrices(
  { pattern, values }: SparseMatrix,
  test: Target,
  trial: Target,
  place: number,
  batch: Batch,
): void {
  const { memory } = batch;
  for (let member = batch.from; member < batch.to; member++) {
    const first = batch.start(member) + 2 * place;
    const firstTest = test.rows[member] * test.size;
    const firstTrial = trial.rows[member] * trial.size;
    for (let i = 0; i < test.size; i++) {
      const row = test.offset + test.nodes[firstTest + i] * test.components;
      const rowSign = test.signs ? test.signs[firstTest + i] : 1;
      for (let j = 0; j < trial.size; j++) {
        const column = trial.offset + trial.nodes[firstTrial + j] * trial.components;
        const sign = trial.signs ? rowSign * trial.signs[firstTrial + j] : rowSign;
        values[findEntry(pattern, row, column)] += sign * memory[first + 2 * (j * test.size + i)];
      }
    }
  }
}

/** Gives what adds a batch of element vectors into the global one. */
export function vectorScatter(unknowns: Unknowns, bound: BoundKernel, vector: Float64Array): (batch: Batch) => void {
  const targets = bound.outputs.map(([{ test }]) => targetOf(unknowns, bound, test as Sample));
  const places = bound.kernel.layout.outputs;
  return (batch: Batch): void => {
    for (const [output, target] of targets.entries()) addVectors(vector, target, places[output], batch);
  };
}

/** Gives what adds a batch of element matrices into the global one. */
export function matrixScatter(unknowns: Unknowns, bound: BoundKernel, matrix: SparseMatrix): (batch: Batch) => void {
  const targets = bound.outputs.map(([{ test, trial }]) =>
    [test, trial].map((sample) => targetOf(unknowns, bound, sample as Sample)),
  );
  const places = bound.kernel.layout.outputs;
  return (batch: Batch): void => {
    for (const [output, [test, trial]] of targets.entries()) addMatrices(matrix, test, trial, places[output], batch);
  };
}
