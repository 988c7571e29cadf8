import { type IUniform, type Texture, Vector2, Vector4 } from "three";
import { dot, type Vector } from "../core/base/vector.ts";
import { TABLE_SIZE } from "../core/figure/colour-maps.ts";
import type { ColourScale } from "../core/scene/colour-scale.ts";
import type { Plane, ScenePlacement } from "../core/scene/picture.ts";
import { toScene } from "../core/scene/picture.ts";
import { float } from "./polynomial-glsl.ts";

export type Uniforms = Record<string, IUniform>;

/** From a stored value to its place on the colour scale, and from there to a colour. */
export const SCALE_GLSL = /* glsl */ `
  uniform sampler2D colourMap;
  uniform vec2 toFraction;
  uniform vec2 toLogarithm;
  uniform bool isLogarithmic;

  float fractionOf(float stored) {
    float place = toFraction.x * stored + toFraction.y;
    if (!isLogarithmic) return place;
    return place > 0.0 ? max(log(place) * toLogarithm.x + toLogarithm.y, -1.0) : -1.0;
  }

  vec3 colourAt(float fraction) {
    float step = clamp(fraction, 0.0, 1.0) * ${float(TABLE_SIZE - 1)} + 0.5;
    return textureLod(colourMap, vec2(step / ${float(TABLE_SIZE)}, 0.5), 0.0).rgb;
  }`;

/** The offset and the range meet here in float64, so the shader sees only numbers of about 1. */
export function scaleUniforms(
  scale: ColourScale | undefined,
  stored: { offset: number; scale: number } | undefined,
  colourMap: Texture,
): Uniforms {
  const { low = 0, high = 1, log = false } = scale ?? {};
  const { offset = 0, scale: factor = 1 } = stored ?? {};
  // A range of a few per cent is as good as linear, and its logarithm would lose the digits that vary.
  const isLogarithmic = log && high / low > 1.002;
  const toFraction = isLogarithmic
    ? new Vector2(factor / high, offset / high)
    : new Vector2(factor / (high - low), (offset - low) / (high - low));
  return {
    colourMap: { value: colourMap },
    toFraction: { value: toFraction },
    toLogarithm: { value: new Vector2(isLogarithmic ? 1 / Math.log(high / low) : 1, 1) },
    isLogarithmic: { value: isLogarithmic },
  };
}

/** (n, d) such that what has n · p + d > 0 is cut away, for p measured from `origin` in the scene. */
export function clipPlane(
  placement: ScenePlacement,
  plane: Plane | undefined,
  origin: Vector,
  isClipped: boolean,
  inset: number = 0,
): Vector4 {
  if (!plane || !isClipped) return new Vector4(0, 0, 0, -1);
  const { normal } = plane;
  // Faces that lie in the plane are kept, whatever their rounding.
  return new Vector4(...normal, dot(normal, origin) - dot(normal, toScene(placement, plane.origin)) + inset - 2e-7);
}
