import { type ReactNode, useLayoutEffect } from "react";
import { type BufferGeometry, Matrix4, type Texture } from "three";
import type { Coefficients, Drawable } from "../core/scene/picture.ts";
import { batchesOf, type DrawBatch, patchCapacity, texelsPerPatch } from "./batches.ts";
import { type Image, imagesOf, signsOf } from "./images.ts";
import { createMaterial } from "./materials.ts";
import type { MeshRole } from "./passes.ts";
import { patchProgram } from "./patch-shader.ts";
import { type DrawContext, setUniforms, uniformsOf } from "./patch-uniforms.ts";
import { bufferGeometry, coefficientTexture, useResource } from "./resources.ts";

/** What writes no depth is drawn after all that does. */
const TRANSLUCENT_ORDER = 100_000;

interface Props {
  readonly drawable: Drawable;
  readonly order: number;
  readonly context: DrawContext;
}

interface BatchProps extends Props {
  readonly batch: DrawBatch;
}

interface ImageProps extends BatchProps {
  readonly geometry: BufferGeometry;
  readonly textures: { readonly paint?: Texture; readonly warp?: Texture };
  /** They all have the same sign. */
  readonly images: readonly Image[];
}

/** The images of a batch that share a material. */
function PatchImages({ drawable, order, context, batch, geometry, textures, images }: ImageProps): ReactNode {
  const { isFlat } = context.picture.placement;
  const { opacity = 1, hollow = false, pickable, isBehind, isFlowTexture, isEnvelope = false } = drawable.style;
  const isSolid = opacity === 1 && !hollow && !isFlowTexture;
  const isPeeled = context.isPeeling && !isSolid && !isBehind && !isFlowTexture;
  const { material } = useResource(createMaterial, patchProgram(drawable, isPeeled));
  useLayoutEffect(() => {
    setUniforms(material, {
      ...uniformsOf(drawable, context, images[0].sign),
      firstPatch: { value: batch.firstPatch },
      paintValues: { value: textures.paint },
      warpValues: { value: textures.warp },
    });
    material.depthTest = !isFlat;
    material.depthWrite = isSolid;
  });

  const roleOf = ({ copy, section }: Image): MeshRole => ({
    pass: isFlowTexture ? "flow" : isPeeled ? "peeled" : "plain",
    picked: pickable
      ? { layer: context.layerIndex, drawable: drawable.id, patch: batch.firstPatch, copy, section, isEnvelope }
      : undefined,
  });
  return images.map((image) => (
    <mesh
      key={image.key}
      geometry={geometry}
      material={material}
      matrix={image.matrix}
      matrixAutoUpdate={false}
      frustumCulled={false}
      renderOrder={isBehind ? -1 : order + (isSolid || isFlat ? 0 : TRANSLUCENT_ORDER)}
      userData={roleOf(image)}
      dispose={null}
    />
  ));
}

function useCoefficients(
  { drawable, context, batch }: BatchProps,
  coefficients: Coefficients | undefined,
): Texture | undefined {
  const texels = texelsPerPatch(drawable.geometry, coefficients);
  const [first, end] = [batch.firstPatch * texels, batch.endPatch * texels];
  return useResource(coefficientTexture, coefficients, first, end, context.rowBits);
}

/** Its geometry and its values are uploaded only when they are new objects. */
function PatchBatch(props: BatchProps): ReactNode {
  const { drawable, context, batch } = props;
  const { placement } = context.picture;
  const { height } = placement;
  const geometry = useResource(bufferGeometry, drawable.geometry, batch.firstVertex, batch.endVertex);
  const paint = useCoefficients(props, drawable.paint);
  const warp = useCoefficients(props, drawable.warp);
  // The ground under an elevation is measured from the same base as the heights on it.
  const groundOffset = height && drawable.warp && !drawable.style.elevated ? -height.base * height.factor : 0;
  const [x, y, z] = drawable.geometry.origin;
  const own = new Matrix4().makeTranslation(x, y, z + groundOffset);
  const images = imagesOf(placement, context.layer, own, drawable.geometry.isSwept);
  return signsOf(images).map((sign) => (
    <PatchImages
      key={sign}
      {...props}
      geometry={geometry}
      textures={{ paint, warp }}
      images={images.filter((image) => image.sign === sign)}
    />
  ));
}

/** One drawable, in as many batches as the graphics card's limits call for. */
export function PatchMesh(props: Props): ReactNode {
  const { drawable, context } = props;
  return batchesOf(drawable.geometry.patches, patchCapacity(drawable, context.rowBits)).map((batch) => (
    <PatchBatch key={batch.firstVertex} {...props} batch={batch} />
  ));
}
