import { Heap } from "../../kernels/heap.ts";
import { relaxationKernels } from "../../kernels/relaxation.ts";
import { addMultiple } from "./dense-vector.ts";
import { multiply, type SparseMatrix } from "./sparse.ts";

/** Copies a matrix, or its strict lower triangle, and gives the address of its record. */
export function storeMatrix(heap: Heap, { pattern, values }: SparseMatrix, part: "whole" | "lower"): number {
  const { size, rowStarts, columns } = pattern;
  const record = heap.allocate(16);
  const addresses = [4 * (size + 1), 4 * values.length, 8 * values.length].map((bytes) => heap.allocate(bytes));
  heap.integers.set([size, ...addresses], record / 4);
  const starts = heap.integers.subarray(addresses[0] / 4);
  const keptColumns = heap.integers.subarray(addresses[1] / 4);
  const keptValues = heap.floats.subarray(addresses[2] / 8);
  let count = 0;
  for (let row = 0; row < size; row++) {
    const limit = part === "lower" ? row : 2 ** 30;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end && columns[at] < limit; at++) {
      keptColumns[count] = columns[at];
      keptValues[count++] = values[at];
    }
    starts[row + 1] = count;
  }
  return record;
}

/** target += factor · matrix · vector */
export type Accumulator = (target: Float64Array, vector: Float64Array, factor: 1 | -1) => Float64Array;

function inWebAssembly(matrix: SparseMatrix): (vector: Float64Array) => Float64Array {
  const { size } = matrix.pattern;
  const heap = new Heap(12 * matrix.values.length + 20 * size);
  const kernels = relaxationKernels(heap);
  const stored = storeMatrix(heap, matrix, "whole");
  const firsts = [heap.allocate(8 * size) / 8, heap.allocate(8 * size) / 8];
  const [input, output] = firsts.map((first) => heap.floats.subarray(first, first + size));
  return (vector: Float64Array): Float64Array => {
    input.set(vector);
    kernels.addProduct(stored, input.byteOffset, output.fill(0).byteOffset);
    return output;
  };
}

/** WebAssembly multiplies about twice as fast, which repays a copy of the matrix after so many products. */
const PRODUCTS_BEFORE_COPY = 8;

/** For a matrix that may be applied at every time step. */
export function accumulator(matrix: SparseMatrix): Accumulator {
  let product = (vector: Float64Array): Float64Array => multiply(matrix, vector);
  let uses = 0;
  return (target, vector, factor) => {
    if (uses++ === PRODUCTS_BEFORE_COPY) product = inWebAssembly(matrix);
    return addMultiple(target, product(vector), factor);
  };
}
