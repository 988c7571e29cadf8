import { memo } from "../core/base/memo.ts";
import type { CellType } from "../core/element/cell.ts";
import { BRIGHT, CATEGORIES, LUMA, NOT_FINITE_COLOUR, parseColour, REGION_TINT } from "../core/scene/colour-maps.ts";
import type { Coefficients, Layer } from "../core/scene/picture.ts";
import { barycentricsGlsl, channelsGlsl, float, reduceGlsl } from "./polynomial-glsl.ts";
import { SCALE_GLSL } from "./scale-glsl.ts";

export const COLOUR_MODES = { flat: 0, map: 1, category: 2, contrast: 3 } as const;

function vec3(colour: string): string {
  return `vec3(${parseColour(colour)
    .map((part) => float(part / 255))
    .join(", ")})`;
}

/** `paintAt` gives the stored value, and 1 if it is not finite. */
function paintGlsl(type: CellType, paint: Coefficients | undefined): string {
  if (!paint) return "vec2 paintAt(int index, vec3 at) { return vec2(0.0); }";
  return /* glsl */ `
    uniform highp sampler2D paintValues;
    vec2 paintAt(int index, vec3 at) {
      ${channelsGlsl("paintValues", type, paint.degree, paint.channels)}
      ${reduceGlsl(paint.reduce, paint.channels)}
      return vec2(value, broken ? 1.0 : 0.0);
    }`;
}

function warpGlsl(type: CellType, warp: Coefficients | undefined): string {
  if (!warp) return "vec3 warpAt(int index, vec3 at) { return vec3(0.0); }";
  return /* glsl */ `
    uniform highp sampler2D warpValues;
    vec3 warpAt(int index, vec3 at) {
      ${channelsGlsl("warpValues", type, warp.degree, 3)}
      return vec3(c0, c1, c2);
    }`;
}

const VARYINGS = /* glsl */ `
  varying vec3 point;
  varying vec3 resting;
  varying vec3 unraised;
  varying vec3 smoothNormal;
  varying vec2 corner;
  flat varying int patchIndex;`;

const VERTEX_MAIN = /* glsl */ `
  attribute vec3 reference;
  attribute float patchNumber;
  attribute vec3 other;
  uniform float warpFactor;
  uniform vec2 toHeight;
  uniform float pixel;
  uniform float width;

  vec3 warped(vec3 place, vec3 at) {
    return place + warpFactor * warpAt(patchIndex, at);
  }

  vec3 raised(vec3 place, vec3 at) {
    #ifdef ELEVATED
      vec2 painted = paintAt(patchIndex, at);
      place.z += painted.y > 0.5 ? 0.0 : toHeight.x * painted.x + toHeight.y;
    #endif
    return place;
  }

  void main() {
    patchIndex = int(patchNumber);
    resting = position;
    #ifdef RIBBON
      point = vec3(reference.x, 0.0, 0.0);
    #else
      point = reference;
    #endif
    vec3 moved = warped(position, point);
    unraised = (modelViewMatrix * vec4(moved, 1.0)).xyz;
    vec4 seen = modelViewMatrix * vec4(raised(moved, point), 1.0);
    smoothNormal = mat3(modelViewMatrix) * normal;
    corner = vec2(0.0);
    #ifdef RIBBON
      vec3 far = vec3(reference.y, 0.0, 0.0);
      vec2 chord = (modelViewMatrix * vec4(raised(warped(other, far), far), 1.0)).xy - seen.xy;
      float heading = sign(reference.y - reference.x);
      vec2 along = length(chord) > 1e-4 * pixel ? heading * normalize(chord) : vec2(1.0, 0.0);
      corner = vec2(-heading, reference.z);
      #ifndef DOT
        corner.x *= 0.5;
      #endif
      seen.xy += 0.5 * width * pixel * (corner.x * along + corner.y * vec2(-along.y, along.x));
      // Towards the viewer, so that the surface it lies on does not hide half of it.
      seen.z += (2.0 + 1.5 * width) * pixel;
    #endif
    gl_Position = projectionMatrix * seen;
  }`;

