import { memo, memoPerObject } from "../base/memo.ts";
import { addScaled, between, dot, type Vector } from "../base/vector.ts";
import { type Barycentric, CELLS, type CellType, sideBarycentric } from "../element/cell.ts";
import { referenceRounding } from "./geometry.ts";
import { type InvertibleMaps, invertibleMaps } from "./inverse-map.ts";
import { countOf, type Mesh, typeOf } from "./mesh.ts";
import { periodicImages } from "./periodic.ts";
import { sideNeighbours } from "./topology.ts";

export interface WalkResult {
  readonly cell: number;
  readonly reference: Vector;
  /** Whether the boundary stopped the walk. */
  readonly blocked: boolean;
}

const MAX_CROSSINGS = 100_000;
const MAX_SIDES = 6;
/** In reference coordinates. That of positions is added to it. */
const ROUNDING = 1e-12;

const sidesOf = memo((type: CellType): Barycentric[] =>
  CELLS[type].parts[CELLS[type].dimension - 1].map((part) => sideBarycentric(type, part)),
);

/** By `MAX_SIDES · cell + side`: the neighbouring cell, or -1; and the shift of a side that is periodic. */
const sideCrossings = memoPerObject((mesh: Mesh): { neighbours: Int32Array; shifts: Map<number, Vector> } => {
  const { cells, locals } = sideNeighbours(mesh);
  const neighbours = new Int32Array(MAX_SIDES * countOf(mesh.cells)).fill(-1);
  const shifts = new Map<number, Vector>();
  const placeOf = (slot: number): number => MAX_SIDES * cells[slot] + locals[slot];
  for (let slot = 0; slot < cells.length; slot++) if (cells[slot] >= 0) neighbours[placeOf(slot)] = cells[slot ^ 1];
  for (const [side, twin] of periodicImages(mesh)) {
    neighbours[placeOf(2 * side)] = cells[2 * twin.side];
    shifts.set(placeOf(2 * side), twin.shift);
  }
  return { neighbours, shifts };
});

/** Follows straight segments through a mesh, from cell to cell. */
export class Walker {
  private readonly maps: InvertibleMaps;
  private readonly neighbours: Int32Array;
  private readonly shifts: Map<number, Vector>;
  private readonly rounding: number;

  constructor(private readonly mesh: Mesh) {
    this.maps = invertibleMaps(mesh);
    this.rounding = ROUNDING + referenceRounding(mesh);
    ({ neighbours: this.neighbours, shifts: this.shifts } = sideCrossings(mesh));
  }

  /** Goes from a point of a cell by `displacement`, or as far as the place where that crosses the boundary. */
  walk(startCell: number, startReference: Vector, displacement: Vector): WalkResult {
    const { maps, neighbours, shifts, mesh, rounding } = this;
    let cell = startCell;
    let previous = -1;
    let entry = startReference;
    let target = addScaled(maps.position(cell, entry), displacement, 1);
    for (let crossing = 0; crossing < MAX_CROSSINGS; crossing++) {
      const targetReference = maps.reference(cell, target, entry);
      const sides = sidesOf(typeOf(mesh.cells, cell));
      let earliest = Infinity;
      let earliestOpen = Infinity;
      let exit = -1;
      for (let side = 0; side < sides.length; side++) {
        const { constant, slope } = sides[side];
        const to = constant + dot(slope, targetReference);
        if (to >= -rounding) continue;
        const from = Math.max(constant + dot(slope, entry), 0);
        const place = MAX_SIDES * cell + side;
        earliest = Math.min(earliest, from / (from - to));
        const isOpen = neighbours[place] >= 0 && (neighbours[place] !== previous || shifts.has(place));
        if (!isOpen || from / (from - to) >= earliestOpen) continue;
        earliestOpen = from / (from - to);
        exit = place;
      }
      if (earliest === Infinity) return { cell, reference: targetReference, blocked: false };
      const leaving = between(entry, targetReference, earliest);
      // Through a vertex several sides are left at once: any that has a neighbour will do.
      if (!(earliestOpen <= earliest + rounding)) return { cell, reference: leaving, blocked: true };

      let position = maps.position(cell, leaving);
      const shift = shifts.get(exit);
      if (shift) [position, target] = [addScaled(position, shift, 1), addScaled(target, shift, 1)];
      previous = cell;
      cell = neighbours[exit];
      entry = maps.reference(cell, position, CELLS[typeOf(mesh.cells, cell)].centre);
    }
    return { cell, reference: entry, blocked: true };
  }
}
