import { type ReactNode, useLayoutEffect } from "react";
import {
  BackSide,
  Data3DTexture,
  HalfFloatType,
  LinearFilter,
  Matrix4,
  RGFormat,
  ShaderMaterial,
  type Texture,
  Vector3,
} from "three";
import { boxCentre, ORIGIN, subtract } from "../core/base/vector.ts";
import type { Volume } from "../core/scene/picture.ts";
import { type Image, imagesOf, signsOf } from "./images.ts";
import type { MeshRole } from "./passes.ts";
import { type DrawContext, setUniforms } from "./patch-uniforms.ts";
import { useResource } from "./resources.ts";
import { asUniforms, clipPlane, SCALE_GLSL, scaleUniforms, signed } from "./scale-glsl.ts";

/** Volumes are drawn after every surface. */
const VOLUME_ORDER = 1_000_000;
const DEFAULT_OPACITY = 0.5;

/** Points are in the unit box about the origin. The eye is in homogeneous coordinates, and may be at infinity. */
const VERTEX_SHADER = /* glsl */ `
  varying vec3 exitPoint;
  flat varying vec4 eye;
  flat varying vec4 toDepth;
  flat varying vec4 toRemoteness;

  void main() {
    mat4 toScreen = projectionMatrix * modelViewMatrix;
    exitPoint = position;
    gl_Position = toScreen * vec4(position, 1.0);
    eye = inverse(toScreen) * vec4(0.0, 0.0, -1.0, 0.0);
    toDepth = transpose(toScreen)[2];
    toRemoteness = transpose(toScreen)[3];
  }`;

/** Emission and absorption along each ray, from the front to the back, or to the first opaque surface. */
const FRAGMENT_SHADER = /* glsl */ `
  ${SCALE_GLSL}
  uniform highp sampler3D voxels;
  uniform highp sampler2D opaqueDepths;
  uniform bool stopsRays;
  uniform vec3 middle;
  uniform vec3 sides;
  uniform vec4 clipPlane;
  uniform float density;
  uniform float clearAt;
  varying vec3 exitPoint;
  flat varying vec4 eye;
  flat varying vec4 toDepth;
  flat varying vec4 toRemoteness;

  /** Of the volume's diagonal. */
  const float STEP = 1.0 / 200.0;

  void main() {
    float diagonal = length(sides);
    vec3 toward = eye.xyz - eye.w * exitPoint;
    toward *= diagonal / length(toward * sides);
    vec3 reaches = max((-0.5 - exitPoint) / (toward + 1e-9), (0.5 - exitPoint) / (toward + 1e-9));
    float depth = min(reaches.x, min(reaches.y, reaches.z));
    int count = int(ceil(depth / STEP));
    float stride = depth / float(max(count, 1));
    float opaque = stopsRays ? 2.0 * texelFetch(opaqueDepths, ivec2(gl_FragCoord.xy), 0).r - 1.0 : 1.0;
    vec4 seen = vec4(0.0);
    for (int taken = 0; taken < count && seen.a < 0.99; taken++) {
      vec4 place = vec4(exitPoint + (depth - (float(taken) + 0.5) * stride) * toward, 1.0);
      if (dot(toDepth, place) > opaque * dot(toRemoteness, place)) break;
      vec2 voxel = textureLod(voxels, place.xyz + 0.5, 0.0).rg;
      float kept = clamp(0.5 - dot(clipPlane, vec4(middle + sides * place.xyz, 1.0)) / (STEP * diagonal), 0.0, 1.0);
      float fraction = clamp(fractionOf(voxel.r / max(voxel.g, 1e-3)), 0.0, 1.0);
      float strength = abs(fraction - clearAt) / max(clearAt, 1.0 - clearAt);
      float absorbed = 1.0 - exp(-density * stride * kept * voxel.g * (0.01 + strength * strength * strength));
      seen += (1.0 - seen.a) * absorbed * vec4(colourAt(fraction), 1.0);
    }
    gl_FragColor = seen;
  }`;

function newMaterial(): ShaderMaterial {
  const blending = { transparent: true, premultipliedAlpha: true, depthTest: false, depthWrite: false };
  return new ShaderMaterial({
    name: "volume",
    vertexShader: VERTEX_SHADER,
    fragmentShader: FRAGMENT_SHADER,
    side: BackSide,
    ...blending,
  });
}

function volumeTexture({ voxels, counts }: Volume): Data3DTexture {
  const texture = new Data3DTexture(voxels, ...counts);
  Object.assign(texture, {
    format: RGFormat,
    type: HalfFloatType,
    minFilter: LinearFilter,
    magFilter: LinearFilter,
    needsUpdate: true,
  });
  return texture;
}

interface Props {
  readonly volume: Volume;
  readonly context: DrawContext;
}

const ROLE: MeshRole = { pass: "volume" };

/** Clear at the low end of the scale, or in the middle of a diverging one. The images all have the same sign. */
function VolumeImages({
  volume,
  context,
  texture,
  images,
}: Props & { texture: Texture; images: readonly Image[] }): ReactNode {
  const { picture, layer, colourMap } = context;
  const { scale, view, plane } = layer;
  const material = useResource(newMaterial);
  useLayoutEffect(() => {
    const values = {
      voxels: texture,
      middle: new Vector3(...boxCentre(volume.box)),
      sides: new Vector3(...subtract(volume.box.max, volume.box.min)),
      clipPlane: clipPlane(picture.placement, plane, ORIGIN),
      density: 1.3 * (200 ** (view.opacity ?? DEFAULT_OPACITY) - 1),
      clearAt: view.colourMap === "diverging" ? 0.5 : 0,
      opaqueDepths: null,
      stopsRays: false,
    };
    setUniforms(material, {
      ...scaleUniforms(scale, signed(volume, images[0].sign), colourMap),
      ...asUniforms(values),
    });
  });
  return images.map(({ key, matrix }) => (
    <mesh
      key={key}
      material={material}
      matrix={matrix}
      matrixAutoUpdate={false}
      renderOrder={VOLUME_ORDER}
      frustumCulled={false}
      userData={ROLE}
    >
      <boxGeometry />
    </mesh>
  ));
}

export function VolumeMesh(props: Props): ReactNode {
  const { volume, context } = props;
  const texture = useResource(volumeTexture, volume);
  const { min, max } = volume.box;
  const own = new Matrix4().makeScale(...subtract(max, min)).setPosition(...boxCentre(volume.box));
  const images = imagesOf(context.picture.placement, context.layer, own);
  return signsOf(images).map((sign) => (
    <VolumeImages key={sign} {...props} texture={texture} images={images.filter((image) => image.sign === sign)} />
  ));
}
