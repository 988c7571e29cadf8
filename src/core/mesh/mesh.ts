import { GrowingArray } from "../base/arrays.ts";
import type { Vector } from "../base/vector.ts";
import { CELLS, type CellType, sideType } from "../element/cell.ts";

export const COORDINATE_SYSTEMS = ["cartesian", "rz", "zr"] as const;
export type CoordinateSystem = (typeof COORDINATE_SYSTEMS)[number];

/** Of the meshes that are generated. */
export const MAX_MESH_ORDER = 10;

/** A run of consecutive entities (cells, faces or edges) of one type. */
export interface Block {
  readonly type: CellType;
  /** The index of its first entity among all those of the same dimension. */
  readonly first: number;
  readonly count: number;
  readonly vertices: Int32Array;
}

export interface Domain {
  readonly name: string;
  readonly dimension: number;
  /** Indices into the mesh's entities of that dimension. */
  readonly entities: Int32Array;
  /** 1 where the domain runs against the stored entity. */
  readonly reversed: Uint8Array;
}

/** Plain data, so that it can cross to another thread. What derives from it is built on first use. */
export interface Mesh {
  readonly name: string;
  /** The number of coordinates of a node. */
  readonly dimension: number;
  /** The dimension of the cells: lower than `dimension` on a curve or surface. */
  readonly mapDimension: number;
  /** The degree of the cells' maps: above 1 on a curved mesh. */
  readonly order: number;
  readonly coordinates: CoordinateSystem;
  readonly vertexCount: number;
  /** Coordinates, numbered like the continuous Lagrange nodes of degree `order`: vertices first. */
  readonly nodes: Float64Array;
  readonly cells: readonly Block[];
  /** The edges and faces that a file lists. The numbering of fields depends on them. */
  readonly edges?: readonly Block[];
  readonly faces?: readonly Block[];
  readonly domains: Domain[];
  /** Translations that carry a part of the boundary onto another, which is then the same place. */
  readonly periods?: readonly Vector[];
  /** What a plot calls the coordinate of a line, if it is not x. */
  readonly abscissa?: string;
}

export function countOf(blocks: readonly Block[]): number {
  const last = blocks.at(-1);
  return last ? last.first + last.count : 0;
}

export function nodeCount(mesh: Mesh): number {
  return mesh.nodes.length / mesh.dimension;
}

export function countsByType(blocks: readonly Block[]): Partial<Record<CellType, number>> {
  const counts: Partial<Record<CellType, number>> = {};
  for (const { type, count } of blocks) counts[type] = (counts[type] ?? 0) + count;
  return counts;
}

/** The position in `blocks` of the block that holds an entity. */
export function blockIndexOf(blocks: readonly Block[], entity: number): number {
  let low = 0;
  let high = blocks.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (blocks[middle].first <= entity) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function typeOf(blocks: readonly Block[], entity: number): CellType {
  return blocks[blockIndexOf(blocks, entity)].type;
}

export function verticesOf(blocks: readonly Block[], entity: number): Int32Array {
  const block = blocks[blockIndexOf(blocks, entity)];
  const size = CELLS[block.type].vertices.length;
  const start = (entity - block.first) * size;
  return block.vertices.subarray(start, start + size);
}

/** The axis that is the radius of an axisymmetric mesh. */
export function radialAxis(mesh: Mesh): number | undefined {
  return { cartesian: undefined, rz: 0, zr: 1 }[mesh.coordinates];
}

/** Collects entities in order, starting a new block whenever the type changes. */
export class BlockBuilder {
  private readonly vertices: GrowingArray<Int32Array>;
  private readonly runs: { type: CellType; first: number; start: number }[] = [];
  private type: CellType | undefined;
  private size = 0;
  private count = 0;

  constructor(expectedVertices?: number) {
    this.vertices = new GrowingArray<Int32Array>(Int32Array, expectedVertices);
  }

  /** Takes as many of `vertices` as the type has. */
  add(type: CellType, vertices: ArrayLike<number>): void {
    if (type !== this.type) {
      this.type = type;
      this.size = CELLS[type].vertices.length;
      this.runs.push({ type, first: this.count, start: this.vertices.length });
    }
    for (let local = 0; local < this.size; local++) this.vertices.push(vertices[local]);
    this.count++;
  }

  /** Lets `fill` write up to `most` more entities of the last type from a position, and gives how many it did. */
  addAlike(most: number, fill: (vertices: Int32Array, position: number) => number): number {
    this.vertices.reserve(most * this.size);
    const added = fill(this.vertices.items, this.vertices.length);
    this.vertices.length += added * this.size;
    this.count += added;
    return added;
  }

  finish(): Block[] {
    const vertices = this.vertices.finish();
    return this.runs.map(({ type, first, start }, index) => {
      const next = this.runs[index + 1];
      const count = (next?.first ?? this.count) - first;
      return { type, first, count, vertices: vertices.subarray(start, next?.start) };
    });
  }
}

/** Points, edges or faces, each given by its vertices. */
export function blocksOfParts(parts: Iterable<readonly number[]>): Block[] {
  const builder = new BlockBuilder();
  for (const part of parts) builder.add(sideType(part.length), part);
  return builder.finish();
}
