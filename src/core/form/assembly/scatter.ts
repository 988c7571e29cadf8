import type { SparseMatrix } from "../../linalg/sparse.ts";
import { findEntry } from "../../linalg/sparse.ts";
import type { Batch } from "../kernel/kernel.ts";
import { type BoundKernel, type CellDofs, cellDofs, storedComponent } from "./bound-kernel.ts";
import type { Sample } from "./samples.ts";
import type { Unknowns } from "./unknowns.ts";

/** Where a space's functions go: component c of local function i is `offset + nodes[…] * components + c`. */
interface Target extends CellDofs {
  readonly rows: Int32Array;
  readonly offset: number;
}

/** The outputs that couple the same two spaces: one for each pair of components. */
interface Coupling {
  readonly test: Target;
  readonly trial: Target;
  readonly blocks: { readonly place: number; readonly row: number; readonly column: number }[];
}

function targetOf(unknowns: Unknowns, bound: BoundKernel, { source }: Sample): Target {
  const cells = bound.samples.group.neighbours[source.neighbour];
  const { nodes, size, components, signs } = cellDofs(source.space, cells);
  return { nodes, size, components, signs, rows: cells.rows, offset: unknowns.offsets[source.slot ?? 0] };
}

function addVectors(vector: Float64Array, target: Target, component: number, place: number, batch: Batch): void {
  const { nodes, size, components, signs, rows } = target;
  const { from, to, memory, starts } = batch;
  const offset = target.offset + component;
  for (let local = 0; local < size; local++) {
    const shift = 2 * (place + local);
    for (let member = from; member < to; member++) {
      const at = rows[member] * size + local;
      const value = memory[starts[member - from] + shift];
      vector[offset + nodes[at] * components] += signs ? signs[at] * value : value;
    }
  }
}

/** The rows of a node's components all have the same columns, so one search serves every block. */
function addMatrices({ pattern, values }: SparseMatrix, { test, trial, blocks }: Coupling, batch: Batch): void {
  const { from, to, memory, starts } = batch;
  const { rowStarts } = pattern;
  const { size: testSize, nodes: testNodes, signs: testSigns } = test;
  const { size: trialSize, nodes: trialNodes, signs: trialSigns, offset, components } = trial;
  for (let member = from; member < to; member++) {
    const firstTest = test.rows[member] * testSize;
    const firstTrial = trial.rows[member] * trialSize;
    for (let i = 0; i < testSize; i++) {
      const row = test.offset + testNodes[firstTest + i] * test.components;
      const rowLength = rowStarts[row + 1] - rowStarts[row];
      const rowSign = testSigns ? testSigns[firstTest + i] : 1;
      for (let j = 0; j < trialSize; j++) {
        const entry = findEntry(pattern, row, offset + trialNodes[firstTrial + j] * components);
        const sign = trialSigns ? rowSign * trialSigns[firstTrial + j] : rowSign;
        const source = starts[member - from] + 2 * (j * testSize + i);
        for (let index = 0; index < blocks.length; index++) {
          const block = blocks[index];
          values[entry + block.row * rowLength + block.column] += sign * memory[source + 2 * block.place];
        }
      }
    }
  }
}

/** Gives what adds a batch of element vectors into the global one. */
export function vectorScatter(unknowns: Unknowns, bound: BoundKernel, vector: Float64Array): (batch: Batch) => void {
  const tests = bound.outputs.map(([{ test }]) => test as Sample);
  const targets = tests.map((test) => targetOf(unknowns, bound, test));
  const places = bound.kernel.layout.outputs;
  return (batch: Batch): void => {
    for (const [output, test] of tests.entries()) {
      addVectors(vector, targets[output], storedComponent(test), places[output], batch);
    }
  };
}

/** Gives what adds a batch of element matrices into the global one. */
export function matrixScatter(unknowns: Unknowns, bound: BoundKernel, matrix: SparseMatrix): (batch: Batch) => void {
  const couplings = new Map<string, Coupling>();
  for (const [output, [term]] of bound.outputs.entries()) {
    const samples = [term.test, term.trial] as Sample[];
    const key = samples.map(({ source }) => `${source.slot} ${source.neighbour}`).join();
    const [test, trial] = samples.map((sample) => targetOf(unknowns, bound, sample));
    const [row, column] = samples.map(storedComponent);
    if (!couplings.has(key)) couplings.set(key, { test, trial, blocks: [] });
    couplings.get(key)?.blocks.push({ place: bound.kernel.layout.outputs[output], row, column });
  }
  return (batch: Batch): void => {
    for (const coupling of couplings.values()) addMatrices(matrix, coupling, batch);
  };
}
