import type { Arena } from "../../../kernels/arena.ts";
import { type KernelArgument, listOf, record } from "../../../kernels/call.ts";
import { threadCount } from "../../../kernels/pool.ts";
import { BoundedCache } from "../../base/memo.ts";
import { generateKernel } from "./generate.ts";
import { KernelLayout } from "./layout.ts";
import type { Program } from "./program.ts";

/** The size of a batch of records, which should stay in cache while it is filled, computed and read. */
const BATCH_DOUBLES = 16_384;
const MAX_KERNELS = 512;

const compiled = new BoundedCache<string, { id: number; code: Uint8Array }>(MAX_KERNELS);
let compilations = 0;

/** How many different kernels there have been so far. */
export function compilationCount(): number {
  return compilations;
}

/** A program as WebAssembly. */
export class Kernel {
  readonly layout: KernelLayout;
  /** Kernels with the same code, which holds no parameter's value, have the same id and are compiled once. */
  readonly id: number;
  /** An even number of cells. */
  readonly batchSize: number;
  private readonly code: Uint8Array;

  constructor(program: Program) {
    this.layout = new KernelLayout(program);
    const build = (): { id: number; code: Uint8Array } => ({ code: generateKernel(this.layout), id: ++compilations });
    ({ id: this.id, code: this.code } = compiled.getOrCreate(this.layout.signature(), build));
    this.batchSize = 2 * Math.ceil(BATCH_DOUBLES / (2 * this.layout.recordWidth));
  }

  /** Encodes the record with which `wasm/cells.ts` runs this kernel. */
  runRecord(arena: Arena, inputs: readonly KernelArgument[]): Int32Array {
    const { id, code, batchSize } = this;
    const { recordWidth, outputs } = this.layout;
    const records = arena.floats(threadCount() * batchSize * recordWidth);
    const program = [id, code, code.length, this.constants(arena)];
    return record(arena, [...program, recordWidth, outputs[0], batchSize, records, listOf(inputs)]);
  }

  private constants(arena: Arena): Float64Array {
    const { inputs, tables, rowWidth, firstRow, program } = this.layout;
    const constants = arena.floats(firstRow + program.pointCount * rowWidth);
    for (const [index, { value }] of inputs.entries()) constants[index] = value;
    for (const [{ width, values }, offset] of tables) {
      for (let point = 0; point < program.pointCount; point++) {
        constants.set(values.subarray(point * width, (point + 1) * width), firstRow + point * rowWidth + offset);
      }
    }
    return constants;
  }
}
