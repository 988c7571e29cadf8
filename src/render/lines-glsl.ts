import type { CellType } from "../core/element/cell.ts";
import { LEVEL_ROUNDING, MAX_SHIFTS } from "../core/scene/colour-scale.ts";
import { HALO } from "../core/scene/picture.ts";
import { barycentricsGlsl, float } from "./polynomial-glsl.ts";

/** How much of a pixel a line covers, whose function is `miss` from its level and changes by `slope` in a pixel. */
export const COVERAGE_GLSL = /* glsl */ `
  uniform float ratio;

  float coverage(float miss, float slope, float lineWidth) {
    return clamp(0.5 * lineWidth * ratio + 0.5 - miss / slope, 0.0, min(lineWidth * ratio, 1.0));
  }`;

/**
 * `slopes` are those of the stored value along two perpendicular directions of the screen, and `toCentre` leads from
 * the point at which it was evaluated to the pixel's centre, in the same directions.
 */
export const ISOLINES_GLSL = /* glsl */ `
  uniform vec4 levels;
  uniform vec2 levelRange;
  uniform vec2 levelShifts[${MAX_SHIFTS}];
  uniform int shiftCount;
  uniform bool areListed;

  /** Slopes that rounding alone could give are taken as 0, so a plateau at the height of a level is no line. */
  vec2 trustedSlopes(Painted painted, mat2x3 directions) {
    float ofZero = isLogarithmic ? 0.0 : ${float(LEVEL_ROUNDING.ofZero)} / abs(toFraction.x);
    float inCell = SLOPE_ROUNDING * painted.spread + ${float(LEVEL_ROUNDING.relative)} * painted.base + ofZero;
    float inPixel = STEP_ROUNDING * painted.spread + 3e-8 * abs(painted.value);
    vec2 noise = inCell * vec2(length(directions[0]), length(directions[1])) + inPixel;
    return painted.slopes * step(noise, abs(painted.slopes));
  }

  /** How much of the pixel a line covers, and how much its halo does. */
  vec2 isolines(float stored, float fraction, vec2 slopes, vec2 toCentre, bool isBare) {
    vec2 gradient = toFraction.x * slopes;
    if (isLogarithmic) gradient *= fraction > -1.0 ? toLogarithm.x / (toFraction.x * stored + toFraction.y) : 0.0;
    float slope = length(gradient);
    if (!(slope > 0.0)) return vec2(0.0);
    // On a linear scale the first level is taken off in float64, which keeps the digits of values near it.
    float offset = isLogarithmic ? fraction - levels.x : toFraction.x * stored + levels.w;
    float nearest = clamp(round(offset / (offset < 0.0 ? levels.y : levels.z)), levelRange.x, levelRange.y);
    float gap = nearest < 0.0 ? levels.y : levels.z;
    float level = nearest * gap;
    for (int at = 0; at < shiftCount; at++) {
      vec2 shift = levelShifts[at];
      // Levels that are listed stand in the place of the shifts.
      if (areListed) level = at == 0 || abs(shift.y - offset) < abs(level - offset) ? shift.y : level;
      else level += shift.x == nearest ? shift.y : 0.0;
    }
    // Crowded lines give way to the colours. Where they are all that there is, they merge.
    float visibility = isBare || levelRange.x == levelRange.y ? 1.0 : smoothstep(1.5, 4.0, gap / (slope * ratio));
    float miss = abs(offset - level + dot(gradient, toCentre));
    float lineWidth = isBare ? 1.5 : 1.0;
    return visibility * vec2(coverage(miss, slope, lineWidth), coverage(miss, slope, lineWidth + ${float(2 * HALO.width)}));
  }`;

/**
 * `cellLines` gives the cell's own edges, its lattice, and how wide it is in its narrowest direction. Lines fade
 * where they are a few pixels apart, since they would blacken the cell.
 */
export function cellLinesGlsl(type: CellType): string {
  const steps = barycentricsGlsl(type).map((coordinate) => `lines = withSide(lines, ${coordinate}, order);`);
  return /* glsl */ `
    vec3 withSide(vec3 lines, float barycentric, float order) {
      float slope = length(vec2(dFdx(barycentric), dFdy(barycentric)));
      if (slope < 2e-7) return lines;
      float steps = order * barycentric;
      float edge = coverage(max(barycentric, 0.0), slope, 1.0);
      float lattice = coverage(abs(steps - round(steps)), order * slope, 0.8);
      float spacing = smoothstep(1.5, 7.0, 1.0 / (slope * ratio));
      return vec3(max(lines.xy, vec2(edge, lattice) * mix(0.25, 1.0, spacing)), min(lines.z, spacing));
    }

    vec3 cellLines(vec3 at, float order) {
      vec3 lines = vec3(0.0, 0.0, 1.0);
      ${steps.join("\n")}
      return lines;
    }`;
}
