import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { quantityOf } from "../src/core/analysis/quantity.ts";
import { indices } from "../src/core/base/arrays.ts";
import { distance } from "../src/core/base/vector.ts";
import type { LagrangeField } from "../src/core/field/field.ts";
import { lagrangeSpace } from "../src/core/field/space.ts";
import { nodePosition } from "../src/core/mesh/geometry.ts";
import { grid } from "../src/core/mesh/grid.ts";
import { LevelOfDetail } from "../src/core/scene/geometry/buffer.ts";
import { patchCoefficients } from "../src/core/scene/geometry/coefficients.ts";
import { visiblePatches } from "../src/core/scene/geometry/surface.ts";
import { tessellate } from "../src/core/scene/geometry/tessellate.ts";
import { DEFAULT_VIEW } from "../src/core/scene/options.ts";
import { Painter } from "../src/core/scene/paint/painter.ts";
import { plainSubject } from "../src/core/scene/subject.ts";
import type { View } from "../src/core/scene/view.ts";
import { median, milliseconds, printTable, SCRATCH } from "./measure.ts";

const FOCUS = { pixel: 1e-3, coarsePixel: 1e-3 };
/** The positions of a dragged plane, and the levels of a dragged isosurface. */
const POSITIONS = indices(41).map((step) => 0.3 + 0.005 * step);

/** The median time for a whole new picture, with its values, while one option is dragged. */
function dragTime(field: LagrangeField, viewAt: (position: number) => Partial<View>): number {
  const { mesh } = field.space;
  const layer = {
    subject: plainSubject(mesh, field),
    parts: [{ mesh, field }],
    range: { min: 0, max: 1, smallestPositive: 1 },
  };
  const painter = new Painter();
  return median(
    POSITIONS.map((position) =>
      milliseconds(() =>
        painter.paint(
          { layers: [{ ...layer, view: { ...DEFAULT_VIEW, ...viewAt(position) } }], probes: [] },
          () => FOCUS,
        ),
      ),
    ),
  );
}

/** Each time on a mesh of which nothing is known yet. */
function outerSurfaceTime({ name, space, values }: LagrangeField): number {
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
  return median(indices(3).map(time));
}

export function benchScene(): void {
  const mesh = grid({ cell: "tetrahedron", counts: [55, 55, 55] });
  const values = new Float64Array(mesh.vertexCount).map((_, node) =>
    distance(nodePosition(mesh, node), [0.5, 0.5, 0.5]),
  );
  const field = { name: "u", values, space: lagrangeSpace(mesh, { degree: 1, continuous: true }) };
  for (const [name, data] of Object.entries({ nodes: mesh.nodes, cells: mesh.cells[0].vertices, values }))
    writeFileSync(`${SCRATCH}/${name}.bin`, data);
  const vtk: Record<string, number> = JSON.parse(
    String(execFileSync("/usr/bin/python3", ["bench/peers/vtk_filters.py", SCRATCH, JSON.stringify(POSITIONS)])),
  );
  const ours = {
    cut: dragTime(field, (x) => ({ cut: true, origin: [x, 0.5, 0.5], normal: [1, 0.3, 0.2] })),
    isosurface: dragTime(field, (isoValue) => ({ iso: true, isoValue })),
    "outer surface": outerSurfaceTime(field),
  };
  const rows = Object.entries(ours).map(([name, time]) => [name, time, vtk[name], time / vtk[name]]);
  printTable("998 250 tetrahedra", ["", "Weakform, ms", "VTK, ms", "ratio"], rows);
}
