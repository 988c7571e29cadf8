// Translucent surfaces in the order of depth at every pixel, by depth peeling [Everitt2001].
import {
  type Camera,
  CustomBlending,
  DepthTexture,
  FloatType,
  NoBlending,
  NormalBlending,
  OneFactor,
  OneMinusDstAlphaFactor,
  type Scene,
  ShaderMaterial,
  type Texture,
  type WebGLRenderer,
  WebGLRenderTarget,
} from "three";
import { COVERING_VERTEX_GLSL, clearTarget, coverTarget, drawMeshes, type SceneMesh, setUniform } from "./passes.ts";

/** So many surfaces at a pixel are sorted. Any behind them are blended in the order of drawing. */
const MAX_PEELS = 10;

export const PEELING_GLSL = /* glsl */ `
  uniform highp sampler2D opaqueDepths;
  uniform highp sampler2D peeledDepths;
  uniform bool isFirstPeel;

  bool isInPeel() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    bool isBehindPeeled = isFirstPeel || gl_FragCoord.z > texelFetch(peeledDepths, pixel, 0).r + 1e-7;
    return isBehindPeeled && gl_FragCoord.z <= texelFetch(opaqueDepths, pixel, 0).r + 1e-7;
  }`;

function targetWithDepths(): WebGLRenderTarget {
  return new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1, FloatType) });
}

function copyingMaterial(blending: Partial<ShaderMaterial>): ShaderMaterial {
  const material = new ShaderMaterial({
    uniforms: { colours: { value: null } },
    vertexShader: COVERING_VERTEX_GLSL,
    fragmentShader:
      "uniform sampler2D colours; varying vec2 place; void main() { gl_FragColor = texture2D(colours, place); }",
    transparent: true,
    premultipliedAlpha: true,
    depthTest: false,
    depthWrite: false,
  });
  return Object.assign(material, blending);
}

/** Its targets take memory only once they have been used. */
export class DepthPeeling {
  private readonly opaque = targetWithDepths();
  private readonly peels = [targetWithDepths(), targetWithDepths()];
  private readonly blended = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly under = copyingMaterial({
    blending: CustomBlending,
    blendSrc: OneMinusDstAlphaFactor,
    blendDst: OneFactor,
  });
  private readonly over = copyingMaterial({});

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly scene: Scene,
  ) {}

  /** The depths of what hides all behind it, in the canvas's size. */
  opaqueDepths(camera: Camera, meshes: readonly SceneMesh[]): Texture | null {
    this.clear(this.opaque);
    drawMeshes(
      this.renderer,
      this.scene,
      camera,
      meshes.filter(({ material }) => material.depthWrite),
    );
    return this.opaque.depthTexture;
  }

  /** Blends the meshes from the front to the back, into a target of its own. */
  peel(camera: Camera, meshes: readonly SceneMesh[], opaqueDepths: Texture | null): void {
    const { renderer, scene, peels, blended, under } = this;
    // A line of sight seldom meets one surface more than four times.
    const count = Math.min(2 * meshes.length + 2, MAX_PEELS);
    this.clear(blended);
    this.clear(peels[1]);
    setUniform(meshes, "opaqueDepths", opaqueDepths);
    for (let index = 0; index <= count; index++) {
      const [target, previous] = [peels[index % 2], peels[1 - (index % 2)]];
      const isRest = index === count;
      for (const { material } of meshes)
        Object.assign(material, { blending: isRest ? NormalBlending : NoBlending, depthWrite: !isRest });
      setUniform(meshes, "peeledDepths", previous.depthTexture);
      setUniform(meshes, "isFirstPeel", index === 0);
      this.clear(target);
      drawMeshes(renderer, scene, camera, meshes);
      renderer.setRenderTarget(blended);
      under.uniforms.colours.value = target.texture;
      coverTarget(renderer, under);
    }
  }

  /** Lays what has been peeled over the present target. */
  composite(): void {
    this.over.uniforms.colours.value = this.blended.texture;
    coverTarget(this.renderer, this.over);
  }

  dispose(): void {
    for (const resource of [this.opaque, ...this.peels, this.blended, this.under, this.over]) resource.dispose();
  }

  private clear(target: WebGLRenderTarget): void {
    const { drawingBufferWidth, drawingBufferHeight } = this.renderer.getContext();
    clearTarget(this.renderer, target, drawingBufferWidth, drawingBufferHeight);
  }
}
