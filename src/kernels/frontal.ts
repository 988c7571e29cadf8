import binary from "./assembly/frontal.ts?assemblyscript";
import { kernelLoader } from "./heap.ts";

type Address = number;

/** See `assembly/frontal.ts`. */
export interface FrontalKernels {
  readonly PANEL: { readonly value: number };
  clearFront(front: Address, size: number, symmetric: boolean): void;
  extendAdd(
    front: Address,
    size: number,
    child: Address,
    childSize: number,
    rowPositions: Address,
    columnPositions: Address,
    symmetric: boolean,
  ): void;
  eliminate(
    front: Address,
    size: number,
    candidates: number,
    rows: Address,
    columns: Address,
    work: Address,
    symmetric: boolean,
  ): number;
  detachComplement(front: Address, size: number, pivots: number, target: Address, symmetric: boolean): void;
  substitute(
    records: Address,
    count: number,
    rightSide: Address,
    solution: Address,
    work: Address,
    symmetric: boolean,
  ): void;
}

export const frontalKernels = kernelLoader<FrontalKernels>(binary);
