import {
  type BufferGeometry,
  FloatType,
  Mesh,
  NoBlending,
  type Scene,
  type ShaderMaterial,
  UnsignedByteType,
  type WebGLRenderer,
  WebGLRenderTarget,
} from "three";
import { indices } from "../core/base/arrays.ts";
import { clamp } from "../core/base/vector.ts";
import type { Pixel } from "../core/figure/shapes.ts";
import type { PickTarget } from "../session/view/requests.ts";
import { cameraFor, type SceneProps } from "./Scene.tsx";

/** The four numbers that `draw` writes to one pixel. Without float targets they are drawn one by one, as bytes. */
function readPixel(renderer: WebGLRenderer, draw: (word: number) => void): Float32Array {
  const hasFloats = renderer.extensions.has("EXT_color_buffer_float");
  const target = new WebGLRenderTarget(1, 1, { type: hasFloats ? FloatType : UnsignedByteType });
  const found = new Float32Array(4);
  renderer.setRenderTarget(target);
  for (const word of hasFloats ? [-1] : indices(4)) {
    renderer.state.buffers.color.setClear(0, 0, 0, 0, false);
    renderer.clear();
    draw(word);
    renderer.readRenderTargetPixels(target, 0, 0, 1, 1, hasFloats ? found : new Uint8Array(found.buffer, 4 * word, 4));
  }
  renderer.setRenderTarget(null);
  target.dispose();
  return found;
}

/**
 * What is drawn at a pixel, found by drawing that pixel again with patch numbers and reference
 * coordinates for colours. It therefore agrees with the picture however that is cut, raised or moved.
 */
export function pick(
  renderer: WebGLRenderer,
  scene: Scene,
  props: Pick<SceneProps, "picture" | "projection">,
  [x, y]: Pixel,
): PickTarget | undefined {
  if (renderer.getContext().isContextLost()) return undefined;
  const meshes: Mesh<BufferGeometry, ShaderMaterial>[] = [];
  scene.traverse((object) => {
    if (object instanceof Mesh) meshes.push(object);
  });
  const states = meshes.map(({ material: { blending, depthWrite } }) => ({ blending, depthWrite }));
  for (const [index, mesh] of meshes.entries()) {
    mesh.visible = mesh.userData.layer !== undefined;
    if (!mesh.visible) continue;
    Object.assign(mesh.material, { blending: NoBlending, depthWrite: true });
    mesh.material.uniforms.pickedLayer.value = index;
  }

  const camera = cameraFor({ ...props, window: { left: x - 0.5, top: y - 0.5, width: 1, height: 1 } });
  const found = readPixel(renderer, (word) => {
    for (const { visible, material } of meshes) if (visible) material.uniforms.pickedWord.value = word;
    renderer.render(scene, camera);
  });

  for (const [index, mesh] of meshes.entries()) {
    if (mesh.visible) mesh.material.uniforms.pickedLayer.value = -1;
    Object.assign(mesh.material, states[index]);
    mesh.visible = true;
  }
  if (found[3] === 0) return undefined;
  const index = Math.round(found[2] / 4);
  return {
    layer: meshes[index].userData.layer,
    patch: meshes[index].userData.firstPatch + found[3] - 1,
    reference: [clamp(found[0], 0, 1), clamp(found[1], 0, 1), clamp(found[2] - 4 * index, 0, 1)],
  };
}
