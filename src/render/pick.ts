import {
  type BufferGeometry,
  FloatType,
  Mesh,
  NoBlending,
  type Scene,
  type ShaderMaterial,
  type WebGLRenderer,
  WebGLRenderTarget,
} from "three";
import { clamp } from "../core/base/vector.ts";
import type { Pixel } from "../core/scene/camera.ts";
import type { Target } from "../worker/protocol.ts";
import { cameraFor, type SceneProps } from "./Scene.tsx";

/**
 * What is drawn at a pixel, found by drawing that pixel again with patch numbers and reference
 * coordinates for colours. It therefore agrees with the picture however that is cut, raised or moved.
 */
export function pick(
  renderer: WebGLRenderer,
  scene: Scene,
  props: Pick<SceneProps, "picture" | "projection">,
  [x, y]: Pixel,
): Target | undefined {
  if (renderer.getContext().isContextLost() || !renderer.extensions.has("EXT_color_buffer_float")) return undefined;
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

  const target = new WebGLRenderTarget(1, 1, { type: FloatType });
  const found = new Float32Array(4);
  renderer.setRenderTarget(target);
  renderer.state.buffers.color.setClear(0, 0, 0, 0, false);
  renderer.clear();
  renderer.render(scene, cameraFor({ ...props, window: { left: x - 0.5, top: y - 0.5, width: 1, height: 1 } }));
  renderer.readRenderTargetPixels(target, 0, 0, 1, 1, found);
  renderer.setRenderTarget(null);
  target.dispose();

  for (const [index, mesh] of meshes.entries()) {
    if (mesh.visible) mesh.material.uniforms.pickedLayer.value = -1;
    Object.assign(mesh.material, states[index]);
    mesh.visible = true;
  }
  if (found[3] === 0) return undefined;
  const index = Math.round(found[2] / 4);
  return {
    layer: meshes[index].userData.layer,
    patch: found[3] - 1,
    reference: [clamp(found[0], 0, 1), clamp(found[1], 0, 1), clamp(found[2] - 4 * index, 0, 1)],
  };
}
