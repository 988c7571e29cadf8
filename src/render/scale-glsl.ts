import { type IUniform, type Texture, Vector2, Vector4 } from "three";
import { dot, type Vector } from "../core/base/vector.ts";
import { TABLE_SIZE } from "../core/figure/colour-maps.ts";
import { type ColourScale, MAX_BANDS } from "../core/scene/colour-scale.ts";
import { type Plane, type ScenePlacement, toScene } from "../core/scene/picture.ts";
import { float } from "./polynomial-glsl.ts";

export type Uniforms = Record<string, IUniform>;

/** From a stored value to its place on the colour scale, and from there to a colour, as `scaleColour` does. */
export const SCALE_GLSL = /* glsl */ `
  uniform sampler2D colourMap;
  uniform vec2 toFraction;
  uniform vec2 toLogarithm;
  uniform bool isLogarithmic;
  uniform bool isReversed;
  uniform vec4 bandEnds[${MAX_BANDS / 4}];
  uniform int bandEndCount;

  float fractionOf(float stored) {
    float place = toFraction.x * stored + toFraction.y;
    if (!isLogarithmic) return place;
    return place > 0.0 ? max(log(place) * toLogarithm.x + toLogarithm.y, -1.0) : -1.0;
  }

  float middleOfBand(float fraction) {
    vec2 band = vec2(0.0, 1.0);
    for (int at = 0; at < bandEndCount; at++) {
      float end = bandEnds[at >> 2][at & 3];
      // A plateau at the end of a band has one colour, whatever its rounding.
      band = end <= fraction + 1e-6 ? vec2(end, band.y) : vec2(band.x, min(band.y, end));
    }
    return 0.5 * (band.x + band.y);
  }

  vec3 smoothColourAt(float fraction) {
    float place = clamp(fraction, 0.0, 1.0);
    float step = (isReversed ? 1.0 - place : place) * ${float(TABLE_SIZE - 1)} + 0.5;
    return textureLod(colourMap, vec2(step / ${float(TABLE_SIZE)}, 0.5), 0.0).rgb;
  }

  vec3 colourAt(float fraction) {
    return smoothColourAt(bandEndCount > 0 ? middleOfBand(fraction) : fraction);
  }`;

export function asUniforms(values: Record<string, unknown>): Uniforms {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
}

/** How a stored number becomes a value: `offset + scale · stored`. */
export interface Normalisation {
  readonly offset: number;
  readonly scale: number;
}

/** For a mirror image in which the values have this sign. */
export function signed({ offset, scale }: Normalisation, sign: number): Normalisation {
  return { offset: sign * offset, scale: sign * scale };
}

/** The offset and the range meet here in float64, so the shader sees only numbers of about 1. */
export function scaleUniforms(
  scale: ColourScale | undefined,
  stored: Normalisation | undefined,
  colourMap: Texture,
): Uniforms {
  const { low = 0, high = 1, log = false, isReversed = false, bands = [] } = scale ?? {};
  const { offset = 0, scale: factor = 1 } = stored ?? {};
  // A range of a few per cent is as good as linear, and its logarithm would lose the digits that vary.
  const isLogarithmic = log && high / low > 1.002;
  const toFraction = isLogarithmic
    ? new Vector2(factor / high, offset / high)
    : new Vector2(factor / (high - low), (offset - low) / (high - low));
  return asUniforms({
    colourMap,
    toFraction,
    toLogarithm: new Vector2(isLogarithmic ? 1 / Math.log(high / low) : 1, 1),
    isLogarithmic,
    isReversed,
    bandEnds: Float32Array.from({ length: MAX_BANDS }, (_, at) => bands[at] ?? 1),
    bandEndCount: bands.length,
  });
}

/** (n, d) such that what has n · p + d > 0 is cut away, for p measured from `origin` in the scene. */
export function clipPlane(
  placement: ScenePlacement,
  plane: Plane | undefined,
  origin: Vector,
  inset: number = 0,
): Vector4 {
  if (!plane) return new Vector4(0, 0, 0, -1);
  const { normal } = plane;
  // Faces that lie in the plane are kept, whatever their rounding.
  return new Vector4(...normal, dot(normal, origin) - dot(normal, toScene(placement, plane.origin)) + inset - 2e-7);
}
