import { indices } from "../core/base/arrays.ts";
import { memo } from "../core/base/memo.ts";
import { CELLS, type CellType } from "../core/element/cell.ts";
import { BRIGHT, CATEGORIES, LUMA, NOT_FINITE_COLOUR, parseColour, REGION_TINT } from "../core/figure/colour-maps.ts";
import type { Coefficients, Drawable } from "../core/scene/picture.ts";
import { COVERAGE_GLSL, cellLinesGlsl, ISOLINES_GLSL } from "./lines-glsl.ts";
import { channelsGlsl, float, POLYNOMIAL_GLSL, reduceGlsl } from "./polynomial-glsl.ts";
import { SCALE_GLSL } from "./scale-glsl.ts";

export const COLOUR_MODES = { flat: 0, map: 1, category: 2, contrast: 3 } as const;

function vec3(colour: string): string {
  return `vec3(${parseColour(colour)
    .map((part) => float(part / 255))
    .join(", ")})`;
}

/** `paintAt` gives the stored value with its slopes along two directions, and 1 for `broken` if it is not finite. */
function paintGlsl(type: CellType, paint: Coefficients | undefined): string {
  const head = /* glsl */ `
    struct Painted { float value; vec2 slopes; float broken; float base; float spread; };
    Painted paintAt(int index, vec3 at, mat2x3 directions)`;
  if (!paint) return `${head} { return Painted(0.0, vec2(0.0), 0.0, 0.0, 0.0); }`;
  return /* glsl */ `
    uniform highp sampler2D paintValues;
    ${reduceGlsl(paint.reduce, paint.channels)}
    ${head} {
      ${channelsGlsl({ ...paint, sampler: "paintValues", type })}
      vec3 value = reduced(${indices(paint.channels).map((channel) => `c${channel}`)});
      return Painted(value.x, value.yz, broken ? 1.0 : 0.0, base, spread);
    }`;
}

function warpGlsl(type: CellType, warp: Coefficients | undefined): string {
  if (!warp) return "vec3 warpAt(int index, vec3 at) { return vec3(0.0); }";
  return /* glsl */ `
    uniform highp sampler2D warpValues;
    vec3 warpAt(int index, vec3 at) {
      mat2x3 directions = mat2x3(0.0);
      ${channelsGlsl({ ...warp, sampler: "warpValues", type })}
      return vec3(c0.x, c1.x, c2.x);
    }`;
}

/**
 * The rounding errors of a slope, across a cell and across a pixel, relative to the spread of the cell's coefficients.
 * They grow with the degree. Those of a cut are larger, since its own place in the cell is rounded.
 */
function roundingGlsl(type: CellType, degree: number): string {
  const isCut = CELLS[type].dimension === 3;
  const ofSlope = Math.min(2e-7 * 2 ** degree, 1e-3);
  return /* glsl */ `
    const float SLOPE_ROUNDING = ${float(isCut ? Math.max(ofSlope, 1e-4) : ofSlope)};
    const float STEP_ROUNDING = ${float(isCut ? 3e-7 : 0)};`;
}

/**
 * With multisampling a triangle also shades pixels whose centres it misses, by many times its width if it is thin.
 * A polynomial cannot be continued that far, so it is evaluated at the centroid of the covered samples.
 */
const VARYINGS = /* glsl */ `
  centroid varying vec3 point;
  centroid varying vec2 pointOnScreen;
  centroid varying vec3 smoothNormal;
  varying vec3 centre;
  varying vec2 centreOnScreen;
  varying vec3 resting;
  varying vec3 unraised;
  varying vec2 corner;
  flat varying int patchIndex;`;

