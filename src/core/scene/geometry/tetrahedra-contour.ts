import type { Mesh } from "../../mesh/mesh.ts";
import type { DrawableGeometry } from "../picture.ts";
import { type LevelOfDetail, originOf } from "./buffer.ts";
import { RUN_ROWS } from "./cell-runs.ts";
import { bitCount, type Crossing, lowestBit } from "./crossing.ts";
import type { LevelFunction } from "./level-function.ts";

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
  /** At the nodes of one run. */
  private readonly levels = new Float64Array(4 * RUN_ROWS);
  private readonly points = new Float64Array(3 * 4 * RUN_ROWS);
  private patch = 0;
  private vertex = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly crossing: Crossing,
    private readonly levelFunction: LevelFunction,
    private readonly detail: LevelOfDetail,
  ) {
    const { cells, vertices } = countsOf(crossing);
    this.nodes = new Int32Array(4 * cells);
    this.positions = new Float32Array(3 * vertices);
    this.references = new Float32Array(3 * vertices);
    this.patches = new Uint32Array(vertices);
  }

  gatherRun(run: number): void {
    const { points } = this;
    const { nodes, vertices, starts } = this.crossing.runs;
    const { nodes: coordinates } = this.mesh;
    const { anchor, size } = this.detail;
    const x = anchor[0];
    const y = anchor[1];
    const z = anchor[2];
    const scale = 1 / size;
    for (let at = starts[run], end = starts[run + 1], to = 0; at < end; at++, to += 3) {
      const from = 3 * vertices[at];
      points[to] = (coordinates[from] - x) * scale;
      points[to + 1] = (coordinates[from + 1] - y) * scale;
      points[to + 2] = (coordinates[from + 2] - z) * scale;
    }
    this.levelFunction.evaluate(nodes, starts[run], starts[run + 1], this.levels);
  }

  /** `rows` is a set of rows of the run that has been gathered. */
  marchRun(run: number, rows: number): void {
    const { levels, points, positions, references, patches, nodes: patchNodes } = this;
    const { nodes, starts, places } = this.crossing.runs;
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
      const mask = +(levels[a] < 0) | (+(levels[b] < 0) << 1) | (+(levels[c] < 0) << 2) | (+(levels[d] < 0) << 3);
      const corners = a | (b << 8) | (c << 16) | (d << 24);
      for (let edges = EDGES[mask]; edges !== 0; edges >>>= 4, vertex++) {
        const low = edges & 3;
        const high = (edges >> 2) & 3;
        const below = (corners >> (low << 3)) & 255;
        const above = (corners >> (high << 3)) & 255;
        const toHigh = levels[below] / (levels[below] - levels[above]);
        const toLow = 1 - toHigh;
        const at = 3 * vertex;
        positions[at] = toLow * points[3 * below] + toHigh * points[3 * above];
        positions[at + 1] = toLow * points[3 * below + 1] + toHigh * points[3 * above + 1];
        positions[at + 2] = toLow * points[3 * below + 2] + toHigh * points[3 * above + 2];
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
  mesh: Mesh,
  crossing: Crossing,
  levelFunction: LevelFunction,
  detail: LevelOfDetail,
): { geometry: DrawableGeometry; nodes: Int32Array } {
  const { crossedRuns, crossedRows } = crossing;
  const marcher = new Marcher(mesh, crossing, levelFunction, detail);
  for (let at = 0; at < crossedRuns.length; at++) {
    marcher.gatherRun(crossedRuns[at]);
    marcher.marchRun(crossedRuns[at], crossedRows[at]);
  }
  const { positions, references, patches, nodes } = marcher;
  return { geometry: { type: "tetrahedron", origin: originOf(detail), positions, references, patches }, nodes };
}
