// What shows the shape of a mesh around the field: its outline, a faint surface, and its ghost at rest.
import { hasThreshold } from "../options/conditions.ts";
import { SHADING, type Style } from "../picture.ts";
import type { LayerBuilder, PaintContext } from "./layer-builder.ts";
import { addSweptOutline, addSweptSurface } from "./revolved.ts";
import { type Selection, wholeSelection } from "./selection.ts";

const FAINT: Style = { colour: "muted", opacity: 0.07, isBehind: true, shading: SHADING.gentle };
const GHOST_OPACITY = { flat: 0.2, spatial: 0.11 };

/** The cells within a threshold are shown in the shape of all. */
function shapeOf({ mesh, view, selection }: PaintContext): Selection {
  return hasThreshold(view) ? wholeSelection(mesh) : selection;
}

/** The outer surface of a solid, around what is drawn inside. */
export function addFaintSurface(builder: LayerBuilder): void {
  const { mesh, view, isRepeated } = builder.context;
  if (mesh.mapDimension < 3 || (isRepeated && !view.edges)) return;
  const edges = view.edges && !hasThreshold(view);
  for (const patches of shapeOf(builder.context).surface()) builder.add("faint", patches, { ...FAINT, edges });
}

/** It stays where the mesh is, as a reference for what a cut removes or a deformation moves. */
export function addOutline(builder: LayerBuilder, isDeformed: boolean): void {
  const { view, placement, isRepeated } = builder.context;
  if (view.shrink || view.elevation || isRepeated) return;
  const style: Style = { colour: isDeformed || !placement.isFlat ? "muted" : "ink", width: 1 };
  for (const patches of shapeOf(builder.context).outline()) builder.add("outline", patches, style, { isFixed: true });
  addSweptOutline(builder, style);
}

/** The edges of the deformed body, which tell it from its ghost. */
export function addMovedOutline(builder: LayerBuilder): void {
  const { view, plane, isRepeated } = builder.context;
  if (view.shrink || isRepeated) return;
  const style: Style = { colour: "ink", width: 1, clipped: plane !== undefined && !view.slice && !view.slices };
  for (const patches of shapeOf(builder.context).outline()) builder.add("moved outline", patches, style);
}

/** The body at rest. It is drawn first, so that it tints no colour. */
export function addGhost(builder: LayerBuilder): void {
  const { mesh, placement, isRepeated } = builder.context;
  if (isRepeated) return;
  const opacity = mesh.mapDimension < 2 ? 0.5 : GHOST_OPACITY[placement.isFlat ? "flat" : "spatial"];
  const style: Style = { ...FAINT, opacity, shading: placement.isFlat ? 0 : SHADING.gentle, width: 2 };
  for (const patches of shapeOf(builder.context).surface()) builder.add("ghost", patches, style, { isFixed: true });
  addSweptSurface(builder, style, () => undefined, true);
}
