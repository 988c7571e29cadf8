// Adds a batch of element vectors or matrices into the global one.

import { Floats, Ints, List } from "./arrays";
import { applySigns, CellDofs, CellRange, computeCells, laneOf } from "./cells";
import { thread } from "./host";
import { findColumn, Matrix } from "./sparse";

@unmanaged
class VectorPart {
  dofs: CellDofs;
  component: i32;
  place: i32;
}

export function addVectors(from: i32, to: i32, run: CellRange, vector: Floats, parts: List<VectorPart>): void {
  const recordWidth = run.recordWidth;
  for (let part = 0; part < parts.length; part++) {
    const dofs = parts[part].dofs;
    const size = dofs.size;
    const components = dofs.components;
    const target = vector.from(dofs.offset + parts[part].component);
    const records = run.records(parts[part].place);
    applySigns(from, to, run, dofs, parts[part].place, 1);
    for (let member = from; member < to; member++) {
      const nodes = dofs.nodes.from(member * size);
      const source = records.from(laneOf(member - from, recordWidth));
      for (let local = 0; local < size; local++) target[nodes[local] * components] += source[2 * local];
    }
  }
}

/** An output's place in a record, where the test function runs fastest, and the components that it couples. */
@unmanaged
class Block {
  place: i32;
  row: i32;
  column: i32;
}

/** The outputs that couple the same two spaces. */
@unmanaged
class Coupling {
  test: CellDofs;
  trial: CellDofs;
  blocks: List<Block>;
  /** Where the first components' entries go, with the trial function running fastest. */
  entries: Ints;
  /** Whether `entries` is complete. If not, it is room for a batch on each thread. */
  isKnown: i32;
}

/** The rows of a node's components all have the same columns, so one list of entries serves every block. */
function findBatch(from: i32, to: i32, entries: Ints, pattern: Matrix, test: CellDofs, trial: CellDofs): void {
  const columns = pattern.columns;
  const trialSize = trial.size;
  const offset = trial.offset;
  const components = trial.components;
  let found = entries;
  for (let member = from; member < to; member++) {
    const testNodes = test.nodes.from(member * test.size);
    const trialNodes = trial.nodes.from(member * trialSize);
    for (let i = 0; i < test.size; i++) {
      const row = test.offset + testNodes[i] * test.components;
      const low = pattern.rowStarts[row];
      const count = pattern.rowStarts[row + 1] - low;
      for (let j = 0; j < trialSize; j++) {
        found[j] = inline.always(findColumn(columns, low, count, offset + trialNodes[j] * components));
      }
      found = found.from(trialSize);
    }
  }
}

export function findEntries(from: i32, to: i32, entries: Ints, pattern: Matrix, test: CellDofs, trial: CellDofs): void {
  findBatch(from, to, entries.from(from * test.size * trial.size), pattern, test, trial);
}

function entriesOf(from: i32, run: CellRange, coupling: Coupling): Ints {
  const first = coupling.isKnown ? from : thread * run.batchSize;
  return coupling.entries.from(first * coupling.test.size * coupling.trial.size);
}

function applyBlockSigns(from: i32, to: i32, run: CellRange, coupling: Coupling, place: i32): void {
  const test = coupling.test;
  const trial = coupling.trial;
  for (let j = 0; j < trial.size; j++) applySigns(from, to, run, test, place + j * test.size, 1);
  for (let i = 0; i < test.size; i++) applySigns(from, to, run, trial, place + i, test.size);
}

export function computeMatrices(from: i32, to: i32, run: CellRange, matrix: Matrix, couplings: List<Coupling>): void {
  computeCells(from, to, run);
  for (let index = 0; index < couplings.length; index++) {
    const coupling = couplings[index];
    if (!coupling.isKnown) findBatch(from, to, entriesOf(from, run, coupling), matrix, coupling.test, coupling.trial);
    for (let block = 0; block < coupling.blocks.length; block++) {
      applyBlockSigns(from, to, run, coupling, coupling.blocks[block].place);
    }
  }
}

function addBlock(from: i32, to: i32, run: CellRange, matrix: Matrix, coupling: Coupling, block: Block): void {
  const test = coupling.test;
  const testSize = test.size;
  const trialSize = coupling.trial.size;
  const records = run.records(block.place);
  let entries = entriesOf(from, run, coupling);
  for (let member = from; member < to; member++) {
    const source = records.from(laneOf(member - from, run.recordWidth));
    for (let i = 0; i < testSize; i++) {
      let values = matrix.values.from(block.column);
      if (block.row > 0) {
        const row = test.offset + test.nodes[member * testSize + i] * test.components;
        values = values.from(matrix.rowStarts[row + block.row] - matrix.rowStarts[row]);
      }
      for (let j = 0; j < trialSize; j++) values[entries[j]] += source[2 * (j * testSize + i)];
      entries = entries.from(trialSize);
    }
  }
}

export function addMatrices(from: i32, to: i32, run: CellRange, matrix: Matrix, couplings: List<Coupling>): void {
  for (let index = 0; index < couplings.length; index++) {
    const blocks = couplings[index].blocks;
    for (let block = 0; block < blocks.length; block++)
      addBlock(from, to, run, matrix, couplings[index], blocks[block]);
  }
}

function addBlockDiagonal(
  from: i32,
  to: i32,
  run: CellRange,
  diagonal: Floats,
  coupling: Coupling,
  block: Block,
): void {
  const test = coupling.test;
  const trial = coupling.trial;
  applyBlockSigns(from, to, run, coupling, block.place);
  for (let member = from; member < to; member++) {
    const source = run.records(block.place).from(laneOf(member - from, run.recordWidth));
    for (let i = 0; i < test.size; i++) {
      const row = test.offset + test.nodes[member * test.size + i] * test.components + block.row;
      for (let j = 0; j < trial.size; j++) {
        const column = trial.offset + trial.nodes[member * trial.size + j] * trial.components + block.column;
        if (row === column) diagonal[row] += source[2 * (j * test.size + i)];
      }
    }
  }
}

/** Of element matrices that `computeCells` has left, adds only what falls on the diagonal. It reads no `entries`. */
export function addDiagonals(from: i32, to: i32, run: CellRange, diagonal: Floats, couplings: List<Coupling>): void {
  for (let index = 0; index < couplings.length; index++) {
    const blocks = couplings[index].blocks;
    for (let block = 0; block < blocks.length; block++) {
      addBlockDiagonal(from, to, run, diagonal, couplings[index], blocks[block]);
    }
  }
}
