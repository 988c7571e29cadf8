// What a section that is turned about its axis adds to the faces of its wedge.
import { sweptCreases, sweptSurface } from "../geometry/sweep.ts";
import { tessellate } from "../geometry/tessellate.ts";
import { SHADING, type Style } from "../picture.ts";
import type { LayerBuilder, PaintOf } from "./layer-builder.ts";

/** The outside of a solid of revolution, which the boundary of an area or the cells of a curve sweep. */
export function addSweptSurface(builder: LayerBuilder, style: Style, paintOf: PaintOf, isFixed: boolean = false): void {
  const { mesh, placement, selection, cache, detail } = builder.context;
  const { revolution } = placement;
  if (!revolution || mesh.mapDimension === 0) return;
  const refinement = isFixed ? {} : builder.context.refinement;
  for (const patches of mesh.mapDimension === 2 ? selection.boundary() : selection.surface()) {
    const key = ["swept", patches, detail.key, JSON.stringify([revolution, refinement])];
    const geometry = cache.getOrBuild(key, () =>
      sweptSurface(tessellate(patches, detail, refinement), revolution, detail),
    );
    builder.add(
      "swept",
      patches,
      { ...style, shading: SHADING.gentle },
      { geometry, paint: paintOf(patches), isFixed },
    );
  }
}

/** The circles at the corners of the section, at rest. */
export function addSweptOutline(builder: LayerBuilder, style: Style): void {
  const { mesh, placement, selection, cache, detail } = builder.context;
  const { revolution } = placement;
  if (!revolution || mesh.mapDimension !== 2) return;
  for (const patches of selection.boundary()) {
    const key = ["circles", patches, detail.key, JSON.stringify(revolution)];
    const geometry = cache.getOrBuild(key, () => sweptCreases(tessellate(patches, detail, {}), revolution, detail));
    builder.addDrawable({ id: "circles", geometry, style });
  }
}
