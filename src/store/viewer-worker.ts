import { type Remote, wrap } from "comlink";
import { memo } from "../core/base/memo.ts";
import type { SessionEvent } from "../session/events.ts";
import type { Viewer } from "../worker/viewer/viewer.ts";
import { notify } from "./notices.ts";
import { startViewerWorker } from "./workers.ts";

const listeners: ((event: SessionEvent) => void)[] = [];

const connection = memo((): Remote<Viewer> => {
  const worker = startViewerWorker();
  worker.addEventListener("error", () =>
    notify({ level: "error", message: "The part of the studio that reads files has stopped. Reload the page." }),
  );
  worker.addEventListener("message", ({ data: { event } }: MessageEvent<{ event?: SessionEvent }>) => {
    if (event) for (const listener of listeners) listener(event);
  });
  return wrap<Viewer>(worker);
});

/** The worker starts with the first call, so the first screen does without it. */
export const viewer = new Proxy({} as Remote<Viewer>, { get: (_, method) => Reflect.get(connection(), method) });

/** Events share the worker's port with the answers to calls, so an answer never overtakes them. */
export function onSessionEvent(listener: (event: SessionEvent) => void): void {
  listeners.push(listener);
}
