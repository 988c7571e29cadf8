import { GrowingArray, indices } from "../base/arrays.ts";
import { memoPerObject } from "../base/memo.ts";
import { between, clamp, distance, type Vector } from "../base/vector.ts";
import { CellMap } from "../mesh/geometry.ts";
import { type CellPoint, locateInside } from "../mesh/locate.ts";
import { countOf, type Mesh } from "../mesh/mesh.ts";
import type { Curve } from "./curve.ts";
import { type Quantity, quantityAt } from "./quantity.ts";

const POINTS_PER_CURVE = 4000;
const POINTS_ON_A_LINE = 1000;

class CurveBuilder {
  private readonly x = new GrowingArray<Float64Array>(Float64Array);
  private readonly y = new GrowingArray<Float64Array>(Float64Array);

  add(x: number, y: number): void {
    this.x.push(x);
    this.y.push(Number.isFinite(y) ? y : Number.NaN);
  }

  addGap(): void {
    if (this.x.length > 0) this.add(this.x.items[this.x.length - 1], Number.NaN);
  }

  finish(label: string): Curve {
    return { label, x: this.x.finish(), y: this.y.finish() };
  }
}

/** The edges of a curve from end to end, then its closed loops. Each says whether it begins a new connected part. */
const walkEdges = memoPerObject((mesh: Mesh): { cell: number; isReversed: boolean; isFirst: boolean }[] => {
  // End 2e or 2e + 1 of edge e is chained to the other ends at the same vertex.
  const vertexAt = new Int32Array(2 * countOf(mesh.cells));
  for (const { first, vertices } of mesh.cells) vertexAt.set(vertices, 2 * first);
  const heads = new Int32Array(mesh.vertexCount).fill(-1);
  const next = vertexAt.map((vertex, end) => {
    const earlier = heads[vertex];
    heads[vertex] = end;
    return earlier;
  });
  const endVertices = indices(mesh.vertexCount).filter((vertex) => heads[vertex] >= 0 && next[heads[vertex]] < 0);
  const isDone = new Uint8Array(vertexAt.length / 2);
  const walk: { cell: number; isReversed: boolean; isFirst: boolean }[] = [];
  for (const start of endVertices.concat(indices(mesh.vertexCount))) {
    for (let end = heads[start], isFirst = true; end >= 0; ) {
      if (isDone[end >> 1]) {
        end = next[end];
        continue;
      }
      isDone[end >> 1] = 1;
      walk.push({ cell: end >> 1, isReversed: (end & 1) === 1, isFirst });
      isFirst = false;
      end = heads[vertexAt[end ^ 1]];
    }
  }
  return walk;
});

/** A field on a mesh of edges, by default against x on a line and against the arc length on a curve. Jumps leave gaps. */
export function edgeProfile(quantity: Quantity, label: string, abscissaOf?: (position: Vector) => number): Curve {
  const { mesh, degree, continuous } = quantity.space;
  const isStraight = degree <= 1 && mesh.order === 1 && quantity.reduce === "identity";
  const steps = isStraight ? 1 : clamp(Math.ceil(POINTS_PER_CURVE / countOf(mesh.cells)), 2 * degree + 2, 400);
  const map = new CellMap(mesh);
  const curve = new CurveBuilder();
  let length = 0;
  for (const { cell, isReversed, isFirst } of walkEdges(mesh)) {
    if (isFirst || !continuous) curve.addGap();
    let previous = map.select(cell).node(Number(isReversed));
    for (let step = isFirst || !continuous ? 0 : 1; step <= steps; step++) {
      const reference: Vector = [isReversed ? 1 - step / steps : step / steps, 0, 0];
      const position = map.position(reference);
      length += distance(previous, position);
      previous = position;
      const abscissa = abscissaOf?.(position) ?? (mesh.dimension === 1 ? position[0] : length);
      curve.add(abscissa, quantityAt(quantity, { cell, reference }));
    }
  }
  return curve.finish(label);
}

/** A field along a segment, against the distance from its start plus `offset`. Holes and jumps leave gaps. */
export function lineProfile(
  quantity: Quantity,
  [from, to]: readonly [Vector, Vector],
  label: string,
  offset: number = 0,
): Curve {
  const { mesh, continuous } = quantity.space;
  const curve = new CurveBuilder();
  const locateAt = (fraction: number): CellPoint | undefined => locateInside(mesh, between(from, to, fraction));
  const add = (fraction: number, found: CellPoint | undefined): void =>
    curve.add(offset + fraction * distance(from, to), found ? quantityAt(quantity, found) : Number.NaN);
  let previous = locateAt(0);
  add(0, previous);
  for (let step = 1; step <= POINTS_ON_A_LINE; step++) {
    const found = locateAt(step / POINTS_ON_A_LINE);
    const isBreak = continuous ? !found !== !previous : found?.cell !== previous?.cell;
    if (isBreak) {
      // Bisection finds where the line leaves the mesh or the cell.
      let [before, after] = [(step - 1) / POINTS_ON_A_LINE, step / POINTS_ON_A_LINE];
      for (let halving = 0; halving < 8; halving++) {
        const middle = locateAt((before + after) / 2);
        if (continuous ? !middle === !previous : middle?.cell === previous?.cell) before = (before + after) / 2;
        else after = (before + after) / 2;
      }
      add(before, locateAt(before));
      curve.addGap();
      add(after, locateAt(after));
    }
    add(step / POINTS_ON_A_LINE, found);
    previous = found;
  }
  return curve.finish(label);
}