/** How much of a pixel the lines at whole values of `steps` cover. They fade where they would merge. */
const LINES_GLSL = /* glsl */ `
  uniform float ratio;

  float coverage(float miss, float slope, float lineWidth) {
    return clamp(0.5 * lineWidth * ratio + 0.5 - miss / slope, 0.0, min(lineWidth * ratio, 1.0));
  }

  float slopeOf(float value) {
    return length(vec2(dFdx(value), dFdy(value)));
  }

  float gridLines(float steps, float lineWidth) {
    float slope = slopeOf(steps);
    if (slope < 2e-7) return 0.0;
    return coverage(abs(steps - round(steps)), slope, lineWidth);
  }`;

const FRAGMENT_MAIN = /* glsl */ `
  uniform int colourMode;
  uniform vec3 flatColour;
  uniform vec3 ink;
  uniform vec3 background;
  uniform float opacity;
  uniform bool isHollow;
  uniform bool isBlackAndWhite;
  uniform float shading;
  uniform bool hasEdges;
  uniform float latticeOrder;
  uniform vec4 levels;
  uniform vec2 levelRange;
  uniform vec4 clipPlane;
  uniform vec2 toHeight;
  uniform vec3 upwards;
  uniform float pickedLayer;
  uniform vec2 film;
  uniform vec3 categories[${CATEGORIES.length}];

  vec3 inkOn(vec3 colour) {
    return dot(colour, vec3(${LUMA.map(float).join(", ")})) > ${float(BRIGHT)} ? vec3(0.0) : vec3(1.0);
  }

  float isolines(float stored, float fraction) {
    // On a linear scale the first level is taken off in float64, which keeps the digits of values near it.
    float offset = isLogarithmic ? fraction - levels.x : toFraction.x * stored + levels.w;
    float nearest = clamp(round(offset / (offset < 0.0 ? levels.y : levels.z)), levelRange.x, levelRange.y);
    float step = nearest < 0.0 ? levels.y : levels.z;
    float slope = slopeOf(offset);
    // A plateau at the height of a level is not a line.
    if (slope < 1e-12 + (isLogarithmic ? 0.0 : 3e-8 * abs(toFraction.x * stored))) return 0.0;
    float room = smoothstep(1.5, 4.0, step / (slope * ratio));
    return room * coverage(abs(offset - nearest * step), slope, isHollow || isBlackAndWhite ? 1.5 : 1.0);
  }

  vec3 baseColour(float stored, float fraction) {
    if (colourMode == ${COLOUR_MODES.map}) {
      #ifdef RIBBON
        if (isBlackAndWhite) return ink;
      #endif
      return isBlackAndWhite ? background : colourAt(fraction);
    }
    if (colourMode == ${COLOUR_MODES.contrast}) return isBlackAndWhite ? ink : inkOn(colourAt(fraction));
    if (colourMode == ${COLOUR_MODES.flat} || stored < -0.5) return flatColour;
    vec3 colour = categories[int(stored + 0.5) % ${CATEGORIES.length}];
    #ifdef RIBBON
      return colour;
    #else
      return mix(colour, background, ${float(REGION_TINT)});
    #endif
  }

  float light(float stored) {
    vec3 seen = unraised;
    #ifdef ELEVATED
      seen += (toHeight.x * stored + toHeight.y) * upwards;
    #endif
    #ifdef SMOOTH
      vec3 facing = normalize(smoothNormal);
    #else
      vec3 facing = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
    #endif
    float lit = dot(facing.z < 0.0 ? -facing : facing, normalize(vec3(-0.22, 0.42, 0.88)));
    return 1.0 + shading * (clamp(lit, 0.0, 1.0) - 1.0) + max(shading - 0.5, 0.0);
  }

  vec4 over(vec4 below, vec3 colour, float alpha) {
    return mix(below, vec4(colour, 1.0), alpha);
  }

  void main() {
    vec2 painted = paintAt(patchIndex, point);
    float fraction = fractionOf(painted.x);
    vec3 base = baseColour(painted.x, fraction);
    if (painted.y > 0.5) base = mix(${vec3(NOT_FINITE_COLOUR)}, background, step(0.5, fract((gl_FragCoord.x + gl_FragCoord.y) / (9.0 * ratio))));
    #ifdef RIBBON
      vec4 colour = vec4(base, 1.0) * opacity;
    #else
      bool isEmpty = isHollow && painted.y < 0.5;
      vec4 colour = isEmpty ? vec4(0.0) : vec4(base * (shading > 0.0 ? light(painted.x) : 1.0), 1.0) * opacity;
      vec3 lineInk = isEmpty || isBlackAndWhite || colourMode != ${COLOUR_MODES.map} ? ink : inkOn(base);
      vec3 lines = hasEdges || latticeOrder > 1.0 ? cellLines(point, latticeOrder) : vec3(0.0);
      // Crowded edges tint the surface, so a switch of ink would look like a step in the field.
      vec3 edgeInk = mix(ink, lineInk, lines.z);
      if (latticeOrder > 1.0) colour = over(colour, edgeInk, 0.22 * lines.y);
      if (hasEdges) colour = over(colour, edgeInk, (opacity < 1.0 ? 0.18 : colourMode == ${COLOUR_MODES.map} ? 0.42 : 0.62) * lines.x);
      float onLevel = levelRange.x <= levelRange.y ? isolines(painted.x, fraction) * (1.0 - painted.y) : 0.0;
      colour = isEmpty && !isBlackAndWhite ? over(colour, base, onLevel) : over(colour, lineInk, (isBlackAndWhite ? 1.0 : 0.55) * onLevel);
    #endif
    #ifdef DOT
      if (length(corner) > 1.0) discard;
    #endif
    if (painted.x > film.x && painted.x < film.y && painted.y < 0.5) discard;
    if (dot(clipPlane, vec4(resting, 1.0)) > 0.0) discard;
    gl_FragColor = pickedLayer >= 0.0 ? vec4(point.xy, point.z + 4.0 * pickedLayer, float(patchIndex + 1)) : colour;
  }`;

