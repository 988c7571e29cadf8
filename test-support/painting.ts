import { extremesOf } from "../src/core/analysis/extremes.ts";
import { quantityOf } from "../src/core/analysis/quantity.ts";
import { cross, length, subtract } from "../src/core/base/vector.ts";
import { viewRegionFor } from "../src/core/scene/annotation/layout.ts";
import { FITTED_CAMERA } from "../src/core/scene/camera.ts";
import { parseViewFlags } from "../src/core/scene/flags.ts";
import { effectiveView } from "../src/core/scene/options.ts";
import { Painter } from "../src/core/scene/paint/painter.ts";
import { fromScene } from "../src/core/scene/picture.ts";
import { plainSubject } from "../src/core/scene/subject.ts";
import { shownBy } from "./problems.ts";

export const fieldOf = (mesh, space, formula) =>
  shownBy(`u = interpolate(space(${mesh}, ${space}), ${formula})\nshow u`);

export function paint(field, flags, painter = new Painter(), camera = FITTED_CAMERA) {
  const { mesh } = field.space;
  const subject = plainSubject(mesh, field);
  const view = effectiveView(subject, parseViewFlags(flags));
  const [range, magnitudes] = [view.component, "norm"].map((component) => extremesOf(quantityOf(field, component)));
  const input = { layers: [{ subject, view, parts: [{ mesh, field }], range, magnitudes }], probes: [] };
  return painter.paint(input, (picture) => viewRegionFor(picture, camera, { width: 900, height: 700 }));
}

/** The vertices of the drawables with a role, in the mesh's coordinates. */
export function verticesOf({ layers, placement }, role) {
  return layers
    .flatMap(({ drawables }) => drawables)
    .filter(({ id }) => id.startsWith(role))
    .flatMap(({ geometry: { positions, origin } }) =>
      Array.from({ length: positions.length / 3 }, (_, at) =>
        fromScene(
          placement,
          origin.map((part, axis) => part + positions[3 * at + axis]),
        ),
      ),
    );
}

export function areaOf(vertices) {
  let area = 0;
  for (let at = 0; at < vertices.length; at += 3)
    area += length(cross(subtract(vertices[at + 1], vertices[at]), subtract(vertices[at + 2], vertices[at]))) / 2;
  return area;
}
