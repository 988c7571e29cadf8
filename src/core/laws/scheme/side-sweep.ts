import { indices } from "../../base/arrays.ts";
import type { Scalar } from "../../compiler/graph.ts";
import type { Face } from "../elements/faces.ts";
import { PairedRecords, SweepLoop } from "../sweep/loop.ts";
import { LawSweep, type NodeValues } from "./law-sweep.ts";
import type { StateLayout } from "./layout.ts";

/**
 * The slots of the record of a point on a side. `area` is the surface Jacobian divided by the quadrature weight across
 * the side, and `inverseWidth` is 1 over the width of the inner cell. The loops that estimate the time step write
 * `speed`.
 */
export const SIDE = { addresses: 0, area: 1, inverseWidth: 2, speed: 3, normal: 4 } as const;

export function sideRecords({ cells, cell, metrics }: StateLayout, faces: readonly Face[]): PairedRecords {
  const count = faces.length * (cell.size / (cell.degree + 1));
  const records = new PairedRecords(cells.arena, count, SIDE.normal + cell.dimension);
  const { values } = records;
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let point = 0;
  for (const { inner, outer = inner } of faces) {
    for (const [index, node] of inner.nodes.entries()) {
      const normal = metrics.normal(inner.cell, node, inner.side);
      const size = Math.hypot(...normal);
      values[records.index(point, SIDE.area)] = size / cell.line.weights[0];
      values[records.index(point, SIDE.inverseWidth)] = size / metrics.jacobian(inner.cell, node);
      for (const [axis, entry] of normal.entries()) values[records.index(point, SIDE.normal + axis)] = entry / size;
      // The second lane is filled too, in case no point follows. Its area is 0, so it adds nothing.
      const word = 2 * records.index(point & ~1, SIDE.addresses);
      words.fill(cells.address(inner.cell, node), word + (point & 1), word + 2);
      words.fill(cells.address(outer.cell, outer.nodes[index]), word + 2 + (point & 1), word + 4);
      point++;
    }
  }
  if (count % 2 === 1) {
    for (let slot = SIDE.inverseWidth; slot < records.slots; slot++) {
      values[records.index(count, slot)] = values[records.index(count - 1, slot)];
    }
  }
  return records;
}

/** A sweep over the points of some sides. */
export class SideSweep extends LawSweep {
  readonly inner = this.point("inner");
  readonly normal = indices(this.layout.mesh.dimension).map((axis) => this.read("side", SIDE.normal + axis));

  /** For each gradient, the jump between two points of what it differentiates, times the normal. */
  jumps(from: NodeValues, to: NodeValues): Scalar[] {
    const { graph } = this;
    return this.system.gradients.map(({ of, axis }) =>
      graph.multiply(graph.subtract(this.at([of], to)[0], this.at([of], from)[0]), this.normal[axis]),
    );
  }

  /** Adds amounts per unit of area to some slots of a node. */
  addSurfaceTerm(base: "inner" | "outer", slots: readonly number[], factor: number, amounts: readonly Scalar[]): void {
    const area = this.times(factor, this.read("side", SIDE.area));
    for (const [index, slot] of slots.entries()) this.add(base, slot, this.graph.multiply(area, amounts[index]));
  }

  over(records: PairedRecords): SweepLoop {
    return new SweepLoop(this, records, this.layout.stageData);
  }
}
