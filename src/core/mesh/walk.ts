import { memo } from "../base/memo.ts";
import { addScaled, between, dot, dualBasis, length, subtract, type Vector, vectorOf } from "../base/vector.ts";
import { type Barycentric, CELLS, type CellType, type Part, sideBarycentric } from "../element/cell.ts";
import { across, sideOf } from "./adjacency.ts";
import { CellMap, isAffine } from "./geometry.ts";
import type { Mesh } from "./mesh.ts";

export interface Arrival {
  readonly cell: number;
  readonly reference: Vector;
  /** Whether the boundary stopped the walk. */
  readonly blocked: boolean;
}

const MOST_CROSSINGS = 100_000;
const INSIDE = -1e-12;

const sidesOf = memo((type: CellType): (Barycentric & { part: Part })[] =>
  CELLS[type].parts[CELLS[type].dimension - 1].map((part) => ({ part, ...sideBarycentric(type, part) })),
);

/** Follows straight segments through a mesh, from cell to cell. */
export class Walker {
  private readonly map: CellMap;
  private readonly newtonSteps: number;

  constructor(private readonly mesh: Mesh) {
    this.map = new CellMap(mesh);
    this.newtonSteps = isAffine(mesh) ? 1 : 12;
  }

  /** Goes from a point of a cell by `displacement`, or as far as the place where that crosses the boundary. */
  walk(startCell: number, startReference: Vector, displacement: Vector): Arrival {
    const { map, mesh } = this;
    let cell = startCell;
    let previous = -1;
    let entry = startReference;
    let target = addScaled(map.select(cell).position(entry), displacement, 1);
    for (let crossing = 0; crossing < MOST_CROSSINGS; crossing++) {
      const aim = this.pullBack(target, entry);
      const exits = sidesOf(map.type)
        .map(({ part, constant, slope }) => {
          const from = Math.max(constant + dot(slope, entry), 0);
          const to = constant + dot(slope, aim);
          return { part, to, fraction: from / (from - to) };
        })
        .filter(({ to }) => to < INSIDE)
        .sort((a, b) => a.fraction - b.fraction);
      if (exits.length === 0) return { cell, reference: aim, blocked: false };

      // Through a vertex several sides are left at once: any that leads on will do.
      const leaving = between(entry, aim, exits[0].fraction);
      const next = exits
        .filter(({ fraction }) => fraction <= exits[0].fraction + 1e-12)
        .map(({ part }) => across(mesh, sideOf(mesh, { cell, part }), { cell, part }))
        .find((beyond) => beyond && (beyond.cell !== previous || length(beyond.shift) > 0));
      if (!next) return { cell, reference: leaving, blocked: true };
      const position = addScaled(map.position(leaving), next.shift, 1);
      target = addScaled(target, next.shift, 1);
      previous = cell;
      cell = next.cell;
      entry = this.pullBack(position, CELLS[map.select(cell).type].centre);
    }
    return { cell, reference: entry, blocked: true };
  }

  /** Newton's method on the selected cell's map. Far outside the cell, one step gives the direction. */
  private pullBack(point: Vector, start: Vector): Vector {
    let reference = start;
    for (let iteration = 0; iteration < this.newtonSteps; iteration++) {
      const miss = subtract(point, this.map.position(reference));
      const step = vectorOf(dualBasis(this.map.tangents(reference)).map((dual) => dot(dual, miss)));
      reference = addScaled(reference, step, 1);
      if (length(step) < 1e-13 || length(step) > 2) break;
    }
    return reference;
  }
}
