import { advance, createRoot, extend, type RootState, useThree } from "@react-three/fiber";
import { type ComponentProps, type ReactNode, useEffect } from "react";
import { BoxGeometry, Group, Mesh } from "three";
import { InputError } from "../../core/base/errors.ts";
import type { Theme } from "../../core/figure/colour-maps.ts";
import type { Drawing, Size } from "../../core/figure/shapes.ts";
import { atPhase } from "../../core/scene/animation.ts";
import { figureDrawing } from "../../core/scene/annotation/figure.ts";
import { layoutOf } from "../../core/scene/annotation/layout.ts";
import type { Picture } from "../../core/scene/picture.ts";
import { unwrap } from "../../session/outcome.ts";
import type { PaintRequest } from "../../session/view/requests.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { PictureReceiver } from "../../worker/picture-transfer.ts";
import { CONTEXT_LOST } from "../graphics-monitor.ts";
import { probeLimits } from "../limits.ts";
import { RENDERER_OPTIONS } from "../PictureCanvas.tsx";
import { Scene, type SceneProps } from "../Scene.tsx";
import { drawOnCanvas } from "./canvas-drawing.ts";

/** A larger image is put together from tiles, so its size does not depend on the graphics card. */
const MAX_TILE_SIDE = 2048;
export const TOO_LARGE = "The browser cannot make an image this large.";
let rendererCount = 0;

/** The size in which a figure of so many device pixels is laid out: like the pane, but in the image's proportions. */
export function figureSize(pixels: Size, pane: Size): { size: Size; ratio: number } {
  const ratio = Math.min(pixels.width / pane.width, pixels.height / pane.height);
  return { ratio, size: { width: pixels.width / ratio, height: pixels.height / ratio } };
}

type TileSceneProps = ComponentProps<typeof Scene> & { done(state: RootState): void };

function TileScene({ done, ...props }: TileSceneProps): ReactNode {
  const get = useThree((state) => state.get);
  useEffect(() => done(get()));
  return <Scene {...props} />;
}

/** Draws figures off screen, at any size, with the same components as the screen. */
export class OffscreenRenderer {
  readonly canvas = document.createElement("canvas");
  private readonly name = `export ${++rendererCount}`;
  private readonly tile = document.createElement("canvas");
  private readonly root = createRoot(this.tile);
  private readonly receivers = new Map<string, PictureReceiver>();
  private tileSize: Promise<Size> | undefined;

  /** The figures of several panes go side by side. */
  constructor(
    private readonly pixels: Size,
    private readonly theme: Theme,
  ) {
    extend({ Mesh, Group, BoxGeometry });
    Object.assign(this.canvas, pixels);
  }

  async drawFigures(requests: readonly PaintRequest[], phase: number = 0): Promise<HTMLCanvasElement> {
    for (const [index, request] of requests.entries()) {
      drawOnCanvas(this.context(), await this.drawPicture(request, index, requests.length, phase));
    }
    return this.canvas;
  }

  /** Draws picture `index` of `count` without its annotations, and returns those. The canvas is left in their scale. */
  async drawPicture(request: PaintRequest, index: number, count: number, phase: number = 0): Promise<Drawing> {
    const context = this.context();
    const share = { width: Math.ceil(this.pixels.width / count), height: this.pixels.height };
    const { size, ratio } = figureSize(share, request.size);
    const picture = atPhase(await this.paint(`${this.name} ${index}`, { ...request, size, ratio }), phase);
    context.setTransform(1, 0, 0, 1, index * share.width, 0);
    context.fillStyle = this.theme.background;
    context.fillRect(0, 0, share.width, share.height);
    // Past its limit on a canvas's area, a browser may go on without drawing anything.
    if (context.getImageData(index * share.width, share.height - 1, 1, 1).data[3] === 0)
      throw new InputError(TOO_LARGE);
    const { projection } = layoutOf(picture, request.camera, size);
    if (!picture.plot) await this.drawTiles(context, { picture, projection, ratio, theme: this.theme }, share);
    context.scale(ratio, ratio);
    return figureDrawing(picture, request.camera, size, this.theme);
  }

  dispose(): void {
    this.root.unmount();
    for (const name of this.receivers.keys()) void viewer.closePane(name);
  }

  private context(): CanvasRenderingContext2D {
    const context = this.canvas.getContext("2d", { willReadFrequently: true });
    if (!context || context.isContextLost?.()) throw new InputError(TOO_LARGE);
    return context;
  }

  private async paint(name: string, request: PaintRequest): Promise<Picture> {
    const receiver = this.receivers.get(name) ?? new PictureReceiver();
    this.receivers.set(name, receiver);
    return receiver.unpack(unwrap(await viewer.paint(name, request, true)));
  }

  /** Makes the canvas of the tiles, and gives its size. */
  private async prepare(): Promise<Size> {
    const limits = probeLimits();
    if (!limits) throw new InputError("The browser has no WebGL 2 to draw with.");
    const side = Math.min(MAX_TILE_SIDE, limits.canvas);
    const size = { width: Math.min(this.pixels.width, side), height: Math.min(this.pixels.height, side) };
    await this.root.configure({
      gl: RENDERER_OPTIONS,
      frameloop: "never",
      flat: true,
      linear: true,
      dpr: 1,
      size: { ...size, left: 0, top: 0 },
    });
    return size;
  }

  private async drawTiles(
    context: CanvasRenderingContext2D,
    props: Omit<SceneProps, "window">,
    pixels: Size,
  ): Promise<void> {
    this.tileSize ??= this.prepare();
    const { width, height } = await this.tileSize;
    const { ratio } = props;
    const faults: (string | undefined)[] = [];
    for (let top = 0; top < pixels.height; top += height) {
      for (let left = 0; left < pixels.width; left += width) {
        const window = { left: left / ratio, top: top / ratio, width: width / ratio, height: height / ratio };
        const state = await new Promise<RootState>((done) =>
          this.root.render(
            <TileScene {...props} window={window} done={done} onDrawn={(fault) => faults.push(fault)} />,
          ),
        );
        advance(0, false, state);
        context.drawImage(this.tile, left, top);
        const fault = state.gl.getContext().isContextLost() ? CONTEXT_LOST : faults.find(Boolean);
        if (fault) throw new InputError(fault);
      }
    }
  }
}
