import { useEffect, useMemo } from "react";
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  FloatType,
  LinearFilter,
  RGBAFormat,
  Sphere,
  Vector3,
} from "three";
import { type ColourMapName, colourTable, parseColour } from "../core/figure/colour-maps.ts";
import type { Coefficients, DrawableGeometry } from "../core/scene/picture.ts";

/** Builds a resource of the graphics card, and frees it when an input changes or the component goes. */
export function useResource<Inputs extends unknown[], Resource extends { dispose(): void } | undefined>(
  build: (...inputs: Inputs) => Resource,
  ...inputs: Inputs
): Resource {
  // biome-ignore lint/correctness/useExhaustiveDependencies: the array is new each time, so its items are listed.
  const resource = useMemo(() => build(...inputs), [build, ...inputs]);
  useEffect(() => () => resource?.dispose(), [resource]);
  return resource;
}

export function bufferGeometry(whole: DrawableGeometry, first: number, end: number): BufferGeometry {
  const { positions, references, patches, normals, others } = whole;
  const geometry = new BufferGeometry();
  const vectors = { position: positions, reference: references, normal: normals, other: others };
  for (const [name, numbers] of Object.entries(vectors)) {
    if (numbers) geometry.setAttribute(name, new BufferAttribute(numbers.subarray(3 * first, 3 * end), 3));
  }
  geometry.setAttribute("patchNumber", new BufferAttribute(patches.subarray(first, end), 1));
  // Nothing is culled, so the main thread need not go through millions of vertices for their bounds.
  geometry.boundingSphere = new Sphere(new Vector3(), 1);
  return geometry;
}

/** The texels of the coefficients from `first` up to `end`. */
export function coefficientTexture(
  coefficients: Coefficients | undefined,
  first: number,
  end: number,
  rowBits: number,
): DataTexture | undefined {
  if (!coefficients) return undefined;
  const [width, height] = [Math.min(end - first, 2 ** rowBits), Math.ceil((end - first) / 2 ** rowBits)];
  const padded = new Float32Array(4 * width * height);
  padded.set(coefficients.values.subarray(4 * first, 4 * end));
  const texture = new DataTexture(padded, width, height, RGBAFormat, FloatType);
  texture.needsUpdate = true;
  return texture;
}

export function colourMapTexture(name: ColourMapName): DataTexture {
  const table = colourTable(name);
  const texture = new DataTexture(Uint8Array.from(table.flatMap((colour) => [...colour, 255])), table.length, 1);
  texture.magFilter = LinearFilter;
  texture.minFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

/** As written: no colour management comes between a value and its pixel. */
export function colourVector(colour: string): Vector3 {
  return new Vector3(...parseColour(colour)).divideScalar(255);
}
