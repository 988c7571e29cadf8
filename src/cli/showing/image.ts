import { openAsBlob } from "node:fs";
import { InputError } from "../../core/base/errors.ts";
import { Task } from "../../core/base/task.ts";
import { THEMES } from "../../core/figure/colour-maps.ts";
import { svgText } from "../../core/figure/svg.ts";
import { readAll } from "../../core/formats/bytes/source.ts";
import { FITTED } from "../../core/scene/camera.ts";
import { type Launch, layoutSizeOf } from "../../session/launch.ts";
import { type GivenFile, type Item, mostTelling, type Notice } from "../../worker/protocol.ts";
import { replaceFile } from "../output.ts";
import { HiddenBrowser } from "./browser.ts";
import type { ServedFile, ServedFiles } from "./served-files.ts";
import { StudioServer } from "./server.ts";

type Order = Launch & Required<Pick<Launch, "shot">>;

async function givenFileOf({ path, location, bytes }: ServedFile): Promise<GivenFile> {
  if (!bytes) return { path, blob: await openAsBlob(location as string) };
  return { path, blob: new Blob([(await readAll(bytes, new Task())) as Uint8Array<ArrayBuffer>]) };
}

/** Paths and text need no graphics card, so the studio's worker makes them right here, unless the picture is 3D. */
async function drawFlat(
  offer: ServedFiles,
  { subject, view = {}, frame = 0, shot }: Order,
): Promise<Uint8Array | undefined> {
  const { Viewer } = await import("../../worker/viewer/viewer.ts");
  const items = new Map<string, Item>();
  const errors: Notice[] = [];
  const viewer = new Viewer((event) => {
    if (event.type === "item") items.set(event.item.id, event.item);
    if (event.type === "notice" && event.notice.level === "error") errors.push(event.notice);
  });
  const files = await Promise.all(offer.files.map(givenFileOf));
  await viewer.open((await viewer.unpack(files)).map((file, serial) => ({ ...file, serial })));
  await viewer.finishReading();
  const item = mostTelling([...items.values()], subject);
  if (errors.length > 0 || !item) throw new InputError(errors[0]?.message ?? "There is nothing to draw.", errors[0]);
  const size = layoutSizeOf(shot.pixels);
  const request = { item: item.id, frame, view, camera: FITTED, size, ratio: 4, probes: [] };
  const { result, fault } = await viewer.vectorDrawing(request, THEMES.light);
  if (fault) throw new InputError(fault.message, fault);
  if (!result) return undefined;
  if (shot.format === "svg") return new TextEncoder().encode(svgText(result, size));
  const { pdfOf } = await import("../../core/figure/pdf.ts");
  return new Uint8Array(await (await pdfOf(result, size)).arrayBuffer());
}

async function drawInBrowser(offer: ServedFiles, order: Order): Promise<Uint8Array> {
  const server = new StudioServer(offer, order);
  const addresses = await server.listen(0);
  try {
    const browser = new HiddenBrowser(addresses);
    return await Promise.race([server.figure, browser.failure]).finally(() => browser.close());
  } finally {
    server.close();
  }
}

/** Writes a figure without opening a window. */
export async function writeImage(offer: ServedFiles, order: Order, path: string, isFlat: boolean): Promise<void> {
  await offer.whole;
  const isVector = order.shot.format === "svg" || order.shot.format === "pdf";
  const flat = isFlat && isVector ? await drawFlat(offer, order) : undefined;
  await replaceFile(path, flat ?? (await drawInBrowser(offer, order)));
}
