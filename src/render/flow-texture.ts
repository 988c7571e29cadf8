import {
  NoBlending,
  NormalBlending,
  type Scene,
  ShaderMaterial,
  Vector2,
  Vector4,
  type WebGLRenderer,
  WebGLRenderTarget,
} from "three";
import type { Rectangle } from "../core/figure/shapes.ts";
import { cameraFor, type Viewing } from "./camera.ts";
import { CONVOLUTION_GLSL, STREAK } from "./flow-glsl.ts";
import { COVERING_VERTEX_GLSL, clearTarget, coverTarget, drawMeshes, type SceneMesh, setUniform } from "./passes.ts";

/** The ripple travels so many of its wavelengths in a period. */
const WAVES_PER_PERIOD = 2;
/** More texels in a pixel would show nothing new. */
const MAX_RESOLUTION = 2;

/** With a margin, so that streaks go on from one tile of an image to the next. */
function withMargin({ left, top, width, height }: Rectangle): Rectangle {
  const { reach } = STREAK;
  return { left: left - reach, top: top - reach, width: width + 2 * reach, height: height + 2 * reach };
}

/** Convolves the noise on a picture's flow surfaces. An instant of the motion only mixes the three sums anew. */
export class FlowTexture {
  private readonly directions = new WebGLRenderTarget(1, 1);
  private readonly streaks = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly convolution = new ShaderMaterial({
    name: "convolution",
    uniforms: { directions: { value: this.directions.texture }, pixelStep: { value: new Vector2() } },
    vertexShader: COVERING_VERTEX_GLSL,
    fragmentShader: CONVOLUTION_GLSL,
    depthTest: false,
  });
  private convolved: { readonly layers: object; readonly view: string } | undefined;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly scene: Scene,
  ) {}

  /** Gives the meshes the texture for this view. */
  prepare(meshes: readonly SceneMesh[], viewing: Viewing, turn: number): void {
    const { picture, projection, window } = viewing;
    const { drawingBufferWidth: width, drawingBufferHeight: height } = this.renderer.getContext();
    const wider = withMargin(window);
    const view = JSON.stringify([projection, window, width, height, turn, picture.placement.swing]);
    if (this.convolved?.layers !== picture.layers || this.convolved.view !== view) {
      this.convolve(meshes, { ...viewing, window: wider }, turn, width / window.width);
      this.convolved = { layers: picture.layers, view };
    }
    const angle = 2 * Math.PI * WAVES_PER_PERIOD * (picture.phase ?? 0);
    const shares = [window.width / wider.width / width, window.height / wider.height / height];
    setUniform(meshes, "streaks", this.streaks.texture);
    setUniform(meshes, "toStreaks", new Vector4(...shares, STREAK.reach / wider.width, STREAK.reach / wider.height));
    setUniform(meshes, "ripple", new Vector2(Math.cos(angle), Math.sin(angle)));
  }

  /** After the card has lost its textures. */
  forget(): void {
    this.convolved = undefined;
  }

  dispose(): void {
    for (const resource of [this.directions, this.streaks, this.convolution]) resource.dispose();
  }

  private convolve(meshes: readonly SceneMesh[], viewing: Viewing, turn: number, ratio: number): void {
    const { renderer } = this;
    const { window } = viewing;
    const affordable = renderer.capabilities.maxTextureSize / Math.max(window.width, window.height);
    const [width, height] = [window.width, window.height].map((side) =>
      Math.floor(side * Math.min(ratio, MAX_RESOLUTION, affordable)),
    );
    const setPass = (writesDirections: boolean): void => {
      setUniform(meshes, "writesDirections", writesDirections);
      for (const { material } of meshes) {
        Object.assign(material, {
          blending: writesDirections ? NoBlending : NormalBlending,
          depthWrite: writesDirections,
        });
      }
    };
    setPass(true);
    clearTarget(renderer, this.directions, width, height);
    drawMeshes(renderer, this.scene, cameraFor(viewing, turn), meshes);
    setPass(false);
    clearTarget(renderer, this.streaks, width, height);
    this.convolution.uniforms.pixelStep.value.set(1 / window.width, 1 / window.height);
    coverTarget(renderer, this.convolution);
  }
}
