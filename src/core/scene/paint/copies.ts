// Mirror images, sectors and periods: the places where a picture is drawn again.
import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import {
  addScaled,
  type Box,
  boxAround,
  boxCorners,
  cross,
  length,
  ORIGIN,
  scale,
  subtract,
  type Vector,
} from "../../base/vector.ts";
import { type Embedding, embed } from "../../element/cell.ts";
import { type Mesh, radialAxis } from "../../mesh/mesh.ts";
import { MAX_COPIES } from "../options/symmetry.ts";
import { type Copy, type Revolution, type ScenePlacement, toScene } from "../picture.ts";
import type { View } from "../view.ts";

type SceneUnits = Pick<ScenePlacement, "centre" | "size">;

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const IDENTITY: Embedding = { origin: ORIGIN, axes: AXES };

/** The map with these columns that leaves a point where it is. */
function fixing(point: Vector, axes: readonly Vector[]): Embedding {
  return { origin: subtract(point, embed({ origin: ORIGIN, axes }, point)), axes };
}

/** About a line along a coordinate axis, by the right-hand rule. */
export function rotation(axis: number, through: Vector, angle: number): Embedding {
  const turned = (column: Vector, at: number): Vector =>
    at === axis ? column : addScaled(scale(column, Math.cos(angle)), cross(AXES[axis], column), Math.sin(angle));
  return fixing(through, AXES.map(turned));
}

function reflection(axis: number, through: Vector): Copy {
  return { transform: fixing(through, AXES.with(axis, scale(AXES[axis], -1))), reflections: [axis] };
}

function composed(outer: Embedding, inner: Embedding): Embedding {
  const axes = inner.axes.map((column) => embed({ origin: ORIGIN, axes: outer.axes }, column));
  return { origin: embed(outer, inner.origin), axes };
}

/** Each copy, and then its images under some more maps. */
function multiplied(copies: readonly Copy[], maps: readonly Copy[]): Copy[] {
  if (copies.length * (maps.length + 1) > MAX_COPIES) {
    throw new InputError(`Mirror images, sectors and periods make at most ${MAX_COPIES} copies of a picture.`);
  }
  const images = maps.flatMap((map) =>
    copies.map(({ transform, reflections }) => ({
      transform: composed(map.transform, transform),
      reflections: [...reflections, ...map.reflections],
    })),
  );
  return [...copies, ...images];
}

export function boxOfImages(points: readonly Vector[], transforms: readonly Embedding[]): Box {
  const boxes = transforms.map((transform) => boxAround(points.map((point) => embed(transform, point))));
  return boxAround(boxes.flatMap(({ min, max }) => [min, max]));
}

function mirrorsOf(view: View, mesh: Mesh, box: Box, zero: Vector): Copy[] {
  const named = view.reflections.map((name) => {
    const axis = "xyz".indexOf(name[0]);
    if (axis >= mesh.dimension) throw new InputError(`-reflect ${name} needs a mesh with the axis ${name[0]}.`);
    return reflection(axis, { min: box.min, max: box.max }[name.slice(1)] ?? zero);
  });
  return view.mirror ? [reflection(radialAxis(mesh) as number, zero), ...named] : named;
}

/** The mesh's own period that is nearest to an axis, or else that side of the box. In the scene. */
function periodAlong(axis: number, { periods = [] }: Mesh, box: Box, size: number): Vector {
  const own = periods.find((period) => Math.abs(period[axis]) > 0.71 * length(period));
  if (own) return scale(own, Math.sign(own[axis]) / size);
  return scale(AXES[axis], box.max[axis] - box.min[axis]);
}

/** `box` is around everything at rest, in the scene. */
export function copiesOf(view: View, mesh: Mesh, box: Box, units: SceneUnits): Copy[] {
  const zero = toScene(units, ORIGIN);
  const others = (count: number, map: (index: number) => Embedding): Copy[] =>
    indices(count - 1).map((index) => ({ transform: map(index + 1), reflections: [] }));
  let copies: Copy[] = [{ transform: IDENTITY, reflections: [] }];
  for (const mirror of mirrorsOf(view, mesh, box, zero)) copies = multiplied(copies, [mirror]);
  const axis = "xyz".indexOf(view.axis || "z");
  const turn = (index: number): Embedding => rotation(axis, zero, (2 * Math.PI * index) / view.sectors);
  copies = multiplied(copies, others(view.sectors, turn));
  const cell = boxOfImages(
    boxCorners(box),
    copies.map(({ transform }) => transform),
  );
  for (const [along, count] of view.repeats.entries()) {
    const period = periodAlong(along, mesh, cell, units.size);
    if (count > 1 && length(period) === 0) {
      throw new InputError(`-repeat needs a mesh that extends along ${"xyz"[along]}.`);
    }
    copies = multiplied(
      copies,
      others(count, (index) => ({ origin: scale(period, index), axes: AXES })),
    );
  }
  return copies;
}

/** The wedge faces the camera's opening direction. `box` is around the section, in the scene. */
export function revolutionOf(view: View, mesh: Mesh, box: Box, units: SceneUnits): Revolution {
  const origin = toScene(units, ORIGIN);
  const crosses = (axis: number): boolean =>
    box.min[1 - axis] < origin[1 - axis] - 1e-6 && box.max[1 - axis] > origin[1 - axis] + 1e-6;
  if (view.axis === "z") throw new InputError("-revolve turns a section about x or y, which lie in its plane.");
  const radial = radialAxis(mesh);
  const named = view.axis === "" ? Number(!crosses(1) || crosses(0)) : "xy".indexOf(view.axis);
  const axis = radial === undefined ? named : 1 - radial;
  if (crosses(axis)) {
    throw new InputError(`The mesh lies on both sides of the ${"xy"[axis]} axis, so it cannot be revolved about it.`);
  }
  const isNegative = box.min[1 - axis] + box.max[1 - axis] < 2 * origin[1 - axis];
  const start = Math.PI * (Number(axis === 0) + Number(isNegative));
  const angles = [start, start + (view.revolveAngle * Math.PI) / 180] as const;
  const ends = view.revolveAngle < 360 ? angles : [start];
  return { axis, origin, angles, sections: ends.map((angle) => rotation(axis, origin, angle)) };
}

/** Points whose box is that of the solid which a box of the section sweeps. */
export function sweptCorners({ axis, origin, angles: [start, end] }: Revolution, box: Box): Vector[] {
  const quarters = indices(9).map((quarter) => (quarter * Math.PI) / 2);
  const extremes = [start, end, ...quarters.filter((angle) => angle > start && angle < end)];
  return extremes.flatMap((angle) => boxCorners(box).map((corner) => embed(rotation(axis, origin, angle), corner)));
}
