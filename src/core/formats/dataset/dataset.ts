import { GrowingArray } from "../../base/arrays.ts";
import type { Vector } from "../../base/vector.ts";
import type { CellType } from "../../element/cell.ts";
import type { ElementShape } from "./shapes.ts";

/** The elements of one shape, a row each. */
export interface ElementBlock {
  readonly shape: ElementShape;
  readonly nodes: GrowingArray<Int32Array>;
  /** The index of each among the file's elements, by which cell data are indexed. */
  readonly sources: GrowingArray<Int32Array>;
  /** The label of each, by which groups select it. */
  readonly labels: GrowingArray<Int32Array>;
}

export const NO_LABEL = -1;

/** A file's elements of every dimension, sorted by shape. */
export class ElementList {
  private readonly byShape = new Map<ElementShape, ElementBlock>();
  private last: ElementBlock | undefined;

  get blocks(): ElementBlock[] {
    return [...this.byShape.values()];
  }

  /** Takes as many of `nodes` as the shape has. */
  add(shape: ElementShape, nodes: ArrayLike<number>, source: number, label: number = NO_LABEL): void {
    const elementBlock = this.last?.shape === shape ? this.last : this.blockOf(shape);
    for (let local = 0; local < shape.size; local++) elementBlock.nodes.push(nodes[local]);
    elementBlock.sources.push(source);
    elementBlock.labels.push(label);
    this.last = elementBlock;
  }

  /** For a file that declares how many follow, so that the arrays grow only once. */
  reserve(shape: ElementShape, count: number): void {
    if (count === 0) return;
    const { nodes, sources, labels } = this.blockOf(shape);
    nodes.reserve(count * shape.size);
    for (const list of [sources, labels]) list.reserve(count);
  }

  private blockOf(shape: ElementShape): ElementBlock {
    const list = (): GrowingArray<Int32Array> => new GrowingArray<Int32Array>(Int32Array);
    const elementBlock = this.byShape.get(shape) ?? { shape, nodes: list(), sources: list(), labels: list() };
    this.byShape.set(shape, elementBlock);
    return elementBlock;
  }
}

/** What becomes a domain: the elements of one dimension that have any of some labels. */
export interface LabelGroup {
  readonly name: string;
  readonly dimension: number;
  readonly labels: readonly number[];
}

/** Functions on a reference cell. */
export interface CellBasis {
  readonly degree: number;
  readonly size: number;
  valuesAt(point: Vector): number[];
}

/** Values at each point, on each element, or at each node of each element. NaN stands for a missing one. */
export interface DataArray {
  readonly name: string;
  readonly location: "point" | "cell" | "cellNode";
  readonly components: number;
  readonly values: Float64Array;
  /** Whether the file stores it as whole numbers, as it does tags. */
  readonly isInteger?: boolean;
  /** For values at the nodes of elements: the number of slots for each element. */
  readonly stride?: number;
  /** The functions that such values multiply, where those are not the ones of the element's nodes. */
  readonly bases?: ReadonlyMap<CellType, CellBasis>;
}

/** What a file of another program holds, before it is made into a mesh and fields. */
export interface Dataset {
  /** Three coordinates each, all finite. */
  readonly points: Float64Array;
  readonly elements: ElementList;
  readonly groups: readonly LabelGroup[];
  readonly arrays: readonly DataArray[];
  readonly warnings: readonly string[];
  /** Whether a cell is listed once for each of its groups. */
  readonly repeatsCells?: boolean;
  /** Whether the points, lines and faces that are in no group mean nothing. Otherwise they make domains. */
  readonly dropsUngrouped?: boolean;
  /** Whether a lower element may be left over from building the geometry, and so is no beam. */
  isStray?(dimension: number, label: number, source: number): boolean;
  readonly time?: number;
}

export function topDimension({ blocks }: ElementList): number {
  return blocks.reduce((top, { shape }) => Math.max(top, shape.dimension), -1);
}
