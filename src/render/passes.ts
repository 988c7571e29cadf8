// What the passes of a draw share: the choice of meshes, targets that follow a size, and a shader over a whole target.
import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  Mesh,
  type Scene,
  type ShaderMaterial,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from "three";
import type { PickedPatch } from "../session/view/requests.ts";

/** What a mesh of the scene says of itself, in its `userData`. */
export interface MeshRole {
  readonly pass: "plain" | "peeled" | "flow" | "volume";
  /** Of one that can be picked. */
  readonly picked?: Omit<PickedPatch, "reference"> & { readonly isEnvelope: boolean };
}

export type SceneMesh = Mesh<BufferGeometry, ShaderMaterial> & { readonly userData: MeshRole };

export function meshesOf(scene: Scene): SceneMesh[] {
  const meshes: SceneMesh[] = [];
  scene.traverse((object) => {
    if (object instanceof Mesh) meshes.push(object as SceneMesh);
  });
  return meshes;
}

/** Draws some of the scene's meshes into the present target. */
export function drawMeshes(renderer: WebGLRenderer, scene: Scene, camera: Camera, chosen: readonly SceneMesh[]): void {
  const wanted = new Set(chosen);
  for (const mesh of meshesOf(scene)) Object.assign(mesh, { visible: wanted.has(mesh), matrixWorldNeedsUpdate: true });
  renderer.render(scene, camera);
}

export function setUniform(meshes: readonly SceneMesh[], name: string, value: unknown): void {
  for (const { material } of meshes) material.uniforms[name].value = value;
}

/** Makes a target the present one, at this size, and empties it. */
export function clearTarget(renderer: WebGLRenderer, target: WebGLRenderTarget, width: number, height: number): void {
  target.setSize(width, height);
  renderer.setRenderTarget(target);
  renderer.state.buffers.color.setClear(0, 0, 0, 0, false);
  renderer.state.buffers.depth.setMask(true);
  renderer.clear();
}

export const COVERING_VERTEX_GLSL = /* glsl */ `
  varying vec2 place;

  void main() {
    place = 0.5 + 0.5 * position.xy;
    gl_Position = vec4(position, 1.0);
  }`;

const COVERING_TRIANGLE = new BufferGeometry().setAttribute(
  "position",
  new BufferAttribute(Float32Array.of(-1, -1, 0, 3, -1, 0, -1, 3, 0), 3),
);

/** Runs a material's fragment shader at every pixel of the present target. */
export function coverTarget(renderer: WebGLRenderer, material: ShaderMaterial): void {
  renderer.render(Object.assign(new Mesh(COVERING_TRIANGLE, material), { frustumCulled: false }), new Camera());
}
