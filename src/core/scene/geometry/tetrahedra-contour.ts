import type { DrawableGeometry } from "../picture.ts";
import { type LevelOfDetail, originOf } from "./buffer.ts";
import { RUN_ROWS } from "./cell-runs.ts";
import { bitCount, type Crossing, forEachCrossedRun, lowestBit } from "./crossing.ts";

/** For each set of a tetrahedron's corners below the level: the ends of the edges that its triangles lie on. */
export const CROSSED_EDGES = Array.from({ length: 16 }, (_, mask): number[] => {
  const below = [0, 1, 2, 3].filter((corner) => mask & (1 << corner));
  const above = [0, 1, 2, 3].filter((corner) => !below.includes(corner));
  const edges = below.flatMap((low) => above.map((high) => [low, high]));
  return (edges.length === 4 ? [0, 1, 3, 0, 3, 2] : [...edges.keys()]).flatMap((edge) => edges[edge]);
});

/** The same as one word each, with two bits for each end. The ends of an edge differ, so the word ends where it is 0. */
const EDGES = Int32Array.from(CROSSED_EDGES, (ends) =>
  ends.reduce((bits, corner, at) => bits | (corner << (2 * at)), 0),
);

/** The numbers of crossed cells and of their triangles' vertices. With two corners on each side there are two triangles. */
function countsOf({ crossedRuns, crossedRows, evenRows }: Crossing): { cells: number; vertices: number } {
  let cells = 0;
  let quadrangles = 0;
  for (let at = 0; at < crossedRuns.length; at++) {
    cells += bitCount(crossedRows[at]);
    quadrangles += bitCount(crossedRows[at] & evenRows[at]);
  }
  return { cells, vertices: 3 * (cells + quadrangles) };
}

/** Marching tetrahedra on straight tetrahedra, run by run, into arrays of the right size. */
class Marcher {
  readonly positions: Float32Array;
  readonly references: Float32Array;
  readonly patches: Uint32Array;
  /** A row for each patch. */
  readonly nodes: Int32Array;
  private patch = 0;
  private vertex = 0;

  constructor(
    private readonly crossing: Crossing,
    private readonly detail: LevelOfDetail,
  ) {
    const { cells, vertices } = countsOf(crossing);
    this.nodes = new Int32Array(4 * cells);
    this.positions = new Float32Array(3 * vertices);
    this.references = new Float32Array(3 * vertices);
    this.patches = new Uint32Array(vertices);
  }

  /** `rows` is a set of rows of the run, whose levels begin at `firstLevel`. */
  marchRun(run: number, rows: number, firstLevel: number): void {
    const { positions, references, patches, nodes: patchNodes } = this;
    const { levels, runs } = this.crossing;
    const { nodes, points, starts, places } = runs;
    const { anchor, size } = this.detail;
    const x = anchor[0];
    const y = anchor[1];
    const z = anchor[2];
    const scale = 1 / size;
    const start = starts[run];
    let { patch, vertex } = this;
    for (let bits = rows; bits !== 0; bits &= bits - 1, patch++) {
      const row = 4 * (run * RUN_ROWS + lowestBit(bits));
      const a = places[row];
      const b = places[row + 1];
      const c = places[row + 2];
      const d = places[row + 3];
      patchNodes[4 * patch] = nodes[start + a];
      patchNodes[4 * patch + 1] = nodes[start + b];
      patchNodes[4 * patch + 2] = nodes[start + c];
      patchNodes[4 * patch + 3] = nodes[start + d];
      const mask =
        +(levels[firstLevel + a] < 0) |
        (+(levels[firstLevel + b] < 0) << 1) |
        (+(levels[firstLevel + c] < 0) << 2) |
        (+(levels[firstLevel + d] < 0) << 3);
      const corners = a | (b << 8) | (c << 16) | (d << 24);
      for (let edges = EDGES[mask]; edges !== 0; edges >>= 4, vertex++) {
        const low = edges & 3;
        const high = (edges >> 2) & 3;
        const below = (corners >> (low << 3)) & 255;
        const above = (corners >> (high << 3)) & 255;
        const level = levels[firstLevel + below];
        const toHigh = level / (level - levels[firstLevel + above]);
        const toLow = 1 - toHigh;
        const from = Math.imul(3, start + below);
        const to = Math.imul(3, start + above);
        const at = Math.imul(3, vertex);
        positions[at] = (toLow * points[from] + toHigh * points[to] - x) * scale;
        positions[at + 1] = (toLow * points[from + 1] + toHigh * points[to + 1] - y) * scale;
        positions[at + 2] = (toLow * points[from + 2] + toHigh * points[to + 2] - z) * scale;
        // The reference coordinates are the weights of corners 1 to 3, and begin as 0.
        if (low > 0) references[at + low - 1] = toLow;
        if (high > 0) references[at + high - 1] = toHigh;
        patches[vertex] = patch;
      }
    }
    this.patch = patch;
    this.vertex = vertex;
  }
}

/** The contour of a function of degree 1 in the crossed tetrahedra, in the order of `crossedCells`, and their nodes. */
export function tetrahedraContour(
  crossing: Crossing,
  detail: LevelOfDetail,
): { geometry: DrawableGeometry; nodes: Int32Array } {
  const marcher = new Marcher(crossing, detail);
  forEachCrossedRun(crossing, (run, rows, firstLevel) => marcher.marchRun(run, rows, firstLevel));
  const { positions, references, patches, nodes } = marcher;
  return { geometry: { type: "tetrahedron", origin: originOf(detail), positions, references, patches }, nodes };
}
