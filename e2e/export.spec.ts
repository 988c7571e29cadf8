import { PDFDocument } from "@cantoo/pdf-lib";
import { BufferSource, EncodedPacketSink, Input, MP4, WEBM } from "mediabunny";
import { sample, withField } from "./support/samples.ts";
import { gap, Screenshot, viridis } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

/** Draws an image file with the browser, and gives its pixels. */
async function rendered(page, bytes, type) {
  const png = await page.evaluate(
    async (source) => {
      const image = Object.assign(new Image(), { src: source });
      await image.decode();
      const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
      canvas.getContext("2d").drawImage(image, 0, 0);
      return canvas.toDataURL().split(",")[1];
    },
    `data:${type};base64,${bytes.toString("base64")}`,
  );
  return new Screenshot(Buffer.from(png, "base64"));
}

test("images show what is on screen, at any size and as true vectors, with names kept as text", async ({
  studio,
  page,
}) => {
  await studio.pick(...withField({ n: 2 }, (x, y) => x * x + y * y));
  await studio.flags(`-n-iso 3 -label '<a b="ψ">&'`);
  const [screen, at] = [await studio.screenshot(), await studio.axes()];
  const bar = [screen.width - 68, screen.height / 2 + 20];
  const expectSame = (screenshot, factor, tolerance) => {
    for (const pixel of [at(0.2, 0.3), at(0.9, 0.95), at(0.3, 0.8), bar]) {
      expect(gap(screenshot.at(pixel.map((part) => factor * part)), screen.at(pixel))).toBeLessThan(tolerance);
    }
  };
  expect(gap(screen.at(bar), [255, 255, 255])).toBeGreaterThan(100);

  const png = await studio.export("PNG", { Width: 4 * screen.width, Height: 4 * screen.height });
  const large = new Screenshot(png.bytes);
  expect([png.name, large.width]).toEqual(["u.png", 4 * screen.width]);
  expectSame(large, 4, 4);
  expectSame(
    await rendered(
      page,
      (await studio.export("JPEG", { Width: screen.width, Height: screen.height })).bytes,
      "image/jpeg",
    ),
    1,
    10,
  );

  const svg = (await studio.export("SVG")).bytes;

  const drawn = await rendered(page, svg, "image/svg+xml");
  expectSame(drawn, 1, 6);
  const [[left, top], [right, bottom]] = [at(0.01, 0.99), at(0.99, 0.01)];
  const differing = drawn.where((colour, pixel) => gap(colour, screen.at(pixel)) > 60, { left, top, right, bottom });
  // The two renderers smooth the edges of lines differently.
  expect(differing.length).toBeLessThan(10);
  const parsed = await page.evaluate((text) => {
    const document = new DOMParser().parseFromString(text, "image/svg+xml");
    return {
      tags: [...new Set([...document.querySelectorAll("*")].map(({ tagName }) => tagName))].sort(),
      text: document.documentElement.textContent,
    };
  }, String(svg));
  expect(parsed.tags).toEqual(["path", "svg", "text"]);
  expect(parsed.text).toContain('<a b="ψ">&');

  const pdf = await PDFDocument.load((await studio.export("PDF")).bytes);
  expect(pdf.getPage(0).getSize()).toEqual({ width: screen.width, height: screen.height });
  expect(pdf.getPage(0).node.normalizedEntries().XObject.keys()).toEqual([]);
});

test("a plot is saved as SVG and CSV", async ({ studio, page }) => {
  await studio.pick(...withField({ cell: "edge" }, (x) => x * x));
  const [x, y] = (await studio.axes())(0.5, 0.25);
  const drawn = await rendered(page, (await studio.export("SVG")).bytes, "image/svg+xml");
  expect(drawn.coloured({ left: x - 1, right: x + 1, top: y - 1, bottom: y + 1 })).not.toEqual([]);
  expect(String((await studio.export("CSV")).bytes)).toContain("\r\n0.5,0.25\r\n");
});

/** Decodes every frame with the browser, and gives the colour in the middle of each. */
async function decodedColours(page, bytes, format) {
  const track =
    format === "GIF"
      ? undefined
      : await new Input({ source: new BufferSource(bytes), formats: [MP4, WEBM] }).getPrimaryVideoTrack();
  const chunks = [];
  for await (const { type, data, microsecondTimestamp } of track ? new EncodedPacketSink(track).packets() : []) {
    chunks.push({ type, timestamp: microsecondTimestamp, data: [...data] });
  }
  const { description, ...config } = (await track?.getDecoderConfig()) ?? {};
  const video = { chunks, config, description: description && [...description], gif: track ? undefined : [...bytes] };
  return page.evaluate(async ({ chunks, config, description, gif }) => {
    const colours = [];
    const output = (frame) => {
      const context = new OffscreenCanvas(frame.displayWidth, frame.displayHeight).getContext("2d");
      context.drawImage(frame, 0, 0);
      colours.push([...context.getImageData(frame.displayWidth / 2, frame.displayHeight / 2, 1, 1).data].slice(0, 3));
      frame.close();
    };
    if (gif) {
      const decoder = new ImageDecoder({ type: "image/gif", data: Uint8Array.from(gif) });
      await Promise.all([decoder.tracks.ready, decoder.completed]);
      for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++)
        output((await decoder.decode({ frameIndex })).image);
      return colours;
    }
    const decoder = new VideoDecoder({ output, error: reportError });
    decoder.configure({ ...config, description: description && Uint8Array.from(description) });
    for (const chunk of chunks) decoder.decode(new EncodedVideoChunk({ ...chunk, data: Uint8Array.from(chunk.data) }));
    await decoder.flush();
    return colours;
  }, video);
}

test("videos decode to every frame of the branch, in order", async ({ studio, page }) => {
  const { geo, branch } = sample();
  const times = [0, 1, 2, 3, 4, 5, 6];
  await studio.pick(
    geo,
    branch(times, (_x, _y, _z, t) => t),
  );
  for (const format of ["MP4", "WebM", "GIF"]) {
    const colours = await decodedColours(
      page,
      (await studio.export(format, { Width: 321, Height: 240 })).bytes,
      format,
    );
    expect(colours, format).toHaveLength(times.length);
    for (const t of times) expect(gap(colours[t], viridis(t / 6)), `${format} at ${t}`).toBeLessThan(20);
  }
});

test("a video plays a range back and forth, with blends in proportion to the parameter", async ({ studio, page }) => {
  const { geo, branch } = sample();
  await studio.pick(
    geo,
    branch([0, 1, 4, 5], (_x, _y, _z, t) => t),
  );
  await page.getByLabel("Speed").selectOption("4");
  await studio.click("How to play");
  for (const name of ["In proportion to t", "Blend between frames", "Back and forth"])
    await page.getByLabel(name).check();
  await studio.type("Last frame to play", "3");
  const colours = await decodedColours(page, (await studio.export("WebM", { Width: 320, Height: 240 })).bytes, "WebM");
  // Four steps at eight a second, in which t rises evenly to 4 and falls again.
  expect(colours).toHaveLength(15);
  for (const [index, colour] of colours.entries()) {
    const t = 4 * (1 - Math.abs((2 * index) / 15 - 1));
    expect(gap(colour, viridis(t / 5)), `frame ${index}`).toBeLessThan(20);
  }
});
