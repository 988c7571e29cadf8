// The places where a drawable is drawn: in each copy of the picture, and on each face of a wedge.
import { Matrix4 } from "three";
import type { Embedding } from "../core/element/cell.ts";
import { type Layer, type ScenePlacement, signIn } from "../core/scene/picture.ts";

export interface Image {
  readonly key: string;
  readonly copy: number;
  readonly section?: number;
  /** Of the layer's values there. */
  readonly sign: number;
  readonly matrix: Matrix4;
}

function matrixOf({ origin, axes }: Embedding): Matrix4 {
  return new Matrix4().fromArray([...axes.flatMap((column) => [...column, 0]), ...origin, 1]);
}

/** `own` takes the drawable's coordinates to the scene's. */
export function imagesOf(
  { copies, revolution }: ScenePlacement,
  layer: Layer,
  own: Matrix4,
  isSwept: boolean = false,
): Image[] {
  const sections = revolution && !isSwept ? [...revolution.sections.entries()] : [[undefined, undefined] as const];
  return copies.flatMap((each, copy) =>
    sections.map(([section, turn]) => ({
      key: `${copy} ${section}`,
      copy,
      section,
      sign: signIn(each, layer),
      matrix: matrixOf(each.transform).multiply(turn ? matrixOf(turn).multiply(own) : own),
    })),
  );
}

export function signsOf(images: readonly Image[]): number[] {
  return [...new Set(images.map(({ sign }) => sign))];
}
