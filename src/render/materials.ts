import { DoubleSide, ShaderMaterial } from "three";
import type { PatchProgram } from "./patch-shader.ts";

const MAX_CACHED_MATERIALS = 16;

/** three.js deletes a compiled program with its last material, so one of each is kept for the pictures to come. */
const cachedMaterials = new Map<PatchProgram, ShaderMaterial>();

function cacheMaterial(program: PatchProgram, material: ShaderMaterial): void {
  // Its textures would keep their data in memory.
  for (const uniform of Object.values(material.uniforms)) uniform.value = undefined;
  const earlier = cachedMaterials.get(program);
  if (earlier !== material) earlier?.dispose();
  cachedMaterials.delete(program);
  cachedMaterials.set(program, material);
  for (const [oldest, unused] of [...cachedMaterials].slice(0, -MAX_CACHED_MATERIALS)) {
    unused.dispose();
    cachedMaterials.delete(oldest);
  }
}

export function createMaterial(program: PatchProgram): { readonly material: ShaderMaterial; dispose(): void } {
  const material = new ShaderMaterial({
    ...program,
    side: DoubleSide,
    transparent: true,
    premultipliedAlpha: true,
    forceSinglePass: true,
  });
  return { material, dispose: () => cacheMaterial(program, material) };
}
