import {
  type Camera,
  FloatType,
  Mesh,
  NoBlending,
  type Scene,
  UnsignedByteType,
  type WebGLRenderer,
  WebGLRenderTarget,
} from "three";
import { indices } from "../core/base/arrays.ts";
import { clamp, vectorOf } from "../core/base/vector.ts";
import type { Pixel } from "../core/figure/shapes.ts";
import type { PickedPatch } from "../session/view/requests.ts";
import { cameraFor, type Viewing } from "./camera.ts";
import { drawMeshes, meshesOf, type SceneMesh, setUniform } from "./passes.ts";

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

/** The nearest of some meshes at the one pixel that a camera sees. */
function pickAmong(
  renderer: WebGLRenderer,
  scene: Scene,
  camera: Camera,
  meshes: readonly SceneMesh[],
): PickedPatch | undefined {
  if (meshes.length === 0) return undefined;
  const states = meshes.map(({ material: { blending, depthWrite } }) => ({ blending, depthWrite }));
  for (const [index, mesh] of meshes.entries()) {
    const { material } = mesh;
    Object.assign(material, { blending: NoBlending, depthWrite: true });
    // Copies share their material.
    mesh.onBeforeRender = (): void => {
      material.uniforms.pickedMesh.value = index;
      material.uniformsNeedUpdate = true;
    };
  }
  const found = readPixel(renderer, (word) => {
    setUniform(meshes, "pickedWord", word);
    drawMeshes(renderer, scene, camera, meshes);
  });
  setUniform(meshes, "pickedMesh", -1);
  for (const [index, mesh] of meshes.entries()) {
    Object.assign(mesh.material, states[index]);
    mesh.onBeforeRender = Mesh.prototype.onBeforeRender;
  }
  const index = Math.round(found[2] / 4);
  const { picked } = (found[3] > 0 && meshes[index]?.userData) || {};
  const reference = vectorOf([found[0], found[1], found[2] - 4 * index].map((part) => clamp(part, 0, 1)));
  return picked && { ...picked, patch: picked.patch + found[3] - 1, reference };
}

/**
 * What is drawn at a pixel, found by drawing that pixel again with patch numbers and reference coordinates for
 * colours. It therefore agrees with the picture however that is cut, raised or moved.
 */
export function pick(renderer: WebGLRenderer, scene: Scene, viewing: Viewing, [x, y]: Pixel): PickedPatch | undefined {
  if (renderer.getContext().isContextLost()) return undefined;
  const camera = cameraFor({ ...viewing, window: { left: x - 0.5, top: y - 0.5, width: 1, height: 1 } });
  const among = (isEnvelope: boolean): PickedPatch | undefined =>
    pickAmong(
      renderer,
      scene,
      camera,
      meshesOf(scene).filter(({ userData }) => userData.picked?.isEnvelope === isEnvelope),
    );
  return among(false) ?? among(true);
}
