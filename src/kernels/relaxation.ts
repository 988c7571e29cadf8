import binary from "./assembly/relaxation.ts?assemblyscript";
import { kernelLoader } from "./heap.ts";

type Address = number;

/** See `assembly/relaxation.ts`. */
export interface RelaxationKernels {
  sweepForward(lower: Address, inverses: Address, rightSide: Address, solution: Address, residual: Address): void;
  sweepBackward(lower: Address, inverses: Address, rightSide: Address, solution: Address, changes: Address): void;
  addProduct(matrix: Address, vector: Address, target: Address): void;
  addTransposedProduct(matrix: Address, vector: Address, target: Address): void;
}

export const relaxationKernels = kernelLoader<RelaxationKernels>(binary);
