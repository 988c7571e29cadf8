import { extremesOf } from "../src/core/analysis/extremes.ts";
import { quantityOf, reduceChannels } from "../src/core/analysis/quantity.ts";
import { addScaled, cross, length, subtract, vectorOf } from "../src/core/base/vector.ts";
import { viewRegionFor } from "../src/core/scene/annotation/layout.ts";
import { FITTED_CAMERA } from "../src/core/scene/camera.ts";
import { parseViewFlags } from "../src/core/scene/flags.ts";
import { channelsAt } from "../src/core/scene/geometry/coefficients.ts";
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

export function drawablesNamed({ layers }, role) {
  return layers.flatMap(({ drawables }) => drawables).filter(({ id }) => id.startsWith(role));
}

/** The vertices of the drawables with a role, in the mesh's coordinates: at rest, as moved, and with their values. */
export function samplesOf(picture, role) {
  const { placement } = picture;
  return drawablesNamed(picture, role).flatMap(({ geometry, paint, warp }) => {
    const { type, positions, references, patches, origin, others } = geometry;
    return Array.from(patches, (patch, at) => {
      const reference = vectorOf(references.subarray(3 * at, 3 * at + (others ? 1 : 3)));
      const inScene = addScaled(origin, vectorOf(positions.subarray(3 * at, 3 * at + 3)), 1);
      const move = warp ? channelsAt(warp, type, patch, reference) : [];
      const channels = paint && channelsAt(paint, type, patch, reference);
      return {
        position: fromScene(placement, inScene),
        moved: fromScene(placement, addScaled(inScene, vectorOf(move), (warp?.scale ?? 0) * placement.warpFactor)),
        value: paint && paint.offset + paint.scale * reduceChannels(paint.reduce, channels, 0, paint.channels),
      };
    });
  });
}

export function verticesOf(picture, role) {
  return drawablesNamed(picture, role).flatMap(({ geometry: { positions, origin } }) =>
    Array.from({ length: positions.length / 3 }, (_, at) =>
      fromScene(picture.placement, addScaled(origin, vectorOf(positions.subarray(3 * at, 3 * at + 3)), 1)),
    ),
  );
}

/** The largest size of some error over a list, which must not be empty. */
export function worst(list, errorOf) {
  if (list.length === 0) throw new Error("Nothing is drawn.");
  return list.reduce((largest, each) => Math.max(largest, Math.abs(errorOf(each))), 0);
}

export function areaOf(vertices) {
  let area = 0;
  for (let at = 0; at < vertices.length; at += 3)
    area += length(cross(subtract(vertices[at + 1], vertices[at]), subtract(vertices[at + 2], vertices[at]))) / 2;
  return area;
}