/** The cell's own edges, its lattice, and how roomy it is. Edges fade on cells of a few pixels, which they would blacken. */
function cellLinesGlsl(type: CellType): string {
  const steps = barycentricsGlsl(type).map(
    (coordinate) => /* glsl */ `
      value = ${coordinate};
      slope = slopeOf(value);
      gentlest = min(gentlest, slope < 2e-7 ? gentlest : slope);
      lines = max(lines, vec2(slope < 2e-7 ? 0.0 : coverage(max(value, 0.0), slope, 1.0), gridLines(order * value, 0.8)));`,
  );
  return /* glsl */ `
    vec3 cellLines(vec3 at, float order) {
      vec2 lines = vec2(0.0);
      float value, slope, gentlest = 1e9;
      ${steps.join("")}
      float roominess = smoothstep(2.0, 9.0, 1.0 / (gentlest * ratio));
      return vec3(lines * mix(0.25, 1.0, roominess), roominess);
    }`;
}

export interface PatchProgram {
  readonly vertexShader: string;
  readonly fragmentShader: string;
}

const programs = memo((_key: string): { program?: PatchProgram } => ({}));

/** The same object for every layer that needs the same code. What a control can change is a uniform. */
export function patchProgram({ geometry: { type, others, normals }, paint, warp, style }: Layer): PatchProgram {
  const defines = { RIBBON: others, DOT: type === "point", SMOOTH: normals && !warp, ELEVATED: style.elevated };
  const header = Object.entries(defines)
    .flatMap(([name, isSet]) => (isSet ? [`#define ${name}\n`] : []))
    .join("");
  const slot = programs([header, type, paint?.degree, paint?.channels, paint?.reduce, warp?.degree].join());
  slot.program ??= {
    vertexShader: [
      header,
      VARYINGS,
      paintGlsl(type, style.elevated ? paint : undefined),
      warpGlsl(type, warp),
      VERTEX_MAIN,
    ].join("\n"),
    fragmentShader: [
      header,
      VARYINGS,
      SCALE_GLSL,
      LINES_GLSL,
      paintGlsl(type, paint),
      cellLinesGlsl(type),
      FRAGMENT_MAIN,
    ].join("\n"),
  };
  return slot.program;
}
