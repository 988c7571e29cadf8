import { GrowingArray, identityPermutation, indices } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import type { Block, Mesh } from "../../mesh/mesh.ts";
import { type CellRuns, RUN_ROWS, runsOfRows, spatialRuns } from "./cell-runs.ts";
import type { LevelFunction } from "./level-function.ts";

/** Fewer cells are always scanned. */
export const MIN_SORTED_CELLS = 20_000;

/** The cells of a block on whose nodes a function has both signs. */
export interface Crossing {
  readonly runs: CellRuns;
  /** The runs that have such cells, and for each the set of them, as bits. */
  readonly crossedRuns: Int32Array;
  readonly crossedRows: Int32Array;
  /** Likewise, the set of those with an even number of negative nodes. */
  readonly evenRows: Int32Array;
  /** The function at the nodes of those runs, laid end to end. The next search overwrites it. */
  readonly levels: Float64Array;
}

/** The sorting of a table, while it is under way, and then its runs. */
interface Sorting {
  readonly steps: Generator<undefined, CellRuns>;
  runs?: CellRuns;
}

const sortingsOf = memoPerObject((_mesh: Mesh): WeakMap<Int32Array, Sorting> => new WeakMap());

/**
 * To sort a table takes as long as many scans of it. So the first search does none of that, and each further one, as
 * of a drag or an animation, does one step until the runs are there.
 */
function runsIfSorted(mesh: Mesh, block: Block, table: Int32Array, nodeCount: number): CellRuns | undefined {
  if (block.count < MIN_SORTED_CELLS) return undefined;
  const sorting = sortingsOf(mesh).get(table);
  if (!sorting) sortingsOf(mesh).set(table, { steps: spatialRuns(mesh, block, table, nodeCount) });
  else sorting.runs ??= sorting.steps.next().value;
  return sorting?.runs;
}

/** Shared by all searches, since memory that is new is slow to write. */
let sharedLevels = new Float64Array();

function scanTable(table: Int32Array, count: number, isNegative: Uint8Array): Int32Array {
  const size = (table.length / count) | 0;
  const rows = new GrowingArray<Int32Array>(Int32Array, 1024);
  for (let row = 0, at = 0; row < count; row++, at += size) {
    // A solid cell has at least four nodes.
    let negatives =
      isNegative[table[at]] + isNegative[table[at + 1]] + isNegative[table[at + 2]] + isNegative[table[at + 3]];
    for (let local = 4; local < size; local++) negatives += isNegative[table[at + local]];
    if (negatives > 0 && negatives < size) rows.push(row);
  }
  return rows.finish();
}

/** All rows of a run are tested at once, as the bits of a word, so the work is only that of reading its nodes. */
function crossingIn(runs: CellRuns, candidates: Int32Array, levelFunction: LevelFunction): Crossing {
  const { starts, rowsOfNodes } = runs;
  let nodeCount = 0;
  for (let at = 0; at < candidates.length; at++) nodeCount += starts[candidates[at] + 1] - starts[candidates[at]];
  if (sharedLevels.length < nodeCount) sharedLevels = new Float64Array(Math.ceil(1.25 * nodeCount));
  const levels = sharedLevels;
  const [crossedRuns, crossedRows, evenRows] = indices(3).map(() => new Int32Array(candidates.length));
  let found = 0;
  let filled = 0;
  for (let candidate = 0; candidate < candidates.length; candidate++) {
    const run = candidates[candidate];
    const start = starts[run];
    const end = starts[run + 1];
    levelFunction.evaluate(runs, run, levels, filled);
    let negative = 0;
    let positive = 0;
    let odd = 0;
    for (let at = start, place = filled; at < end; at++, place++) {
      // Masks, since a branch on the sign would often be mispredicted.
      const rows = rowsOfNodes[at];
      const ifNegative = rows & (0 - +(levels[place] < 0));
      negative |= ifNegative;
      positive |= rows ^ ifNegative;
      odd ^= ifNegative;
    }
    if ((negative & positive) === 0) continue;
    filled += end - start;
    crossedRuns[found] = run;
    crossedRows[found] = negative & positive;
    evenRows[found++] = ~odd;
  }
  return { runs, crossedRuns: crossedRuns.subarray(0, found), crossedRows, evenRows, levels };
}

/** `table` has the nodes of degree 1 of a block of a solid. The cells are the same at every call, but not their order. */
export function findCrossing(mesh: Mesh, block: Block, table: Int32Array, levelFunction: LevelFunction): Crossing {
  const sorted = runsIfSorted(mesh, block, table, levelFunction.nodeCount);
  if (sorted) return crossingIn(sorted, levelFunction.candidateRuns(sorted), levelFunction);
  const runs = runsOfRows(mesh, block, table, scanTable(table, block.count, levelFunction.negativeNodes()));
  return crossingIn(runs, identityPermutation(runs.starts.length - 1), levelFunction);
}

/** The place of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & (~bits + 1));
}

/** By adding neighbouring groups of bits in parallel. */
export function bitCount(bits: number): number {
  const pairs = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Without the cells that have a 0 in `isKept`, which is indexed by row. */
export function keptCrossing(crossing: Crossing, isKept: Uint8Array): Crossing {
  const { runs, crossedRuns, crossedRows } = crossing;
  const keptRows = crossedRuns.map((run, at) => {
    let kept = 0;
    for (let bits = crossedRows[at]; bits !== 0; bits &= bits - 1) {
      if (isKept[runs.rows[run * RUN_ROWS + lowestBit(bits)]]) kept |= 1 << lowestBit(bits);
    }
    return kept;
  });
  return { ...crossing, crossedRows: keptRows };
}

/** The rows of the crossed cells, each plus `first`, run after run. */
export function crossedCells({ runs: { rows }, crossedRuns, crossedRows }: Crossing, first: number): Int32Array {
  let count = 0;
  for (let at = 0; at < crossedRuns.length; at++) count += bitCount(crossedRows[at]);
  const cells = new Int32Array(count);
  for (let at = 0, found = 0; at < crossedRuns.length; at++) {
    const start = crossedRuns[at] * RUN_ROWS;
    for (let bits = crossedRows[at]; bits !== 0; bits &= bits - 1)
      cells[found++] = first + rows[start + lowestBit(bits)];
  }
  return cells;
}

/** Visits each crossed run with its set of crossed rows, and the place where its `levels` begin. */
export function forEachCrossedRun(
  { runs: { starts }, crossedRuns, crossedRows }: Crossing,
  visit: (run: number, rows: number, firstLevel: number) => void,
): void {
  for (let at = 0, firstLevel = 0; at < crossedRuns.length; at++) {
    const run = crossedRuns[at];
    visit(run, crossedRows[at], firstLevel);
    firstLevel += starts[run + 1] - starts[run];
  }
}
