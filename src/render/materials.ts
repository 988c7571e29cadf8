import { DoubleSide, ShaderMaterial } from "three";
import type { PatchProgram } from "./patch-shader.ts";

const MAX_RETIRED = 16;

/** three.js deletes a compiled program with its last material, so one of each is kept for the pictures to come. */
const retired = new Map<PatchProgram, ShaderMaterial>();

function retire(program: PatchProgram, material: ShaderMaterial): void {
  // Its textures would keep their data in memory.
  for (const uniform of Object.values(material.uniforms)) uniform.value = undefined;
  const earlier = retired.get(program);
  if (earlier !== material) earlier?.dispose();
  retired.delete(program);
  retired.set(program, material);
  for (const [oldest, unused] of [...retired].slice(0, -MAX_RETIRED)) {
    unused.dispose();
    retired.delete(oldest);
  }
}

export function borrowMaterial(program: PatchProgram): { readonly material: ShaderMaterial; dispose(): void } {
  const material = new ShaderMaterial({
    ...program,
    side: DoubleSide,
    transparent: true,
    premultipliedAlpha: true,
    forceSinglePass: true,
  });
  return { material, dispose: () => retire(program, material) };
}
