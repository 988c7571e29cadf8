import { type Remote, wrap } from "comlink";
import type { ViewerEvent } from "../worker/protocol.ts";
import type { Viewer } from "../worker/viewer/viewer.ts";
import { notify } from "./notices.ts";

const worker = new Worker(new URL("../worker/viewer.worker.ts", import.meta.url), { type: "module" });
worker.addEventListener("error", () =>
  notify({ level: "error", message: "The part of the studio that reads files has stopped. Reload the page." }),
);

export const viewer: Remote<Viewer> = wrap<Viewer>(worker);

/** Events share the worker's port with the answers to calls, so an answer never overtakes them. */
export function onViewerEvent(listener: (event: ViewerEvent) => void): void {
  worker.addEventListener(
    "message",
    ({ data }: MessageEvent<{ event?: ViewerEvent }>) => data.event && listener(data.event),
  );
}
