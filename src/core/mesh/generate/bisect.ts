import { InputError } from "../../base/errors.ts";
import { between, type Vector } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { CellMap } from "../geometry.ts";
import type { Mesh } from "../mesh.ts";
import { attributesOf, DomainLists } from "./build-mesh.ts";
import { type ChildCell, cellsAsChildren, meshOfChildren } from "./child-cells.ts";

const MAX_CELLS = 3_000_000;
/** Above any vertex's number. */
const KEY_BASE = 2 ** 26;

function keyOf(a: number, b: number): number {
  return Math.min(a, b) * KEY_BASE + Math.max(a, b);
}

export function checkAdaptable(mesh: Mesh): void {
  const other = mesh.cells.find(({ type }) => !CELLS[type].isSimplex || type === "point");
  if (other)
    throw new InputError(
      `Only edges, triangles and tetrahedra can be adapted, and ${mesh.name} has ${CELLS[other.type].plural}.`,
    );
  if (mesh.periods?.length) throw new InputError(`A periodic mesh such as ${mesh.name} cannot be adapted.`);
}

/** Longest-edge bisection [Rivara1984]. Neighbours choose the same edge, so they cut their common side alike. */
class Bisector {
  cells: ChildCell[];
  private readonly nodes: number[];
  private readonly midpoints = new Map<number, number>();
  private readonly map: CellMap;

  /** `onVertex` is called for each new vertex, with the ends of the edge that it halves. */
  constructor(
    private readonly mesh: Mesh,
    private readonly onVertex?: (a: number, b: number) => void,
  ) {
    checkAdaptable(mesh);
    this.cells = cellsAsChildren(mesh);
    this.nodes = Array.from(mesh.nodes.subarray(0, mesh.vertexCount * mesh.dimension));
    this.map = new CellMap(mesh);
  }

  squaredLength(a: number, b: number): number {
    const { dimension } = this.mesh;
    let total = 0;
    for (let axis = 0; axis < dimension; axis++)
      total += (this.nodes[a * dimension + axis] - this.nodes[b * dimension + axis]) ** 2;
    return total;
  }

  /** Cuts the chosen cells, and then others until no vertex hangs. Says whether any was chosen. */
  cut(isChosen: (cell: ChildCell) => boolean): boolean {
    const before = this.cells.length;
    for (
      let test = isChosen, count = -1;
      count !== this.cells.length;
      test = ({ vertices }) => this.hasMidpoint(vertices)
    ) {
      count = this.cells.length;
      const mustCut = test;
      this.cells = this.cells.flatMap((cell) => (mustCut(cell) ? this.halves(cell) : cell));
      if (this.cells.length > MAX_CELLS)
        throw new InputError("This mesh is too large: it needs more than three million cells.");
    }
    return this.cells.length > before;
  }

  finish(): Mesh {
    const { mesh, map } = this;
    const domains = DomainLists.of(mesh);
    for (const [name, parts] of domains.parts)
      domains.parts.set(
        name,
        parts.flatMap((part) => this.piecesOf(part)),
      );
    const mapOf =
      (parent: number) =>
      (reference: Vector): Vector =>
        map.select(parent).position(reference);
    const { dimension, order } = mesh;
    return meshOfChildren({
      ...attributesOf(mesh),
      dimension,
      order,
      nodes: this.nodes,
      children: this.cells,
      domains,
      mapOf,
    });
  }

  /** The indices of its ends in the list. Of equal edges, that with the highest key counts as the longest. */
  private longestEdge(vertices: readonly number[]): [number, number] {
    let best: [number, number] = [0, 1];
    let [longest, highest] = [-1, -1];
    for (let second = 1; second < vertices.length; second++) {
      for (let first = 0; first < second; first++) {
        const [length, key] = [
          this.squaredLength(vertices[first], vertices[second]),
          keyOf(vertices[first], vertices[second]),
        ];
        if (length > longest || (length === longest && key > highest))
          [best, longest, highest] = [[first, second], length, key];
      }
    }
    return best;
  }

  private hasMidpoint(vertices: readonly number[]): boolean {
    return vertices.some((a, at) => vertices.some((b, other) => other < at && this.midpoints.has(keyOf(a, b))));
  }

  private halves(cell: ChildCell): ChildCell[] {
    const { vertices, corners } = cell;
    const ends = this.longestEdge(vertices);
    const [a, b] = ends.map((end) => vertices[end]);
    const corner = between(corners[ends[0]], corners[ends[1]], 0.5);
    let midpoint = this.midpoints.get(keyOf(a, b));
    if (midpoint === undefined) {
      const { dimension } = this.mesh;
      midpoint = this.nodes.push(...this.map.select(cell.parent).position(corner).slice(0, dimension)) / dimension - 1;
      this.midpoints.set(keyOf(a, b), midpoint);
      this.onVertex?.(a, b);
    }
    return ends.map((end) => ({ ...cell, vertices: vertices.with(end, midpoint), corners: corners.with(end, corner) }));
  }

  private piecesOf(part: readonly number[]): (readonly number[])[] {
    if (!this.hasMidpoint(part)) return [part];
    const ends = this.longestEdge(part);
    const midpoint = this.midpoints.get(keyOf(part[ends[0]], part[ends[1]])) as number;
    return ends.flatMap((end) => this.piecesOf(part.with(end, midpoint)));
  }
}

/** Bulk marking [Dorfler1996]: the fewest cells whose indicators add up to a share of the total. */
export function markBulk(indicators: Float64Array, share: number): Uint8Array {
  const sorted = indicators.toSorted().reverse();
  const wanted = share * sorted.reduce((total, value) => total + value, 0);
  let count = 0;
  for (let total = sorted[0]; total < wanted && count + 1 < sorted.length; total += sorted[count]) count++;
  // Cells that tie are all marked, so that a symmetric mesh stays so.
  const threshold = share >= 1 ? 0 : sorted[count] * (1 - 1e-9);
  return Uint8Array.from(indicators, (value) => Number(value > 0 && value >= threshold));
}

/** Halves each marked cell once for each dimension, which about halves its edges. */
export function bisect(mesh: Mesh, marks: Uint8Array): Mesh {
  const bisector = new Bisector(mesh);
  for (let pass = 0; pass < mesh.mapDimension; pass++) {
    const shares = new Int32Array(marks.length);
    for (const { parent } of bisector.cells) shares[parent]++;
    bisector.cut(({ parent }) => marks[parent] === 1 && shares[parent] < 2 ** mesh.mapDimension);
  }
  return bisector.finish();
}

/** Bisects until no edge is longer than the mean of the sizes that are wanted at its ends. */
export function bisectToSizes(mesh: Mesh, atVertices: readonly number[]): Mesh {
  const sizes = [...atVertices];
  const bisector = new Bisector(mesh, (a, b) => sizes.push((sizes[a] + sizes[b]) / 2));
  const isTooLong = (a: number, b: number): boolean => bisector.squaredLength(a, b) > (sizes[a] + sizes[b]) ** 2 / 4;
  const isTooLarge = ({ vertices }: ChildCell): boolean =>
    vertices.some((a) => vertices.some((b) => a < b && isTooLong(a, b)));
  for (let hasCut = true; hasCut; ) hasCut = bisector.cut(isTooLarge);
  return bisector.finish();
}
