import { type ReactNode, useLayoutEffect } from "react";
import { BackSide, Data3DTexture, HalfFloatType, LinearFilter, RGFormat, ShaderMaterial, Vector3 } from "three";
import { boxCentre, ORIGIN, subtract } from "../core/base/vector.ts";
import type { Volume } from "../core/scene/picture.ts";
import { type DrawContext, setUniforms } from "./PatchMesh.tsx";
import { useResource } from "./resources.ts";
import { clipPlane, SCALE_GLSL, scaleUniforms } from "./scale-glsl.ts";

const VERTEX_SHADER = /* glsl */ `
  varying vec3 exitPoint;
  varying vec3 toward;

  void main() {
    exitPoint = (modelMatrix * vec4(position, 1.0)).xyz;
    toward = vec3(viewMatrix[0].z, viewMatrix[1].z, viewMatrix[2].z);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

/** Emission and absorption along each ray, from the front to the back. */
const FRAGMENT_SHADER = /* glsl */ `
  ${SCALE_GLSL}
  uniform highp sampler3D voxels;
  uniform vec3 low;
  uniform vec3 high;
  uniform vec4 clipPlane;
  uniform float density;
  uniform float clearAt;
  varying vec3 exitPoint;
  varying vec3 toward;

  const float STEP = 1.0 / 200.0;

  void main() {
    vec3 reaches = max((low - exitPoint) / (toward + 1e-9), (high - exitPoint) / (toward + 1e-9));
    float depth = min(reaches.x, min(reaches.y, reaches.z));
    int count = int(ceil(depth / STEP));
    float stride = depth / float(max(count, 1));
    vec4 seen = vec4(0.0);
    for (int taken = 0; taken < count && seen.a < 0.99; taken++) {
      vec3 place = exitPoint + (depth - (float(taken) + 0.5) * stride) * toward;
      vec2 voxel = textureLod(voxels, (place - low) / (high - low), 0.0).rg;
      float kept = clamp(0.5 - dot(clipPlane, vec4(place, 1.0)) / STEP, 0.0, 1.0);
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

/** Clear at the low end of the scale, or in the middle of a diverging one. */
export function VolumeMesh({
  volume,
  context: { picture, colourMap },
}: {
  volume: Volume;
  context: DrawContext;
}): ReactNode {
  const {
    placement,
    layers: [{ scale, view, plane }],
  } = picture;
  const texture = useResource(volumeTexture, volume);
  const material = useResource(newMaterial);
  useLayoutEffect(() => {
    setUniforms(material, {
      ...scaleUniforms(scale, volume, colourMap),
      voxels: { value: texture },
      low: { value: new Vector3(...volume.box.min) },
      high: { value: new Vector3(...volume.box.max) },
      clipPlane: { value: clipPlane(placement, plane, ORIGIN, true) },
      density: { value: 1.3 * (200 ** (view.opacity ?? 0.5) - 1) },
      clearAt: { value: view.colourMap === "diverging" ? 0.5 : 0 },
    });
  });
  return (
    <mesh
      material={material}
      position={[...boxCentre(volume.box)]}
      scale={[...subtract(volume.box.max, volume.box.min)]}
      renderOrder={2000}
      frustumCulled={false}
    >
      <boxGeometry />
    </mesh>
  );
}