const VERTEX_MAIN = /* glsl */ `
  attribute vec3 reference;
  attribute uint patchNumber;
  attribute vec3 other;
  uniform int firstPatch;
  uniform float ratio;
  uniform float warpFactor;
  uniform vec2 toHeight;
  uniform float pixel;
  uniform float width;

  vec3 warped(vec3 place, vec3 at) {
    return place + warpFactor * warpAt(patchIndex, at);
  }

  vec3 raised(vec3 place, vec3 at) {
    #ifdef ELEVATED
      Painted painted = paintAt(patchIndex, at, mat2x3(0.0));
      place.z += painted.broken > 0.5 ? 0.0 : toHeight.x * painted.value + toHeight.y;
    #endif
    return place;
  }

  void main() {
    patchIndex = int(patchNumber) - firstPatch;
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
    centre = point;
    pointOnScreen = centreOnScreen = seen.xy * ratio / pixel;
    gl_Position = projectionMatrix * seen;
  }`;

/** `pixelFrame` gives two perpendicular steps of one pixel: across the patch where it is narrowest, and along it. */
const FRAME_GLSL = /* glsl */ `
  struct Frame { mat2x3 inPatch; mat2x3 inScene; vec2 toCentre; };

  Frame pixelFrame() {
    mat2x3 inPatch = mat2x3(dFdx(centre), dFdy(centre));
    mat2x3 inScene = mat2x3(dFdx(unraised), dFdy(unraised));
    mat2 onScreen = mat2(dFdx(centreOnScreen), dFdy(centreOnScreen));
    // Vertices are snapped to a grid of as little as 1/16 pixel, which changes the width of a thin triangle.
    bool isThin = length(inPatch[0]) + length(inPatch[1]) > 1.0 && abs(determinant(onScreen)) > 1e-6;
    mat2 unsnap = isThin ? inverse(onScreen) : mat2(1.0);
    mat3x2 gradients = transpose(inPatch * unsnap);
    vec2 across = vec2(1e-12, 0.0);
    for (int axis = 0; axis < 3; axis++) across = length(gradients[axis]) > length(across) ? gradients[axis] : across;
    across = normalize(across);
    mat2 turn = mat2(across, -across.y, across.x);
    vec2 toCentre = clamp(unsnap * (centreOnScreen - pointOnScreen), -0.5, 0.5);
    return Frame(inPatch * unsnap * turn, inScene * unsnap * turn, toCentre * turn);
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
  uniform vec4 clipPlane;
  uniform vec2 toHeight;
  uniform vec3 upwards;
  uniform float pickedLayer;
  uniform int pickedWord;
  uniform vec2 hiddenRange;
  uniform vec3 categories[${CATEGORIES.length}];

  vec3 inkOn(vec3 colour) {
    return dot(colour, vec3(${LUMA.map(float).join(", ")})) > ${float(BRIGHT)} ? vec3(0.0) : vec3(1.0);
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

  float light(mat2x3 tangents, vec2 slopes) {
    #ifdef ELEVATED
      tangents += outerProduct(upwards, toHeight.x * slopes);
    #endif
    #ifdef SMOOTH
      vec3 facing = normalize(smoothNormal);
    #else
      vec3 facing = normalize(cross(normalize(tangents[0]), normalize(tangents[1])));
    #endif
    float lit = dot(facing.z < 0.0 ? -facing : facing, normalize(vec3(-0.22, 0.42, 0.88)));
    return 1.0 + shading * (clamp(lit, 0.0, 1.0) - 1.0) + max(shading - 0.5, 0.0);
  }

  vec4 over(vec4 below, vec3 colour, float alpha) {
    return mix(below, vec4(colour, 1.0), alpha);
  }

  /** Where floats cannot be drawn, one of the four numbers is given as its bytes. */
  vec4 picked() {
    vec4 numbers = vec4(point.xy, point.z + 4.0 * pickedLayer, float(patchIndex + 1));
    if (pickedWord < 0) return numbers;
    return vec4((uvec4(floatBitsToUint(numbers[pickedWord])) >> uvec4(0u, 8u, 16u, 24u)) & 255u) / 255.0;
  }

  void main() {
    Frame frame = pixelFrame();
    Painted painted = paintAt(patchIndex, point, frame.inPatch);
    bool isBroken = painted.broken > 0.5;
    float fraction = fractionOf(painted.value);
    vec3 base = baseColour(painted.value, fraction);
    if (isBroken) base = mix(${vec3(NOT_FINITE_COLOUR)}, background, step(0.5, fract((gl_FragCoord.x + gl_FragCoord.y) / (9.0 * ratio))));
    #ifdef RIBBON
      vec4 colour = vec4(base, 1.0) * opacity;
    #else
      bool isEmpty = isHollow && !isBroken;
      vec2 slopes = trustedSlopes(painted, frame.inPatch);
      vec4 colour = isEmpty ? vec4(0.0) : vec4(base * (shading > 0.0 ? light(frame.inScene, slopes) : 1.0), 1.0) * opacity;
      vec3 lineInk = isEmpty || isBlackAndWhite || colourMode != ${COLOUR_MODES.map} ? ink : inkOn(base);
      vec3 lines = hasEdges || latticeOrder > 1.0 ? cellLines(centre, latticeOrder) : vec3(0.0);
      // Crowded edges tint the surface, so a switch of ink would look like a step in the field.
      vec3 edgeInk = mix(ink, lineInk, lines.z);
      if (latticeOrder > 1.0) colour = over(colour, edgeInk, 0.22 * lines.y);
      if (hasEdges) colour = over(colour, edgeInk, (opacity < 1.0 ? 0.18 : colourMode == ${COLOUR_MODES.map} ? 0.42 : 0.62) * lines.x);
      bool hasLevels = levelRange.x <= levelRange.y && !isBroken;
      float onLevel = hasLevels ? isolines(painted.value, fraction, slopes, frame.toCentre, isHollow || isBlackAndWhite) : 0.0;
      colour = isEmpty && !isBlackAndWhite ? over(colour, base, onLevel) : over(colour, lineInk, (isBlackAndWhite ? 1.0 : 0.55) * onLevel);
    #endif
    #ifdef DOT
      if (length(corner) > 1.0) discard;
    #endif
    if (painted.value > hiddenRange.x && painted.value < hiddenRange.y && !isBroken) discard;
    if (dot(clipPlane, vec4(resting, 1.0)) > 0.0) discard;
    gl_FragColor = pickedLayer >= 0.0 ? picked() : colour;
  }`;

