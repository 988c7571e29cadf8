import { Mesh, type Scene, type WebGLRenderer } from "three";
import { memoPerObject } from "../core/base/memo.ts";
import { TABLE_SIZE } from "../core/figure/colour-maps.ts";
import { drawablesOf, type Picture } from "../core/scene/picture.ts";
import { patchCapacity, rowBitsFor } from "./batches.ts";
import { type GraphicsLimits, limitsOf } from "./limits.ts";

export const CONTEXT_LOST =
  "The browser took the graphics card away, as it may when memory runs short or the device has slept.";
const OUT_OF_MEMORY = "The graphics card has too little memory for this picture. Close other tabs or the second view.";

/** WebGL keeps one flag for each of its few kinds of error. */
const MAX_ERRORS = 8;
const MAX_LOG_LENGTH = 200;

interface ProvokingVertex {
  readonly FIRST_VERTEX_CONVENTION_WEBGL: number;
  provokingVertexWEBGL(mode: number): void;
}

/**
 * Metal and Direct3D take a `flat` varying from a triangle's first vertex, and emulate WebGL's default, the last, at a
 * great cost in time and memory. All three vertices have the same patch, so either will do.
 */
export function provokeFirstVertex(context: WebGL2RenderingContext): void {
  const extension: ProvokingVertex | null = context.getExtension("WEBGL_provoking_vertex");
  extension?.provokingVertexWEBGL(extension.FIRST_VERTEX_CONVENTION_WEBGL);
}

/** Why a picture cannot be drawn within some limits, even in batches. */
export function exceededLimit(picture: Picture, limits: GraphicsLimits): string | undefined {
  const voxels = Math.max(0, ...picture.layers.flatMap(({ volume }) => volume?.counts ?? []));
  if (voxels > limits.volume)
    return `This volume needs ${voxels} voxels along a side, and the graphics card allows ${limits.volume}. Use a cut or an isosurface.`;
  if (
    limits.texture < TABLE_SIZE ||
    drawablesOf(picture).some((drawable) => patchCapacity(drawable, rowBitsFor(limits)) === 0)
  )
    return `The graphics card's textures, of ${limits.texture} pixels a side, are too small for this picture.`;
  return undefined;
}

/** Detects failures of the graphics card, which would otherwise leave parts of a picture out in silence. */
class GraphicsMonitor {
  readonly context: WebGL2RenderingContext;
  limits: GraphicsLimits;
  /** The compiler's error, by the name of the material. */
  private readonly failedShaders = new Map<string | undefined, string>();
  /** Whether each large part of a picture fitted in memory when it was uploaded. */
  private uploads = new WeakMap<object, boolean>();

  constructor(renderer: WebGLRenderer) {
    this.context = renderer.getContext() as WebGL2RenderingContext;
    this.limits = limitsOf(this.context);
    renderer.debug.onShaderError = (context, program, ...shaders): void => {
      const logs = [...shaders.map((shader) => context.getShaderInfoLog(shader)), context.getProgramInfoLog(program)];
      const name = renderer.info.programs?.find((each) => each.program === program)?.name;
      this.failedShaders.set(name, logs.join(" ").trim().split("\n")[0].slice(0, MAX_LOG_LENGTH));
    };
    renderer.domElement.addEventListener("webglcontextrestored", () => {
      this.limits = limitsOf(this.context);
      this.failedShaders.clear();
      this.uploads = new WeakMap();
    });
  }

  /** Why the picture that has just been drawn is incomplete. */
  faultAfter(picture: Picture, scene: Scene): string | undefined {
    const fitsInMemory = this.fitsInMemory(picture);
    if (this.context.isContextLost()) return CONTEXT_LOST;
    return exceededLimit(picture, this.limits) ?? this.shaderFault(scene) ?? (fitsInMemory ? undefined : OUT_OF_MEMORY);
  }

  private shaderFault(scene: Scene): string | undefined {
    let log: string | undefined;
    scene.traverse((object) => {
      if (object instanceof Mesh) log ??= this.failedShaders.get(object.material.name);
    });
    if (log === undefined) return undefined;
    return `The graphics driver could not compile the shader for this picture${log && ` (${log})`}. Try another browser, or update the driver.`;
  }

  /** Asking for errors waits for the driver, so it is done only after an upload. */
  private fitsInMemory(picture: Picture): boolean {
    const all = [
      ...picture.layers.map(({ volume }) => volume),
      ...drawablesOf(picture).flatMap(({ geometry, paint, warp }) => [geometry, paint, warp]),
    ];
    const parts = all.filter((part) => part !== undefined);
    const fresh = parts.filter((part) => !this.uploads.has(part));
    const isUploaded = fresh.length === 0 || !this.hasUploadError();
    for (const part of fresh) this.uploads.set(part, isUploaded);
    return parts.every((part) => this.uploads.get(part));
  }

  private hasUploadError(): boolean {
    const { context } = this;
    let hasUploadError = false;
    for (let count = 0; count < MAX_ERRORS; count++) {
      const error = context.getError();
      if (error === context.NO_ERROR) break;
      hasUploadError ||= error === context.OUT_OF_MEMORY || error === context.INVALID_VALUE;
    }
    return hasUploadError;
  }
}

export const monitorOf = memoPerObject((renderer: WebGLRenderer): GraphicsMonitor => new GraphicsMonitor(renderer));
