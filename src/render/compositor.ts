import type { Scene, WebGLRenderer } from "three";
import type { Theme } from "../core/figure/colour-maps.ts";
import { cameraFor, type Viewing } from "./camera.ts";
import { DepthPeeling } from "./depth-peeling.ts";
import { FlowTexture } from "./flow-texture.ts";
import { provokeFirstVertex } from "./graphics-monitor.ts";
import { drawMeshes, type MeshRole, meshesOf, type SceneMesh, setUniform } from "./passes.ts";
import { colourVector } from "./resources.ts";

/** Half the angle between the two eyes' lines of sight, in radians. */
const EYE_ANGLE = 0.025;

/** Runs the passes that put a scene on the canvas. A picture without translucency or a flow's texture needs one. */
export class Compositor {
  private readonly peeling: DepthPeeling;
  private readonly flow: FlowTexture;
  private readonly listening = new AbortController();

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly scene: Scene,
  ) {
    this.peeling = new DepthPeeling(renderer, scene);
    this.flow = new FlowTexture(renderer, scene);
    renderer.domElement.addEventListener("webglcontextrestored", () => this.flow.forget(), this.listening);
  }

  draw(viewing: Viewing, theme: Theme): void {
    const { renderer } = this;
    const context = renderer.getContext() as WebGL2RenderingContext;
    // A restored context has forgotten it.
    provokeFirstVertex(context);
    // A browser that is short of memory gives fewer pixels than the canvas asks for, and stretches them.
    const [width, height] = [context.drawingBufferWidth, context.drawingBufferHeight];
    renderer.setViewport(0, 0, width / renderer.getPixelRatio(), height / renderer.getPixelRatio());
    const { color } = renderer.state.buffers;
    const { x, y, z } = colourVector(theme.background);
    renderer.autoClear = false;
    renderer.setRenderTarget(null);
    color.setClear(x, y, z, 1, false);
    renderer.clear();
    if (!viewing.picture.view.stereo) {
      this.prepare(viewing, 0)();
      return;
    }
    for (const isLeft of [true, false]) {
      const finish = this.prepare(viewing, isLeft ? -EYE_ANGLE : EYE_ANGLE);
      color.setLocked(true);
      context.colorMask(isLeft, !isLeft, !isLeft, true);
      finish();
      context.colorMask(true, true, true, true);
      color.setLocked(false);
    }
  }

  dispose(): void {
    this.listening.abort();
    this.peeling.dispose();
    this.flow.dispose();
  }

  /** Does the passes that are off screen, and returns the function that draws on the canvas. */
  private prepare(viewing: Viewing, turn: number): () => void {
    const { renderer, scene, peeling } = this;
    const camera = cameraFor(viewing, turn);
    const all = meshesOf(scene);
    const meshesIn = (pass: MeshRole["pass"]): SceneMesh[] => all.filter(({ userData }) => userData.pass === pass);
    const [plain, peeled, flows, volumes] = [
      meshesIn("plain"),
      meshesIn("peeled"),
      meshesIn("flow"),
      meshesIn("volume"),
    ];
    if (flows.length > 0) this.flow.prepare(flows, viewing, turn);
    const stopsRays = volumes.length > 0 && viewing.picture.layers.length > 1;
    const depths = peeled.length > 0 || stopsRays ? peeling.opaqueDepths(camera, plain) : null;
    if (peeled.length > 0) peeling.peel(camera, peeled, depths);
    setUniform(volumes, "opaqueDepths", depths);
    setUniform(volumes, "stopsRays", stopsRays);
    return (): void => {
      renderer.setRenderTarget(null);
      renderer.state.buffers.depth.setMask(true);
      renderer.clearDepth();
      drawMeshes(renderer, scene, camera, [...plain, ...flows, ...volumes]);
      if (peeled.length > 0) peeling.composite();
    };
  }
}
