import { expose } from "comlink";
import { Session } from "../../session/session.ts";
import { postEvent } from "../events.ts";
import { removeStaleSpillFiles, SpillFile } from "./spill-file.ts";
import { ViewerApi } from "./viewer-api.ts";

export function startViewer(): void {
  expose(new ViewerApi(new Session(postEvent, SpillFile.create)));
  // Without storage there is nothing to remove.
  removeStaleSpillFiles().catch(() => {});
}
