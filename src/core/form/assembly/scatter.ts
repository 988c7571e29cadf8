import { memoPerObject } from "../../base/memo.ts";
import { findEntry, type Pattern, type SparseMatrix } from "../../linalg/sparse.ts";
import type { Batch } from "../kernel/kernel.ts";
import { type BoundKernel, type CellDofs, cellDofs, storedComponent } from "./bound-kernel.ts";
import { type Group, memberCount } from "./groups.ts";
import type { Sample } from "./samples.ts";
import type { Unknowns } from "./unknowns.ts";

/** Where a space's functions go: component c of local function i is `offset + nodes[…] * components + c`. */
interface Target extends CellDofs {
  readonly rows: Int32Array;
  readonly offset: number;
}

/** An output's place in a record, and the components that it couples. */
interface Block {
  readonly place: number;
  readonly row: number;
  readonly column: number;
}

/** The outputs that couple the same two spaces: one for each pair of components. */
interface Coupling {
  readonly test: Target;
  readonly trial: Target;
  readonly blocks: Block[];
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

/** Writes where the first block's entries go, cell after cell, with the trial function running fastest. */
function findEntries(
  pattern: Pattern,
  { test, trial }: Coupling,
  from: number,
  to: number,
  entries: Int32Array,
): Int32Array {
  const { size: trialSize, nodes: trialNodes, offset, components } = trial;
  for (let member = from, count = 0; member < to; member++) {
    const firstTrial = trial.rows[member] * trialSize;
    for (let at = test.rows[member] * test.size, end = at + test.size; at < end; at++) {
      const row = test.offset + test.nodes[at] * test.components;
      for (let j = 0; j < trialSize; j++) {
        entries[count++] = findEntry(pattern, row, offset + trialNodes[firstTrial + j] * components);
      }
    }
  }
  return entries;
}

function flipSigns({ test, trial, blocks }: Coupling, { from, to, memory, starts }: Batch): void {
  for (let member = from; member < to; member++) {
    for (let pair = 0; pair < test.size * trial.size; pair++) {
      const testSign = test.signs?.[test.rows[member] * test.size + (pair % test.size)] ?? 1;
      const trialSign = trial.signs?.[trial.rows[member] * trial.size + Math.floor(pair / test.size)] ?? 1;
      for (const { place } of blocks) memory[starts[member - from] + 2 * (place + pair)] *= testSign * trialSign;
    }
  }
}

/** The rows of a node's components all have the same columns, so one list of entries serves every block. */
function addBlock(
  { pattern: { rowStarts }, values }: SparseMatrix,
  { test, trial }: Coupling,
  block: Block,
  entries: Int32Array,
  { from, to, memory, starts }: Batch,
): void {
  const { size: testSize, nodes, rows, offset, components } = test;
  const { size: trialSize } = trial;
  for (let member = from, count = 0; member < to; member++) {
    const first = starts[member - from] + 2 * block.place;
    for (let i = 0; i < testSize; i++) {
      let shift = block.column;
      if (block.row > 0) {
        const row = offset + nodes[rows[member] * testSize + i] * components;
        shift += rowStarts[row + block.row] - rowStarts[row];
      }
      for (let j = 0; j < trialSize; j++) values[entries[count++] + shift] += memory[first + 2 * (j * testSize + i)];
    }
  }
}

/** By group and coupling. An entry without a list says that the coupling has been assembled once. */
const knownEntries = memoPerObject(
  (_pattern: Pattern): WeakMap<Group, Map<string, Int32Array | undefined>> => new WeakMap(),
);
const MOST_KEPT_ENTRIES = 16_000_000;

/** Sliders and Newton's method assemble on one pattern many times, so the second time keeps its searches. */
function entryFinder(pattern: Pattern, group: Group, key: string, coupling: Coupling): (batch: Batch) => Int32Array {
  const known = knownEntries(pattern).get(group) ?? new Map<string, Int32Array | undefined>();
  knownEntries(pattern).set(group, known);
  const perMember = coupling.test.size * coupling.trial.size;
  const find = (from: number, to: number, room?: Int32Array): Int32Array =>
    findEntries(pattern, coupling, from, to, room ?? new Int32Array((to - from) * perMember));
  const isWorthKeeping = known.has(key) && perMember * memberCount(group) <= MOST_KEPT_ENTRIES;
  const kept = known.get(key) ?? (isWorthKeeping ? find(0, memberCount(group)) : undefined);
  known.set(key, kept);
  if (kept) return ({ from }: Batch): Int32Array => kept.subarray(from * perMember);
  // The first batch is the largest.
  let room: Int32Array | undefined;
  return ({ from, to }: Batch): Int32Array => {
    room = find(from, to, room);
    return room;
  };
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
  const finders = [...couplings].map(([key, coupling]) => ({
    coupling,
    entriesOf: entryFinder(matrix.pattern, bound.samples.group, key, coupling),
  }));
  return (batch: Batch): void => {
    for (const { coupling, entriesOf } of finders) {
      const entries = entriesOf(batch);
      if (coupling.test.signs || coupling.trial.signs) flipSigns(coupling, batch);
      for (const block of coupling.blocks) addBlock(matrix, coupling, block, entries, batch);
    }
  };
}
