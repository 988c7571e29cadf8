import { type Remote, wrap } from "comlink";
import { memo } from "../core/base/memo.ts";
import type { SessionEvent } from "../session/events.ts";
import { OpenFileList } from "../session/files/open-file-list.ts";
import { listenToEvents } from "../worker/events.ts";
import type { ViewerApi } from "../worker/viewer/viewer-api.ts";
import { notify } from "./notices.ts";
import { startViewerWorker } from "./workers.ts";

/** The files that are open in the viewer worker. */
export const openFileList = new OpenFileList();

const listeners: ((event: SessionEvent) => void)[] = [(event) => openFileList.apply(event)];

const connection = memo((): Remote<ViewerApi> => {
  const worker = startViewerWorker();
  worker.addEventListener("error", () =>
    notify({ level: "error", message: "The part of the studio that reads files has stopped. Reload the page." }),
  );
  listenToEvents<SessionEvent>(worker, (event) => {
    for (const listener of listeners) listener(event);
  });
  return wrap<ViewerApi>(worker);
});

/** The worker starts with the first call, so the first screen does without it. */
export const viewer = new Proxy({} as Remote<ViewerApi>, { get: (_, method) => Reflect.get(connection(), method) });

export function onSessionEvent(listener: (event: SessionEvent) => void): void {
  listeners.push(listener);
}
