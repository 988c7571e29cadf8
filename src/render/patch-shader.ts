import { indices } from "../core/base/arrays.ts";
import { memo } from "../core/base/memo.ts";
import { CELLS, type CellType } from "../core/element/cell.ts";
import { BRIGHT, CATEGORIES, LUMA, NOT_FINITE_COLOUR, parseColour, REGION_TINT } from "../core/figure/colour-maps.ts";
import { type Coefficients, type Drawable, HALO } from "../core/scene/picture.ts";
import { PEELING_GLSL } from "./depth-peeling.ts";
import { FLOW_FRAGMENT_MAIN } from "./flow-glsl.ts";
import { COVERAGE_GLSL, cellLinesGlsl, ISOLINES_GLSL } from "./lines-glsl.ts";
import { channelsGlsl, float, POLYNOMIAL_GLSL, reduceGlsl } from "./polynomial-glsl.ts";
import { SCALE_GLSL } from "./scale-glsl.ts";
import { VARYINGS, VERTEX_MAIN } from "./vertex-glsl.ts";

export const COLOUR_MODES = { flat: 0, map: 1, category: 2, contrast: 3, label: 4 } as const;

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

/** Defines `name`, which gives the three channels of a vector. */
function vectorGlsl(name: string, sampler: string, type: CellType, vector: Coefficients | undefined): string {
  if (!vector) return `vec3 ${name}(int index, vec3 at) { return vec3(0.0); }`;
  return /* glsl */ `
    uniform highp sampler2D ${sampler};
    vec3 ${name}(int index, vec3 at) {
      mat2x3 directions = mat2x3(0.0);
      ${channelsGlsl({ ...vector, sampler, type })}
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

/** `pixelFrame` gives two perpendicular steps of one pixel: across the patch where it is narrowest, and along it. */
const FRAME_GLSL = /* glsl */ `
  struct Frame { mat2x3 inPatch; mat2x3 inScene; vec2 toCentre; };

  Frame pixelFrame() {
    mat2x3 inPatch = mat2x3(dFdx(centre), dFdy(centre));
    mat2x3 inScene = mat2x3(dFdx(unraised), dFdy(unraised));
    vec2 middle = centreOnScreen.xy / centreOnScreen.z;
    mat2 onScreen = mat2(dFdx(middle), dFdy(middle));
    // Vertices are snapped to a grid of as little as 1/16 pixel, which changes the width of a thin triangle.
    bool isThin = length(inPatch[0]) + length(inPatch[1]) > 1.0 && abs(determinant(onScreen)) > 1e-6;
    mat2 unsnap = isThin ? inverse(onScreen) : mat2(1.0);
    mat3x2 gradients = transpose(inPatch * unsnap);
    vec2 across = vec2(1e-12, 0.0);
    for (int axis = 0; axis < 3; axis++) across = length(gradients[axis]) > length(across) ? gradients[axis] : across;
    across = normalize(across);
    mat2 turn = mat2(across, -across.y, across.x);
    vec2 toCentre = clamp(unsnap * (middle - pointOnScreen.xy / pointOnScreen.z), -0.5, 0.5);
    return Frame(inPatch * unsnap * turn, inScene * unsnap * turn, toCentre * turn);
  }`;

const FRAGMENT_MAIN = /* glsl */ `
  uniform int colourMode;
  uniform vec3 flatColour;
  uniform vec3 ink;
  uniform vec3 background;
  uniform float opacity;
  uniform bool isHollow;
  uniform bool hasHalo;
  uniform bool isBlackAndWhite;
  uniform float shading;
  uniform bool hasEdges;
  uniform float latticeOrder;
  uniform vec4 clipPlane;
  uniform vec2 toHeight;
  uniform vec3 upwards;
  uniform float pickedMesh;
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
      return colourMode == ${COLOUR_MODES.label} ? colour : mix(colour, background, ${float(REGION_TINT)});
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
    vec4 numbers = vec4(point.xy, point.z + 4.0 * pickedMesh, float(patchIndex + 1));
    if (pickedWord < 0) return numbers;
    return vec4((uvec4(floatBitsToUint(numbers[pickedWord])) >> uvec4(0u, 8u, 16u, 24u)) & 255u) / 255.0;
  }

  vec4 colourOf(Painted painted, Frame frame, vec3 lines) {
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
      vec3 lineInk = isEmpty || isBlackAndWhite || colourMode != ${COLOUR_MODES.map} ? ink : inkOn(isBroken ? base : smoothColourAt(fraction));
      // Crowded edges tint the surface, so a switch of ink would look like a step in the field.
      vec3 edgeInk = mix(ink, lineInk, lines.z);
      if (latticeOrder > 1.0) colour = over(colour, edgeInk, 0.22 * lines.y);
      if (hasEdges) colour = over(colour, edgeInk, (opacity < 1.0 ? 0.18 : colourMode == ${COLOUR_MODES.map} ? 0.42 : 0.62) * lines.x);
      bool hasLevels = levelRange.x <= levelRange.y && !isBroken;
      vec2 onLevel = hasLevels ? isolines(painted.value, fraction, slopes, frame.toCentre, isHollow || isBlackAndWhite) : vec2(0.0);
      if (hasHalo) colour = over(colour, background, ${float(HALO.opacity)} * opacity * onLevel.y);
      float line = isEmpty ? opacity * onLevel.x : onLevel.x;
      colour = isEmpty && !isBlackAndWhite ? over(colour, base, line) : over(colour, lineInk, (isBlackAndWhite ? 1.0 : 0.55) * line);
    #endif
    return colour;
  }

  void main() {
    // Derivatives on the screen are defined only outside branches that differ from pixel to pixel.
    Frame frame = pixelFrame();
    vec3 lines = hasEdges || latticeOrder > 1.0 ? cellLines(centre, latticeOrder) : vec3(0.0);
    bool isDrawn = dot(clipPlane, vec4(resting, 1.0)) <= 0.0;
    #ifdef DOT
      isDrawn = isDrawn && length(corner) <= 1.0;
    #endif
    #ifdef PEELED
      isDrawn = isDrawn && (pickedMesh >= 0.0 || isInPeel());
    #endif
    if (isDrawn) {
      Painted painted = paintAt(patchIndex, point, frame.inPatch);
      gl_FragColor = pickedMesh >= 0.0 ? picked() : colourOf(painted, frame, lines);
      isDrawn = painted.value <= hiddenRange.x || painted.value >= hiddenRange.y || painted.broken > 0.5;
      #ifdef PEELED
        // What is clear must not use up a peel.
        isDrawn = isDrawn && (pickedMesh >= 0.0 || gl_FragColor.a > 0.0);
      #endif
    }
    if (!isDrawn) discard;
  }`;

export interface PatchProgram {
  readonly name: string;
  readonly vertexShader: string;
  readonly fragmentShader: string;
}

const programs = memo((_key: string): { program?: PatchProgram } => ({}));

function fragmentParts({ geometry: { type }, paint, style }: Drawable, isPeeled: boolean): string[] {
  if (style.isFlowTexture) return [vectorGlsl("velocityAt", "paintValues", type, paint), FLOW_FRAGMENT_MAIN];
  return [
    SCALE_GLSL,
    paintGlsl(type, paint),
    roundingGlsl(type, paint?.degree ?? 0),
    FRAME_GLSL,
    COVERAGE_GLSL,
    ISOLINES_GLSL,
    cellLinesGlsl(type),
    isPeeled ? PEELING_GLSL : "",
    FRAGMENT_MAIN,
  ];
}

/** The same object for every drawable that needs the same code. What a control can change is a uniform. */
export function patchProgram(drawable: Drawable, isPeeled: boolean): PatchProgram {
  const { geometry, paint, warp, style } = drawable;
  const { type, others, normals, isSwept } = geometry;
  const defines = {
    RIBBON: others,
    DOT: type === "point",
    // A deformation tilts a surface, but moves the rings of a tube as they are.
    SMOOTH: normals && (!warp || (type === "edge" && !isSwept)),
    ELEVATED: style.elevated,
    SWEPT: isSwept && !others,
    PEELED: isPeeled,
    FLOW: style.isFlowTexture,
  };
  const header = Object.entries(defines)
    .flatMap(([name, isSet]) => (isSet ? [`#define ${name}\n`] : []))
    .join("");
  const key = [header, type, paint?.degree, paint?.channels, paint?.reduce, warp?.degree].join();
  const common = [header, VARYINGS, POLYNOMIAL_GLSL];
  const slot = programs(key);
  slot.program ??= {
    name: key.replaceAll(/\W+/g, "_"),
    vertexShader: [
      ...common,
      paintGlsl(type, style.elevated ? paint : undefined),
      vectorGlsl("warpAt", "warpValues", type, warp),
      VERTEX_MAIN,
    ].join("\n"),
    fragmentShader: [...common, ...fragmentParts(drawable, isPeeled)].join("\n"),
  };
  return slot.program;
}
