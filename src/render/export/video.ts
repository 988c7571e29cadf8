// gifenc's quantiser states no licence. Of its builds, only this one lets the bundler leave that out.
import { applyPalette, GIFEncoder } from "gifenc/dist/gifenc.esm.js";
import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import { InputError } from "../../core/base/errors.ts";
import { paletteOf } from "./palette.ts";

/** Takes the canvas as it is for each frame in turn, so none is dropped however slowly it is drawn. */
export interface VideoWriter {
  addFrame(index: number): Promise<void>;
  finish(): Promise<Blob>;
  cancel(): Promise<void>;
}

export function gifWriter(canvas: HTMLCanvasElement, framesPerSecond: number): VideoWriter {
  const encoder = GIFEncoder();
  const { width, height } = canvas;
  // The times are rounded and not the delays, whose errors would add up.
  const hundredthsAt = (index: number): number => Math.round((100 * index) / framesPerSecond);
  return {
    async addFrame(index: number): Promise<void> {
      const { data } = (canvas.getContext("2d") as CanvasRenderingContext2D).getImageData(0, 0, width, height);
      const palette = paletteOf(data, 256);
      encoder.writeFrame(applyPalette(data, palette), width, height, {
        palette,
        delay: 10 * (hundredthsAt(index + 1) - hundredthsAt(index)),
      });
    },
    async finish(): Promise<Blob> {
      encoder.finish();
      return new Blob([encoder.bytes()], { type: "image/gif" });
    },
    cancel: async () => {},
  };
}

export async function videoWriter(
  canvas: HTMLCanvasElement,
  framesPerSecond: number,
  kind: "mp4" | "webm",
): Promise<VideoWriter> {
  const { width, height } = canvas;
  const codec = await getFirstEncodableVideoCodec(kind === "mp4" ? ["avc", "vp9", "av1"] : ["vp9", "vp8"], {
    width,
    height,
  });
  if (!codec)
    throw new InputError(
      `This browser cannot encode ${kind.toUpperCase()} video of ${width} × ${height} pixels. Try a smaller size, or GIF.`,
    );
  const output = new Output({
    format: kind === "mp4" ? new Mp4OutputFormat() : new WebMOutputFormat(),
    target: new BufferTarget(),
  });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH, latencyMode: "quality" });
  output.addVideoTrack(source, { frameRate: framesPerSecond });
  await output.start();
  return {
    addFrame: (index) => source.add(index / framesPerSecond, 1 / framesPerSecond),
    async finish(): Promise<Blob> {
      await output.finalize();
      return new Blob([output.target.buffer as ArrayBuffer], { type: `video/${kind}` });
    },
    cancel: () => output.cancel(),
  };
}