export interface PatchProgram {
  readonly name: string;
  readonly vertexShader: string;
  readonly fragmentShader: string;
}

const programs = memo((_key: string): { program?: PatchProgram } => ({}));

/** The same object for every layer that needs the same code. What a control can change is a uniform. */
export function patchProgram({ geometry: { type, others, normals }, paint, warp, style }: Drawable): PatchProgram {
  const defines = { RIBBON: others, DOT: type === "point", SMOOTH: normals && !warp, ELEVATED: style.elevated };
  const header = Object.entries(defines)
    .flatMap(([name, isSet]) => (isSet ? [`#define ${name}\n`] : []))
    .join("");
  const key = [header, type, paint?.degree, paint?.channels, paint?.reduce, warp?.degree].join();
  const slot = programs(key);
  slot.program ??= {
    name: key.replaceAll(/\W+/g, "_"),
    vertexShader: [
      header,
      VARYINGS,
      POLYNOMIAL_GLSL,
      paintGlsl(type, style.elevated ? paint : undefined),
      warpGlsl(type, warp),
      VERTEX_MAIN,
    ].join("\n"),
    fragmentShader: [
      header,
      VARYINGS,
      SCALE_GLSL,
      POLYNOMIAL_GLSL,
      paintGlsl(type, paint),
      roundingGlsl(type, paint?.degree ?? 0),
      FRAME_GLSL,
      COVERAGE_GLSL,
      ISOLINES_GLSL,
      cellLinesGlsl(type),
      FRAGMENT_MAIN,
    ].join("\n"),
  };
  return slot.program;
}
