import { clamp } from "../../base/vector.ts";
import type { LagrangeField } from "../../field/field.ts";
import { categoryColour } from "../../figure/colour-maps.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { visiblePatches } from "../geometry/surface.ts";
import type { LayerBuilder } from "./layer-builder.ts";

const HALO_PIXELS = 1.6;

/** In pixels: the more points there are, the smaller. */
export function dotWidth(mesh: Mesh): number {
  return clamp(220 / Math.sqrt(countOf(mesh.cells)), 2, 10);
}

/** Other fields' particles, as dots over the picture. They have a rim, so that they show on any colour. */
export function addParticles(builder: LayerBuilder, overlays: readonly LagrangeField[]): void {
  for (const [index, { name, space }] of overlays.entries()) {
    if (space.mesh.mapDimension > 0) {
      builder.notes.push(`${name} is not drawn: only particles go over a picture`);
      continue;
    }
    const colour = overlays.length === 1 ? "#ffffff" : (categoryColour(index) as `#${string}`);
    const width = 0.7 * dotWidth(space.mesh) + 0.6;
    for (const patches of visiblePatches(space.mesh)) {
      builder.add("rims", patches, { colour: "#15181d", width: width + HALO_PIXELS }, { isFixed: true });
      builder.add("particles", patches, { colour, width }, { isFixed: true });
    }
    if (overlays.length > 1) builder.legend.push({ label: name, colour, shape: "dot" });
  }
}
