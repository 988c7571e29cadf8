import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type Argument, parallelLoop, type Range, record } from "../../kernels/call.ts";
import { indices } from "../base/arrays.ts";
import { invertEach, scaleInto } from "./heap-vector.ts";
import {
  buildMatrix,
  diagonalOf,
  type MatrixRecord,
  multiplyInto,
  type Pattern,
  recordOf,
  rowsOf,
  type SparseMatrix,
} from "./sparse.ts";

type Vector = Float64Array;

const MOST_BLOCKS = 128;
const BLOCK_ENTRIES = 40_000;

const markCoupledBlocks = parallelLoop<[Int8Array, number, number, MatrixRecord]>("markCoupledBlocks");
const measureEarlier = parallelLoop<[Int32Array, Argument]>("measureEarlier");
const fillEarlier = parallelLoop<[MatrixRecord, Argument]>("fillEarlier");
const sweepForward = parallelLoop<[Int32Array, Int32Array, Vector, Vector, Vector]>("sweepForward");
const sweepBackward = parallelLoop<[Int32Array, Int32Array, Vector, Vector]>("sweepBackward");

/** Greedily, so that no two blocks of a colour have a neighbour in common. Gives the blocks of each colour. */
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
 * Gauss-Seidel for a symmetric matrix, in an order of blocks that threads can share without changing the result.
 * It keeps its own copy of one triangle.
 */
export class Smoother {
  private readonly colours: { readonly blocks: Int32Array; readonly range: Range }[];
  private readonly earlier: SparseMatrix;
  private readonly record: Int32Array;

  constructor(arena: Arena, matrix: SparseMatrix) {
    const { pattern, values } = matrix;
    const blocks = Math.min(Math.ceil(values.length / BLOCK_ENTRIES), MOST_BLOCKS);
    const shift = Math.ceil(Math.log2(pattern.size / blocks));
    const colours = colourBlocks(pattern, shift);
    const turns = new Int32Array(MOST_BLOCKS);
    for (const [turn, block] of colours.flat().entries()) turns[block] = turn;
    const inverses = invertEach(diagonalOf(arena, matrix));
    const order = [recordOf(matrix), inverses, shift, turns];
    this.earlier = buildMatrix(
      arena,
      pattern.size,
      (lengths) => measureEarlier(rowsOf(pattern), lengths, order),
      (result) => fillEarlier(rowsOf(pattern), result, order),
    );
    this.record = record(arena, [recordOf(this.earlier), inverses, shift]);
    this.colours = colours.map((members) => ({
      blocks: arena.copy(Int32Array.from(members)),
      range: { count: members.length, work: members.length * BLOCK_ENTRIES },
    }));
  }

  /** Of the triangle: what a sweep costs. */
  get entries(): number {
    return this.earlier.values.length;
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
    if (image) multiplyInto(image, this.earlier, work, { base: rightSide });
  }
}
