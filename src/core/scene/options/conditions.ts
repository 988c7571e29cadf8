// The conditions under which options apply.
import type { View } from "../view.ts";
import type { Applies } from "./option.ts";

export const isField: Applies = ({ valued }) => valued !== undefined;
export const isSolid: Applies = ({ mapDimension }) => mapDimension === 3;
export const never: Applies = () => false;

/** Whether the mesh is the plane of space and time that `-spacetime` makes of a branch on a line. */
export const isSpacetime: Applies = ({ ordinate }) => ordinate !== undefined;

export const isPlot: Applies = (subject, view) => {
  const { dimension, mapDimension, isFlatInSpace } = subject;
  if (!isField(subject, view) || !subject.mayBePlot) return false;
  if (dimension === 2 && mapDimension === 2) return view.cut;
  return dimension === 1 || (mapDimension === 1 && isFlatInSpace && view.faceOn);
};

export const isPicture: Applies = (subject, view) => !isPlot(subject, view);
export const isColoured: Applies = (subject, view) => isField(subject, view) && isPicture(subject, view);
export const hasColourMap: Applies = (subject, view) => isColoured(subject, view) && !view.categories;
export const hasArea: Applies = (subject, view) => isPicture(subject, view) && subject.mapDimension >= 2;
export const hasLevels: Applies = (subject, view) => hasColourMap(subject, view) && hasArea(subject, view);
export const hasIsolines: Applies = (subject, view) =>
  hasLevels(subject, view) && !view.iso && !(view.volume && isSolid(subject, view));
export const hasIsosurfaces: Applies = (subject, view) => isSolid(subject, view) && view.iso && !isSliced(view);

/** Whether the picture shows the mesh in its own space. */
export const isInPlace: Applies = (subject, view) =>
  isPicture(subject, view) && !view.elevation && !isSpacetime(subject, view);

export const isVector: Applies = (subject, view) => subject.valued === "vector" && isInPlace(subject, view);
export const isTensor: Applies = (subject, view) => /tensor/.test(subject.valued ?? "") && isInPlace(subject, view);
export const hasStreamlines: Applies = (subject, view) => isVector(subject, view) && view.streamlines;
export const hasMarkers: Applies = (subject, view) =>
  (isVector(subject, view) && (view.velocity || view.streamlines)) || (isTensor(subject, view) && view.glyphs);

export const isInPlane: Applies = (subject, view) => isColoured(subject, view) && subject.dimension === 2;
export const isSpatial: Applies = (subject, view) =>
  isPicture(subject, view) && (view.elevation || view.revolve || (subject.isSceneSpatial && !view.faceOn));

export const canCut: Applies = (subject, view) =>
  subject.dimension === 3 ||
  (subject.mapDimension === 2 && isField(subject, view) && subject.mayBePlot && !isSpacetime(subject, view));
export const isCut: Applies = (subject, view) => canCut(subject, view) && view.cut;

export function isSliced({ slice, slices }: View): boolean {
  return slice || slices;
}

/** Whether a field moves the picture. Of the first layer's view, which lists the others. */
export function isDeformed({ deformation, deformBy, layers }: View): boolean {
  return deformation || deformBy !== "" || layers.some((layer) => layer.deformation);
}

export function hasThreshold({ above, below }: View): boolean {
  return above !== null || below !== null;
}
