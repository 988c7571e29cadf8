import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { quantityOf } from "../src/core/analysis/quantity.ts";
import { indices } from "../src/core/base/arrays.ts";
import { Task } from "../src/core/base/task.ts";
import { distance } from "../src/core/base/vector.ts";
import { formatCount } from "../src/core/base/wording.ts";
import type { LagrangeField } from "../src/core/field/field.ts";
import { lagrangeSpace } from "../src/core/field/space.ts";
import { blobSource } from "../src/core/formats/bytes/source.ts";
import { meshOf, missingFile } from "../src/core/formats/document.ts";
import { open } from "../src/core/formats/open.ts";
import { nodePosition } from "../src/core/mesh/geometry.ts";
import { grid } from "../src/core/mesh/grid.ts";
import { countOf, type Mesh } from "../src/core/mesh/mesh.ts";
import { LevelOfDetail } from "../src/core/scene/geometry/buffer.ts";
import { patchCoefficients } from "../src/core/scene/geometry/coefficients.ts";
import { visiblePatches } from "../src/core/scene/geometry/surface.ts";
import { tessellate } from "../src/core/scene/geometry/tessellate.ts";
import { DEFAULT_VIEW } from "../src/core/scene/options.ts";
import { Painter } from "../src/core/scene/paint/painter.ts";
import { plainSubject } from "../src/core/scene/subject.ts";
import type { View } from "../src/core/scene/view.ts";
import { median, milliseconds, printTable, SCRATCH } from "./measure.ts";
import { makeOnce } from "./process.ts";

const FOCUS = { pixel: 1e-3, coarsePixel: 1e-3 };
/** The positions of a dragged plane, and the levels of a dragged isosurface. */
const POSITIONS = indices(41).map((step) => 0.3 + 0.005 * step);

/** The times for a whole new picture, with its values, while one option is dragged or the field changes. */
function pictureTimes(
  fieldAt: (position: number) => LagrangeField,
  viewAt: (position: number) => Partial<View>,
): number[] {
  const field = fieldAt(POSITIONS[0]);
  const { mesh } = field.space;
  const [subject, range] = [plainSubject(mesh, field), { min: 0, max: 1, smallestPositive: 1 }];
  const painter = new Painter();
  const time = (drawn: LagrangeField, options: Partial<View>): number => {
    const layer = { subject, view: { ...DEFAULT_VIEW, ...options }, parts: [{ mesh, field: drawn }], range };
    return milliseconds(() => painter.paint({ layers: [layer], probes: [] }, () => FOCUS));
  };
  // The uncut picture comes first, so that the first step takes only what the cut or isosurface adds.
  time(field, {});
  return POSITIONS.map((position) => time(fieldAt(position), viewAt(position)));
}

/** Each time on a mesh of which nothing is known yet. */
function outerSurfaceTimes({ name, space, values }: LagrangeField): number[] {
  const time = (): number => {
    const mesh = { ...space.mesh };
    const quantity = quantityOf({ name, values, space: lagrangeSpace(mesh, space) }, "");
    return milliseconds(() => {
      for (const patches of visiblePatches(mesh)) {
        tessellate(patches, new LevelOfDetail({ centre: [0.5, 0.5, 0.5], size: 1 }, FOCUS), {});
        patchCoefficients(patches, quantity);
      }
    });
  };
  return indices(3).map(time);
}

/** The distance from the centre of the unit cube, on a copy of the mesh of which nothing is known yet. */
function distanceOn(original: Mesh): LagrangeField {
  const mesh = structuredClone({ ...original, domains: [] });
  const values = new Float64Array(mesh.vertexCount).map((_, node) =>
    distance(nodePosition(mesh, node), [0.5, 0.5, 0.5]),
  );
  return { name: "u", values, space: lagrangeSpace(mesh, { degree: 1, continuous: true }) };
}

function benchMesh(title: string, mesh: Mesh): void {
  const [cut, iso, moving] = indices(3).map(() => distanceOn(mesh));
  for (const [name, data] of Object.entries({ nodes: mesh.nodes, cells: mesh.cells[0].vertices, values: cut.values }))
    writeFileSync(`${SCRATCH}/${name}.bin`, data);
  const vtk: Record<string, number> = JSON.parse(
    String(execFileSync("/usr/bin/python3", ["bench/peers/vtk_filters.py", SCRATCH, JSON.stringify(POSITIONS)])),
  );
  const frameAt = (radius: number): LagrangeField => ({
    ...moving,
    values: moving.values.map((value) => value - radius + 0.4),
  });
  const cuts = pictureTimes(
    () => cut,
    (x) => ({ cut: true, origin: [x, 0.5, 0.5], normal: [1, 0.3, 0.2] }),
  );
  const levels = pictureTimes(
    () => iso,
    (isoValue) => ({ iso: true, isoValue }),
  );
  const frames = pictureTimes(frameAt, () => ({ iso: true, isoValue: 0.4 }));
  const compared = (name: string, peer: string, times: number[]): (string | number)[] => [
    name,
    median(times),
    vtk[peer],
    median(times) / vtk[peer],
    times[0],
    Math.max(...times),
  ];
  printTable(
    `${formatCount(countOf(mesh.cells))} tetrahedra, ${title}`,
    ["", "Weakform, ms", "VTK, ms", "ratio", "first step, ms", "slowest step, ms"],
    [
      compared("cut", "cut", cuts),
      compared("isosurface", "isosurface", levels),
      compared("isosurface of a new frame", "isosurface", frames),
      compared("outer surface", "outer surface", outerSurfaceTimes(cut)),
    ],
  );
}

export async function benchScene(): Promise<void> {
  benchMesh("in a grid", grid({ cell: "tetrahedron", counts: [55, 55, 55] }));
  const path = makeOnce("cube.msh", 'gmsh -3 -v 1 -bin "$PROBLEMS/cube.mshcad" -o "$1"');
  const findMesh = (name: string): Promise<Mesh> => Promise.reject(missingFile(name));
  const document = await open(blobSource(new Blob([readFileSync(path)])), { path, task: new Task(), findMesh });
  benchMesh("in Gmsh's order", meshOf(document, path));
}
