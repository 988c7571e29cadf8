import { type ShaderMaterial, type Texture, Vector2, Vector3, Vector4 } from "three";
import { indices } from "../core/base/arrays.ts";
import { subtract } from "../core/base/vector.ts";
import { CATEGORIES, type Theme } from "../core/figure/colour-maps.ts";
import type { Projection } from "../core/scene/camera.ts";
import { type Levels, MAX_SHIFTS } from "../core/scene/colour-scale.ts";
import type { Drawable, Layer, Picture, ScenePlacement } from "../core/scene/picture.ts";
import { STREAK } from "./flow-glsl.ts";
import { COLOUR_MODES } from "./patch-shader.ts";
import { colourVector } from "./resources.ts";
import { asUniforms, clipPlane, scaleUniforms, signed, type Uniforms } from "./scale-glsl.ts";

/** What every drawable of a layer is drawn with. */
export interface DrawContext {
  readonly picture: Picture;
  readonly layer: Layer;
  readonly layerIndex: number;
  readonly projection: Projection;
  readonly theme: Theme;
  readonly colourMap: Texture;
  /** Device pixels in a pixel. */
  readonly ratio: number;
  readonly rowBits: number;
  /** Whether the picture has translucent surfaces that are sorted by depth. */
  readonly isPeeling: boolean;
}

/** A shader need not know Infinity. */
const OUT_OF_SCALE = 1e30;
const CATEGORY_VECTORS = CATEGORIES.map(colourVector);

function flatColourOf({ style: { colour }, geometry }: Drawable, theme: Theme): string {
  if (colour === "ink" || colour === "muted") return theme[colour];
  if (colour.startsWith("#")) return colour;
  return geometry.others ? theme.ink : theme.surface;
}

/** `atZero` is the fraction of the scale at which the stored value is 0. */
function levelValues(levels: Levels | undefined, atZero: number): Record<string, unknown> {
  const { origin = 0, stepBelow = 1, stepAbove = 1, first = 1, last = 0, shifts = [], listed } = levels ?? {};
  const entries = listed?.map((by, index) => ({ index, by })) ?? shifts;
  const vectors = entries.map(({ index, by }) => new Vector2(index, Math.min(by, OUT_OF_SCALE)));
  return {
    levels: new Vector4(origin, stepBelow, stepAbove, atZero - origin),
    levelRange: new Vector2(first, last),
    levelShifts: indices(MAX_SHIFTS).map((at) => vectors[at] ?? new Vector2()),
    shiftCount: vectors.length,
    areListed: listed !== undefined,
  };
}

function sweepValues({ revolution }: ScenePlacement, { geometry }: Drawable): Record<string, unknown> {
  if (!revolution) return {};
  return {
    sweepAxis: new Vector3().setComponent(revolution.axis, 1),
    sweepOrigin: new Vector3(...subtract(revolution.origin, geometry.origin)),
    sweepAngles: new Vector2(...revolution.angles),
  };
}

/** Those that a pass sets are here too, because a compiled material takes no new ones. */
const PASS_VALUES = {
  pickedMesh: -1,
  pickedWord: -1,
  opaqueDepths: null,
  peeledDepths: null,
  isFirstPeel: true,
  writesDirections: false,
  streaks: null,
  toStreaks: new Vector4(),
  ripple: new Vector2(),
};

/** `sign` is that of the values in the copies that are drawn with these uniforms. */
export function uniformsOf(drawable: Drawable, context: DrawContext, sign: number): Uniforms {
  const { picture, layer, layerIndex, projection, theme, colourMap, ratio, rowBits } = context;
  const { placement } = picture;
  const { style, warp, geometry } = drawable;
  const { height, swing } = placement;
  const paint = drawable.paint && signed(drawable.paint, sign);
  const colours = scaleUniforms(layer.scale, paint, colourMap);
  const pixel = 1 / projection.pixelsPerUnit;
  const heightMap =
    height && paint
      ? [swing * paint.scale, swing * paint.offset - height.base].map((part) => part * height.factor)
      : [];
  const hidden =
    style.hiddenBelow && paint
      ? [-style.hiddenBelow, style.hiddenBelow].map((end) => (end - paint.offset) / paint.scale)
      : [];
  const values = {
    colourMode: COLOUR_MODES[style.colour as keyof typeof COLOUR_MODES] ?? COLOUR_MODES.flat,
    flatColour: colourVector(flatColourOf(drawable, theme)),
    ink: colourVector(theme.ink),
    background: colourVector(theme.background),
    categories: CATEGORY_VECTORS,
    opacity: style.opacity ?? 1,
    isHollow: style.hollow ?? false,
    hasHalo: style.halo ?? false,
    isBlackAndWhite: layer.view.colourMap === "bw",
    shading: style.shading ?? 0,
    hasEdges: style.edges ?? false,
    latticeOrder: style.lattice ?? 1,
    ...levelValues(style.isolines ? layer.scale?.levels : undefined, colours.toFraction.value.y),
    clipPlane: clipPlane(
      placement,
      style.clipped ? layer.plane : undefined,
      geometry.origin,
      (style.inset ?? 0) * pixel,
    ),
    hiddenRange: new Vector2(...hidden.sort((a, b) => a - b)),
    toHeight: new Vector2(...heightMap),
    upwards: new Vector3(projection.right[2], projection.up[2], projection.toward[2]),
    warpFactor: swing * placement.warpFactor * (warp?.scale ?? 0),
    ...sweepValues(placement, drawable),
    pixel,
    // In steps, so that the noise stays the same while the window changes a little.
    grain: 2 ** (Math.round(4 * Math.log2(STREAK.grain * pixel)) / 4),
    width: style.width ?? 1,
    lift: style.isHalo ? 2 : 2 + 1.5 * (style.width ?? 1),
    precedence: layerIndex + (style.isFlowTexture ? 0.5 : 0),
    ratio,
    rowBits,
    ...PASS_VALUES,
  };
  return { ...colours, ...asUniforms(values) };
}

/** Sets uniforms in place, because a compiled material keeps the objects that it first saw. */
export function setUniforms(material: ShaderMaterial, uniforms: Uniforms): void {
  for (const [name, uniform] of Object.entries(uniforms))
    material.uniforms[name] = Object.assign(material.uniforms[name] ?? {}, uniform);
}
