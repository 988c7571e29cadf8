import { type Quantity, quantityAt } from "../../analysis/quantity.ts";
import { indices } from "../../base/arrays.ts";
import { addScaled, cross, distance, dot, length, normalize, scale, subtract, type Vector } from "../../base/vector.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { GeometryBuffer, type LevelOfDetail, SQUARE_TRIANGLES } from "./buffer.ts";
import { plainCoefficients } from "./coefficients.ts";
import type { LineSegments } from "./markers.ts";
import { planeAxes, type Seed } from "./seeds.ts";
import { isJump } from "./streamlines.ts";

const SIDES = 8;
/** A piece of a tube ends after so many steps of its line, or once that has turned by about 6°. */
const MAX_STEPS_IN_PIECE = 5;
const STRAIGHT = 0.995;
/** An arrowhead is so many radii wide and long. */
const HEAD = { width: 2.4, length: 6 };

interface Ring {
  readonly point: Seed;
  readonly centre: Vector;
  readonly radius: number;
  readonly tangent: Vector;
  readonly normals: readonly Vector[];
}

/** The parts of a line between its periodic jumps, without the points that add no shape. */
function runsOf(line: readonly Seed[], detail: LevelOfDetail): Seed[][] {
  const runs: Seed[][] = [[line[0]]];
  const stepAt = (at: number): Vector => normalize(subtract(line[at + 1].position, line[at].position));
  for (let at = 1, last = 0; at < line.length; at++) {
    const isEnd = at === line.length - 1 || isJump(line[at], line[at + 1], detail);
    if (isJump(line[at - 1], line[at], detail)) runs.push([]);
    else if (!isEnd && at - last < MAX_STEPS_IN_PIECE && dot(stepAt(last), stepAt(at)) > STRAIGHT) continue;
    const run = runs[runs.length - 1];
    if (run.length === 0 || distance(run[run.length - 1].position, line[at].position) > 0) run.push(line[at]);
    last = at;
  }
  return runs.filter((run) => run.length > 1);
}

/** The first normal is carried along by parallel transport, so that the tube does not twist. */
function ringsOf(run: readonly Seed[], radius: number): Ring[] {
  let normal: Vector = [0, 0, 0];
  return run.map((point, at) => {
    const tangent = normalize(subtract((run[at + 1] ?? point).position, (run[at - 1] ?? point).position));
    const carried = addScaled(normal, tangent, -dot(normal, tangent));
    normal = length(carried) > 0.1 ? normalize(carried) : planeAxes(tangent)[0];
    const normals = indices(SIDES).map((side) => {
      const angle = (2 * Math.PI * side) / SIDES;
      return addScaled(scale(normal, Math.cos(angle)), cross(tangent, normal), Math.sin(angle));
    });
    return { point, centre: point.position, radius, tangent, normals };
  });
}

/** Lines as tubes, each with a cone that shows its direction. A patch is the piece between two rings. */
export function tubes(
  lines: readonly (readonly Seed[])[],
  quantity: Quantity,
  radius: number,
  detail: LevelOfDetail,
): LineSegments {
  const buffer = new GeometryBuffer("edge", detail);
  const anchors: CellPoint[] = [];
  const addPiece = (...ends: readonly Ring[]): void => {
    for (let side = 0; side < SIDES; side++) {
      for (const [end, next] of SQUARE_TRIANGLES) {
        const normal = ends[end].normals[(side + next) % SIDES];
        buffer.addVertex(
          addScaled(ends[end].centre, normal, ends[end].radius),
          [end, 0, 0],
          anchors.length / 2,
          normal,
        );
      }
    }
    anchors.push(ends[0].point, ends[1].point);
  };
  for (const run of lines.flatMap((line) => runsOf(line, detail))) {
    const rings = ringsOf(run, radius);
    for (let at = 1; at < rings.length; at++) addPiece(rings[at - 1], rings[at]);
    const middle = rings[Math.floor(rings.length / 2)];
    const base = { ...middle, radius: HEAD.width * radius };
    addPiece(middle, base);
    addPiece(base, { ...middle, centre: addScaled(middle.centre, middle.tangent, HEAD.length * radius), radius: 0 });
  }
  const paint = plainCoefficients(
    anchors.map((anchor) => quantityAt(quantity, anchor)),
    2,
  );
  return { geometry: { ...buffer.finish(), others: undefined }, paint, anchors };
}
