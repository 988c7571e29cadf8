import { openAsBlob } from "node:fs";
import { InputError } from "../../core/base/errors.ts";
import { Task } from "../../core/base/task.ts";
import { THEMES } from "../../core/figure/colour-maps.ts";
import { svgText } from "../../core/figure/svg.ts";
import { readAll } from "../../core/formats/bytes/source.ts";
import { FITTED_CAMERA } from "../../core/scene/camera.ts";
import type { Notice } from "../../session/events.ts";
import type { IncomingFile } from "../../session/files/user-file.ts";
import { defaultItem, type Item } from "../../session/item.ts";
import { type Launch, layoutSizeOf } from "../../session/launch.ts";
import { replaceFile } from "../output.ts";
import { HeadlessBrowser } from "./headless-browser.ts";
import type { ServedFile, ServedFiles } from "./served-files.ts";
import { StudioServer } from "./server.ts";

type ImageLaunch = Launch & Required<Pick<Launch, "image">>;

async function incomingFileOf({ path, location, bytes }: ServedFile): Promise<IncomingFile> {
  if (!bytes) return { path, blob: await openAsBlob(location as string) };
  return { path, blob: new Blob([(await readAll(bytes, new Task())) as Uint8Array<ArrayBuffer>]) };
}

/** Paths and text need no graphics card, so they are made in this process. It returns nothing for a 3D picture. */
async function drawFlat(
  served: ServedFiles,
  { subject, view = {}, frame = 0, image }: ImageLaunch,
): Promise<Uint8Array | undefined> {
  const { Session } = await import("../../session/session.ts");
  const items = new Map<string, Item>();
  const errors: Notice[] = [];
  const session = new Session((event) => {
    if (event.type === "item") items.set(event.item.id, event.item);
    if (event.type === "notice" && event.notice.level === "error") errors.push(event.notice);
  });
  const files = await Promise.all(served.files.map(incomingFileOf));
  const expanded = await session.files.expandArchives(files);
  await session.files.open(expanded.map((file, serial) => ({ ...file, serial })));
  await session.files.finishReading();
  const item = defaultItem([...items.values()], subject);
  if (errors.length > 0 || !item) throw new InputError(errors[0]?.message ?? "There is nothing to draw.", errors[0]);
  const size = layoutSizeOf(image.pixels);
  const request = { item: item.id, frame, view, camera: FITTED_CAMERA, size, ratio: 4, probes: [] };
  const drawing = await session.pictures.vectorDrawing(request, THEMES.light);
  if (!drawing) return undefined;
  if (image.format === "svg") return new TextEncoder().encode(svgText(drawing, size));
  const { pdfOf } = await import("../../core/figure/pdf.ts");
  return new Uint8Array(await (await pdfOf(drawing, size)).arrayBuffer());
}

async function drawInBrowser(served: ServedFiles, launch: ImageLaunch): Promise<Uint8Array> {
  const server = new StudioServer(served, launch);
  const addresses = await server.listen(0);
  try {
    const browser = new HeadlessBrowser(addresses);
    return await Promise.race([server.figure, browser.failure]).finally(() => browser.close());
  } finally {
    server.close();
  }
}

/** Writes a figure without opening a window. */
export async function writeImage(
  served: ServedFiles,
  launch: ImageLaunch,
  path: string,
  isFlat: boolean,
): Promise<void> {
  await served.pipeEnded;
  const isVector = launch.image.format === "svg" || launch.image.format === "pdf";
  const flat = isFlat && isVector ? await drawFlat(served, launch) : undefined;
  await replaceFile(path, flat ?? (await drawInBrowser(served, launch)));
}
