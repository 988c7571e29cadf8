import type { Arena } from "../../../kernels/arena.ts";
import { heap } from "../../../kernels/heap.ts";
import { instantiateGenerated } from "../../../kernels/instance.ts";
import { BoundedCache } from "../../base/memo.ts";
import { DOUBLE_BYTES, VECTOR_BYTES } from "../../compiler/wasm.ts";
import { HEADER, SweepGenerator } from "./generate.ts";
import type { Sweep } from "./sweep.ts";

type SweepFunction = (constants: number, first: number, count: number) => void;

/** The size of a batch of records, which should stay in cache while several loops go through it. */
const BATCH_BYTES = 32_768;
const MAX_LOOPS = 256;

const compiled = new BoundedCache<string, SweepFunction>(MAX_LOOPS);

function compile(code: Uint8Array<ArrayBuffer>): SweepFunction {
  return compiled.getOrCreate(code.join(), () => instantiateGenerated(code, heap().memory));
}

/** Cells, or points on sides, in the heap. Two share a record, with a lane each in every one of its slots. */
export class PairedRecords {
  readonly values: Float64Array;
  readonly pairs: number;
  readonly batch: number;

  constructor(
    readonly arena: Arena,
    readonly count: number,
    readonly slots: number,
  ) {
    this.pairs = Math.ceil(count / 2);
    this.batch = Math.ceil(BATCH_BYTES / (VECTOR_BYTES * slots));
    this.values = arena.zeros(2 * slots * this.pairs);
  }

  /** The index in `values` of an item's slot. Its next slot is two further. */
  index(item: number, slot: number): number {
    return 2 * ((item >> 1) * this.slots + slot) + (item & 1);
  }

  address(item: number, slot: number): number {
    return this.values.byteOffset + DOUBLE_BYTES * this.index(item, slot);
  }
}

/** A node at which a sweep over cells runs, with the numbers that it reads as its `row`. */
export interface SweepNode {
  readonly node: number;
  readonly numbers: readonly number[];
}

function rowTable(arena: Arena, rows: readonly SweepNode[]): Float64Array {
  const table = arena.copy(Float64Array.from(rows.flatMap(({ numbers }) => [0, ...numbers])));
  const words = new Int32Array(table.buffer, table.byteOffset, 2 * table.length);
  for (const [index, { node, numbers }] of rows.entries())
    words[2 * index * (1 + numbers.length)] = VECTOR_BYTES * node;
  return table;
}

/** A sweep, compiled and bound to its records: those of cells if it has `rows`, and otherwise those of sides. */
export class SweepLoop {
  private readonly code: SweepFunction;
  private readonly constants: number;
  private readonly start: number;
  private readonly stride: number;

  constructor(sweep: Sweep, records: PairedRecords, stageData: Float64Array, rows?: readonly SweepNode[]) {
    const { arena } = records;
    const generator = new SweepGenerator(sweep);
    this.code = compile(rows ? generator.overCells(rows[0].numbers.length) : generator.overSides());
    this.start = records.values.byteOffset | 0;
    this.stride = VECTOR_BYTES * records.slots;

    const constants = arena.floats(HEADER.words / 2 + generator.numbers.length);
    constants.set(generator.numbers, HEADER.words / 2);
    const header = new Int32Array(constants.buffer, constants.byteOffset, HEADER.words);
    header[HEADER.stageData] = stageData.byteOffset;
    header[HEADER.rows] = rows ? rowTable(arena, rows).byteOffset : 0;
    header[HEADER.rowCount] = rows?.length ?? 0;
    header[HEADER.stride] = this.stride;
    this.constants = constants.byteOffset | 0;
  }

  run(firstPair: number, pairs: number): void {
    this.code(this.constants, (this.start + firstPair * this.stride) | 0, pairs);
  }
}

export function runOnPairs(loops: readonly SweepLoop[], firstPair: number, pairs: number): void {
  for (let index = 0; index < loops.length; index++) loops[index].run(firstPair, pairs);
}

/** Runs loops over all their records, batch by batch. */
export function runAll(loops: readonly SweepLoop[], { pairs, batch }: PairedRecords): void {
  for (let first = 0; first < pairs; first += batch) runOnPairs(loops, first, Math.min(batch, pairs - first));
}
