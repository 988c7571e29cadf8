import { Heap } from "../../../kernels/heap.ts";
import { BoundedCache } from "../../base/memo.ts";
import { OPERATIONS } from "../scalar/graph.ts";
import { generateKernel } from "./generate.ts";
import { Layout } from "./layout.ts";
import type { CellData, Program } from "./program.ts";

type Compiled = (pairCount: number) => void;

/** Records that are filled, computed and read while they are still in cache. */
const BATCH_DOUBLES = 8192;
const USUAL_BYTES = 2 ** 24;
const MOST_KERNELS = 512;

let sharedHeap: Heap | undefined;
const compiled = new BoundedCache<string, Compiled>(MOST_KERNELS);
let compilations = 0;

/** How many kernels have been compiled so far. */
export function compilationCount(): number {
  return compilations;
}

/** Kernels are found again by their code, which holds no parameter's value. */
function compile(layout: Layout, heap: Heap): Compiled {
  const code = generateKernel(layout);
  return compiled.obtain(new TextDecoder("latin1").decode(code), () => {
    compilations++;
    const imports = { env: { memory: heap.memory }, math: OPERATIONS };
    return new WebAssembly.Instance(new WebAssembly.Module(code), imports).exports.run as Compiled;
  });
}

/** Some consecutive cells in the kernel's memory. Number i of a cell is at `starts[cell - from] + 2 · (place + i)`. */
export interface Batch {
  readonly from: number;
  readonly to: number;
  readonly memory: Float64Array;
  readonly starts: Int32Array;
}

/** A compiled program. All kernels share one memory, so `fill` and `collect` must not run another. */
export class Kernel {
  readonly layout: Layout;
  readonly code: Compiled;
  private readonly heap: Heap;

  constructor(program: Program) {
    sharedHeap ??= new Heap(USUAL_BYTES);
    this.heap = sharedHeap;
    this.layout = new Layout(program);
    this.code = compile(this.layout, this.heap);
  }

  run(
    cellCount: number,
    fill: (data: CellData, place: number, batch: Batch) => void,
    collect: (batch: Batch) => void,
  ): void {
    const { firstRecord, recordWidth, data } = this.layout;
    const batchPairs = Math.min(Math.ceil(BATCH_DOUBLES / (2 * recordWidth)), Math.ceil(cellCount / 2));
    const end = firstRecord + 2 * recordWidth * batchPairs;
    this.heap.ensure(8 * end);
    const memory = this.heap.floats;
    this.loadConstants(memory);
    const starts = new Int32Array(2 * batchPairs);
    for (let cell = 0; cell < starts.length; cell++)
      starts[cell] = firstRecord + (cell & ~1) * recordWidth + (cell & 1);
    for (let from = 0; from < cellCount; from += 2 * batchPairs) {
      const to = Math.min(from + 2 * batchPairs, cellCount);
      const batch = { from, to, memory, starts };
      memory.fill(0, firstRecord, end);
      for (const [item, place] of data) fill(item, place, batch);
      this.code(Math.ceil((to - from) / 2));
      collect(batch);
    }
  }

  private loadConstants(memory: Float64Array): void {
    const { inputs, tables, rowWidth, firstRow, program } = this.layout;
    for (const [index, { value }] of inputs.entries()) memory[index] = value;
    for (const [{ width, values }, place] of tables) {
      for (let point = 0; point < program.pointCount; point++) {
        memory.set(values.subarray(point * width, (point + 1) * width), firstRow + point * rowWidth + place);
      }
    }
  }
}
