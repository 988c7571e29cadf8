import { type ReactNode, useLayoutEffect } from "react";
import { type ShaderMaterial, type Texture, Vector2, Vector3, Vector4 } from "three";
import { indices } from "../core/base/arrays.ts";
import { vectorOf } from "../core/base/vector.ts";
import { CATEGORIES, type Theme } from "../core/figure/colour-maps.ts";
import type { Projection } from "../core/scene/camera.ts";
import { MAX_SHIFTS } from "../core/scene/colour-scale.ts";
import type { Coefficients, Drawable, Picture } from "../core/scene/picture.ts";
import { batchesOf, type DrawBatch, patchCapacity, texelsPerPatch } from "./batches.ts";
import { createMaterial } from "./materials.ts";
import { COLOUR_MODES, patchProgram } from "./patch-shader.ts";
import { bufferGeometry, coefficientTexture, colourVector, useResource } from "./resources.ts";
import { clipPlane, scaleUniforms, type Uniforms } from "./scale-glsl.ts";

/** What every layer of a picture is drawn with. */
export interface DrawContext {
  readonly picture: Picture;
  readonly projection: Projection;
  readonly theme: Theme;
  readonly colourMap: Texture;
  /** Device pixels in a pixel. */
  readonly ratio: number;
  readonly rowBits: number;
}

const TRANSLUCENT_ORDER = 1000;
/** A shader need not know Infinity. */
const OUT_OF_SCALE = 1e30;
const CATEGORY_VECTORS = CATEGORIES.map(colourVector);

function flatColourOf({ style: { colour }, geometry }: Drawable, theme: Theme): string {
  if (colour === "ink" || colour === "muted") return theme[colour];
  if (colour.startsWith("#")) return colour;
  return geometry.others ? theme.ink : theme.surface;
}

function uniformsOf(
  layer: Drawable,
  {
    picture: {
      placement,
      layers: [{ scale, view, plane }],
    },
    projection,
    theme,
    colourMap,
    ratio,
    rowBits,
  }: DrawContext,
): Uniforms {
  const { style, paint, warp, geometry } = layer;
  const { height } = placement;
  const levels = style.isolines ? scale?.levels : undefined;
  const shifts = (levels?.shifts ?? []).map(({ index, by }) => new Vector2(index, Math.min(by, OUT_OF_SCALE)));
  const heightMap =
    height && paint ? [paint.scale * height.factor, (paint.offset - height.base) * height.factor] : [0, 0];
  const colours = scaleUniforms(scale, paint, colourMap);
  const values = {
    colourMode: COLOUR_MODES[style.colour as keyof typeof COLOUR_MODES] ?? COLOUR_MODES.flat,
    flatColour: colourVector(flatColourOf(layer, theme)),
    ink: colourVector(theme.ink),
    background: colourVector(theme.background),
    categories: CATEGORY_VECTORS,
    opacity: style.opacity ?? 1,
    isHollow: style.hollow ?? false,
    isBlackAndWhite: view.colourMap === "bw",
    shading: style.shading ?? 0,
    hasEdges: style.edges ?? false,
    latticeOrder: style.lattice ?? 1,
    levels: new Vector4(
      levels?.origin ?? 0,
      levels?.stepBelow ?? 1,
      levels?.stepAbove ?? 1,
      colours.toFraction.value.y - (levels?.origin ?? 0),
    ),
    levelRange: new Vector2(levels?.first ?? 1, levels?.last ?? 0),
    levelShifts: indices(MAX_SHIFTS).map((at) => shifts[at] ?? new Vector2()),
    shiftCount: shifts.length,
    clipPlane: clipPlane(
      placement,
      plane,
      geometry.origin,
      style.clipped ?? false,
      (style.inset ?? 0) / projection.pixelsPerUnit,
    ),
    hiddenRange: new Vector2(
      ...(style.hiddenBelow && paint
        ? [-style.hiddenBelow, style.hiddenBelow].map((end) => (end - paint.offset) / paint.scale)
        : [0, 0]),
    ),
    toHeight: new Vector2(...heightMap),
    upwards: new Vector3(projection.right[2], projection.up[2], projection.toward[2]),
    warpFactor: placement.warpFactor * (warp?.scale ?? 0),
    pixel: 1 / projection.pixelsPerUnit,
    width: style.width ?? 1,
    ratio,
    rowBits,
    pickedLayer: -1,
    pickedWord: -1,
  };
  return {
    ...colours,
    ...Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
  };
}

/** Sets uniforms in place, because a compiled material keeps the objects that it first saw. */
export function setUniforms(material: ShaderMaterial, uniforms: Uniforms): void {
  for (const [name, uniform] of Object.entries(uniforms))
    material.uniforms[name] = Object.assign(material.uniforms[name] ?? {}, uniform);
}

interface Props {
  readonly layer: Drawable;
  readonly order: number;
  readonly context: DrawContext;
}

function useCoefficients(
  { layer, context, batch }: Props & { batch: DrawBatch },
  coefficients: Coefficients | undefined,
): Texture | undefined {
  const texels = texelsPerPatch(layer.geometry, coefficients);
  const [first, end] = [batch.firstPatch * texels, batch.endPatch * texels];
  return useResource(coefficientTexture, coefficients, first, end, context.rowBits);
}

/** Its geometry and its values are uploaded only when they are new objects. */
function PatchBatch(props: Props & { batch: DrawBatch }): ReactNode {
  const { layer, order, context, batch } = props;
  const { placement } = context.picture;
  const geometry = useResource(bufferGeometry, layer.geometry, batch.firstVertex, batch.endVertex);
  const paint = useCoefficients(props, layer.paint);
  const warp = useCoefficients(props, layer.warp);
  const { material } = useResource(createMaterial, patchProgram(layer));
  const { opacity = 1, hollow = false, pickable, elevated, isBehind } = layer.style;
  const isSolid = opacity === 1 && !hollow;

  useLayoutEffect(() => {
    setUniforms(material, {
      ...uniformsOf(layer, context),
      firstPatch: { value: batch.firstPatch },
      paintValues: { value: paint },
      warpValues: { value: warp },
    });
    material.depthTest = !placement.isFlat;
    material.depthWrite = isSolid;
  });

  // The ground under an elevation is measured from the same base as the heights on it.
  const groundOffset =
    placement.height && layer.warp && !elevated ? -placement.height.base * placement.height.factor : 0;
  const [x, y, z] = layer.geometry.origin;
  const copies = placement.mirrorAxis === undefined ? [undefined] : [undefined, placement.mirrorAxis];
  return copies.map((mirrorAxis) => (
    <group key={mirrorAxis ?? "own"} scale={[...vectorOf([0, 1, 2].map((axis) => (axis === mirrorAxis ? -1 : 1)))]}>
      <mesh
        geometry={geometry}
        material={material}
        position={[x, y, z + groundOffset]}
        frustumCulled={false}
        renderOrder={isBehind ? -1 : order + (isSolid || placement.isFlat ? 0 : TRANSLUCENT_ORDER)}
        userData={{ layer: pickable ? layer.id : undefined, firstPatch: batch.firstPatch }}
        dispose={null}
      />
    </group>
  ));
}

/** One layer, in as many batches as the graphics card's limits call for. */
export function PatchMesh(props: Props): ReactNode {
  const { layer, context } = props;
  return batchesOf(layer.geometry.patches, patchCapacity(layer, context.rowBits)).map((batch) => (
    <PatchBatch key={batch.firstVertex} {...props} batch={batch} />
  ));
}
