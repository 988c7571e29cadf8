import { memo, memoPerObject } from "../base/memo.ts";
import { addScaled, between, dot, dualBasis, length, type Vector, vectorOf } from "../base/vector.ts";
import { type Barycentric, CELLS, type CellType, sideBarycentric } from "../element/cell.ts";
import { CellMap, isAffine, referenceRounding } from "./geometry.ts";
import { countOf, type Mesh, typeOf } from "./mesh.ts";
import { periodicTwins } from "./periodic.ts";
import { sideNeighbours } from "./topology.ts";

export interface Arrival {
  readonly cell: number;
  readonly reference: Vector;
  /** Whether the boundary stopped the walk. */
  readonly blocked: boolean;
}

const MAX_CROSSINGS = 100_000;
const MAX_SIDES = 6;
const NEWTON_STEPS = 12;
/** In reference coordinates. That of positions is added to it. */
const ROUNDING = 1e-12;

const sidesOf = memo((type: CellType): Barycentric[] =>
  CELLS[type].parts[CELLS[type].dimension - 1].map((part) => sideBarycentric(type, part)),
);

/** By `MAX_SIDES · cell + side`: the cell beyond, or -1; and the shift of a side that is periodic. */
const passages = memoPerObject((mesh: Mesh): { beyond: Int32Array; shifts: Map<number, Vector> } => {
  const { cells, locals } = sideNeighbours(mesh);
  const beyond = new Int32Array(MAX_SIDES * countOf(mesh.cells)).fill(-1);
  const shifts = new Map<number, Vector>();
  const placeOf = (slot: number): number => MAX_SIDES * cells[slot] + locals[slot];
  for (let slot = 0; slot < cells.length; slot++) if (cells[slot] >= 0) beyond[placeOf(slot)] = cells[slot ^ 1];
  for (const [side, twin] of periodicTwins(mesh)) {
    beyond[placeOf(2 * side)] = cells[2 * twin.side];
    shifts.set(placeOf(2 * side), twin.shift);
  }
  return { beyond, shifts };
});

/** The maps of the cells, both ways. */
interface Charts {
  position(cell: number, reference: Vector): Vector;
  /** `guess` is where a search would start. */
  reference(cell: number, point: Vector, guess: Vector): Vector;
}

/** Newton's method. Far outside the cell, one step gives the direction. */
function curvedCharts(mesh: Mesh): Charts {
  const map = new CellMap(mesh);
  return {
    position: (cell, reference) => map.select(cell).position(reference),
    reference(cell: number, point: Vector, guess: Vector): Vector {
      let reference = guess;
      map.select(cell);
      for (let iteration = 0; iteration < NEWTON_STEPS; iteration++) {
        const miss = map.offsetTo(point, reference);
        const step = vectorOf(dualBasis(map.tangents(reference)).map((dual) => dot(dual, miss)));
        reference = addScaled(reference, step, 1);
        if (length(step) < 1e-9 || length(step) > 2) break;
      }
      return reference;
    },
  };
}

/** Keeps, for each cell that has been visited, its origin and the rows of its map and of the inverse. */
function affineCharts(mesh: Mesh): Charts {
  const [FORWARD, INVERSE, RECORD] = [3, 12, 21];
  const map = new CellMap(mesh);
  const records = new Float64Array(RECORD * countOf(mesh.cells));
  const isKnown = new Uint8Array(countOf(mesh.cells));
  const recordOf = (cell: number): number => {
    const at = RECORD * cell;
    if (isKnown[cell]) return at;
    const tangents = map.select(cell).tangents(CELLS[map.type].centre);
    records.set(map.node(0), at);
    for (const axis of [0, 1, 2])
      records.set(
        tangents.map((tangent) => tangent[axis]),
        at + FORWARD + 3 * axis,
      );
    records.set(dualBasis(tangents).flat(), at + INVERSE);
    isKnown[cell] = 1;
    return at;
  };
  const row = (at: number, x: number, y: number, z: number): number =>
    records[at] * x + records[at + 1] * y + records[at + 2] * z;
  return {
    position(cell: number, reference: Vector): Vector {
      const at = recordOf(cell);
      const coordinate = (axis: number): number =>
        records[at + axis] + row(at + FORWARD + 3 * axis, reference[0], reference[1], reference[2]);
      return [coordinate(0), coordinate(1), coordinate(2)];
    },
    reference(cell: number, point: Vector): Vector {
      const at = recordOf(cell);
      const x = point[0] - records[at];
      const y = point[1] - records[at + 1];
      const z = point[2] - records[at + 2];
      return [row(at + INVERSE, x, y, z), row(at + INVERSE + 3, x, y, z), row(at + INVERSE + 6, x, y, z)];
    },
  };
}

const chartsOf = memoPerObject((mesh: Mesh): Charts => (isAffine(mesh) ? affineCharts(mesh) : curvedCharts(mesh)));

/** Follows straight segments through a mesh, from cell to cell. */
export class Walker {
  private readonly charts: Charts;
  private readonly beyond: Int32Array;
  private readonly shifts: Map<number, Vector>;
  private readonly rounding: number;

  constructor(private readonly mesh: Mesh) {
    this.charts = chartsOf(mesh);
    this.rounding = ROUNDING + referenceRounding(mesh);
    ({ beyond: this.beyond, shifts: this.shifts } = passages(mesh));
  }

  /** Goes from a point of a cell by `displacement`, or as far as the place where that crosses the boundary. */
  walk(startCell: number, startReference: Vector, displacement: Vector): Arrival {
    const { charts, beyond, shifts, mesh, rounding } = this;
    let cell = startCell;
    let previous = -1;
    let entry = startReference;
    let target = addScaled(charts.position(cell, entry), displacement, 1);
    for (let crossing = 0; crossing < MAX_CROSSINGS; crossing++) {
      const aim = charts.reference(cell, target, entry);
      const sides = sidesOf(typeOf(mesh.cells, cell));
      let earliest = Infinity;
      let earliestOpen = Infinity;
      let exit = -1;
      for (let side = 0; side < sides.length; side++) {
        const { constant, slope } = sides[side];
        const to = constant + dot(slope, aim);
        if (to >= -rounding) continue;
        const from = Math.max(constant + dot(slope, entry), 0);
        const place = MAX_SIDES * cell + side;
        earliest = Math.min(earliest, from / (from - to));
        const leadsOn = beyond[place] >= 0 && (beyond[place] !== previous || shifts.has(place));
        if (!leadsOn || from / (from - to) >= earliestOpen) continue;
        earliestOpen = from / (from - to);
        exit = place;
      }
      if (earliest === Infinity) return { cell, reference: aim, blocked: false };
      const leaving = between(entry, aim, earliest);
      // Through a vertex several sides are left at once: any that leads on will do.
      if (!(earliestOpen <= earliest + rounding)) return { cell, reference: leaving, blocked: true };

      let position = charts.position(cell, leaving);
      const shift = shifts.get(exit);
      if (shift) [position, target] = [addScaled(position, shift, 1), addScaled(target, shift, 1)];
      previous = cell;
      cell = beyond[exit];
      entry = charts.reference(cell, position, CELLS[typeOf(mesh.cells, cell)].centre);
    }
    return { cell, reference: entry, blocked: true };
  }
}
