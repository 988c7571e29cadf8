import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type IterationRange, parallelLoop, record, serialLoop } from "../../kernels/call.ts";
import { identityPermutation, indices } from "../base/arrays.ts";
import { invertEach, scaleInto } from "./heap-vector.ts";
import type { Residual, StoredOperator } from "./operator.ts";
import { joinRows, transposeMatrix, withSortedRows } from "./rearrange.ts";
import {
  diagonalOf,
  type MatrixRecord,
  multiplyInto,
  type Pattern,
  recordOf,
  rowsOf,
  type SparseMatrix,
  trimmed,
} from "./sparse.ts";

type Vector = Float64Array;

const MAX_BLOCKS = 128;
const BLOCK_ENTRIES = 40_000;

const markCoupledBlocks = parallelLoop<[Int8Array, number, number, MatrixRecord]>("markCoupledBlocks");
const extractLowerTriangle =
  serialLoop<[Int32Array, Int32Array, Int32Array | undefined, Int32Array]>("extractLowerTriangle");
const computeSymmetricResidual = parallelLoop<[Int32Array, Int32Array, ...Vector[]]>("computeSymmetricResidual");
const sweepForward = parallelLoop<[Int32Array, Int32Array, Vector, Vector, Vector]>("sweepForward");
const sweepBackward = parallelLoop<[Int32Array, Int32Array, Vector, Vector]>("sweepBackward");

/** Greedily, so that no two blocks of a colour have a neighbour in common. Returns the blocks of each colour. */
function colourBlocks(pattern: Pattern, shift: number): number[][] {
  const count = Math.ceil(pattern.size / 2 ** shift);
  return withScratch((scratch) => {
    const coupled = scratch.reserve<Int8Array>(Int8Array, count * count).fill(0);
    markCoupledBlocks({ count, work: pattern.columns.length }, coupled, count, shift, recordOf({ pattern }));
    const colours: { blocks: number[]; touched: Uint8Array }[] = [];
    for (const block of indices(count)) {
      const neighbours = indices(count).filter((other) => coupled[block * count + other]);
      let colour = colours.find(({ touched }) => !neighbours.some((other) => touched[other]));
      if (!colour) {
        colour = { blocks: [], touched: new Uint8Array(count) };
        colours.push(colour);
      }
      colour.blocks.push(block);
      for (const other of neighbours) colour.touched[other] = 1;
    }
    return colours.map(({ blocks }) => blocks);
  });
}

/**
 * Gauss-Seidel for a symmetric matrix, in a multicolour order of blocks, so that the result does not depend on the
 * threads. It overwrites a matrix of its arena with one triangle, and serves as its operator.
 */
export class Smoother implements StoredOperator {
  private readonly colours: { readonly blocks: Int32Array; readonly range: IterationRange }[];
  private readonly lower: SparseMatrix;
  private readonly inverses: Vector;
  private readonly record: Int32Array;

  /** `components` gives that of each unknown, if their units may differ. */
  constructor(arena: Arena, matrix: SparseMatrix, components?: Int32Array) {
    const { pattern, values } = matrix;
    const blocks = Math.min(Math.ceil(values.length / BLOCK_ENTRIES), MAX_BLOCKS);
    const shift = Math.ceil(Math.log2(pattern.size / blocks));
    const colours = colourBlocks(pattern, shift);
    const sweepOrder = new Int32Array(MAX_BLOCKS);
    for (const [position, block] of colours.flat().entries()) sweepOrder[block] = position;
    this.inverses = invertEach(diagonalOf(arena, matrix));
    this.record = record(arena, [recordOf(matrix), this.inverses, shift]);
    extractLowerTriangle(rowsOf(pattern), this.record, sweepOrder, components, arena.integers(1).fill(0));
    this.lower = trimmed(arena, matrix);
    this.colours = colours.map((members) => ({
      blocks: arena.copy(Int32Array.from(members)),
      range: { count: members.length, work: members.length * BLOCK_ENTRIES },
    }));
  }

  /** The number of entries of the triangle, which measures the cost of a sweep. */
  get entries(): number {
    return this.lower.values.length;
  }

  residualInto({ values, magnitudes }: Residual, solution: Vector, rightSide: Vector): void {
    for (const { blocks, range } of this.colours)
      computeSymmetricResidual(range, blocks, this.record, values, magnitudes, solution, rightSide);
  }

  wholeMatrix(arena: Arena): SparseMatrix {
    const { size } = this.lower.pattern;
    return withScratch((scratch) => {
      const pattern = { size, rowStarts: identityPermutation(size + 1), columns: identityPermutation(size) };
      const withDiagonal = joinRows(
        scratch,
        this.lower,
        { pattern, values: invertEach(scratch.copy(this.inverses)) },
        0,
      );
      const upper = transposeMatrix(scratch, { ...this.lower, width: size });
      return withSortedRows(arena, { ...joinRows(scratch, withDiagonal, upper, 0), width: size });
    });
  }

  /** One sweep from zero. */
  forward(rightSide: Vector, solution: Vector, residual: Vector): void {
    for (const { blocks, range } of this.colours)
      sweepForward(range, blocks, this.record, rightSide, solution, residual);
  }

  /** One sweep in the opposite order. On request it also writes A · solution, for half the cost of a product. */
  backward(rightSide: Vector, solution: Vector, work: Vector, image?: Vector): void {
    scaleInto(work, 1, rightSide);
    for (const { blocks, range } of this.colours.toReversed())
      sweepBackward(range, blocks, this.record, solution, work);
    if (image) multiplyInto(image, this.lower, work, { base: rightSide });
  }
}
