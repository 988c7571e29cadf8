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
import { type ColourMapName, colourTable, parseColour } from "../core/scene/colour-maps.ts";
import type { Coefficients, Geometry } from "../core/scene/picture.ts";
import { TEXTURE_WIDTH } from "./polynomial-glsl.ts";

/** Builds a resource of the graphics card from `source`, and frees it when that changes or the component goes. */
export function useResource<Source, Resource extends { dispose(): void } | undefined>(
  source: Source,
  build: (source: Source) => Resource,
): Resource {
  const resource = useMemo(() => build(source), [source, build]);
  useEffect(() => () => resource?.dispose(), [resource]);
  return resource;
}

export function bufferGeometry({ positions, references, patches, normals, others }: Geometry): BufferGeometry {
  const geometry = new BufferGeometry();
  geometry.setAttribute("position", new BufferAttribute(positions, 3));
  geometry.setAttribute("reference", new BufferAttribute(references, 3));
  geometry.setAttribute("patchNumber", new BufferAttribute(patches, 1));
  if (normals) geometry.setAttribute("normal", new BufferAttribute(normals, 3));
  if (others) geometry.setAttribute("other", new BufferAttribute(others, 3));
  // Nothing is culled, so the main thread need not go through millions of vertices for their bounds.
  geometry.boundingSphere = new Sphere(new Vector3(), 1);
  return geometry;
}

export function coefficientTexture(coefficients: Coefficients | undefined): DataTexture | undefined {
  if (!coefficients) return undefined;
  const texels = Math.max(coefficients.values.length / 4, 1);
  const [width, height] = [Math.min(texels, TEXTURE_WIDTH), Math.ceil(texels / TEXTURE_WIDTH)];
  const padded = new Float32Array(4 * width * height);
  padded.set(coefficients.values);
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
