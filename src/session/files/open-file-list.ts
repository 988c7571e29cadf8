import type { SessionEvent } from "../events.ts";
import { fileId, type UserFile } from "./user-file.ts";

/** A copy of a session's list of open files, maintained from its events, so that another thread need not ask for it. */
export class OpenFileList {
  private readonly byId = new Map<string, UserFile>();

  /** In the order in which they were opened, which decides between files of the same name. */
  get files(): UserFile[] {
    return [...this.byId.values()];
  }

  apply(event: SessionEvent): void {
    if (event.type === "closed") this.byId.delete(event.id);
    if (event.type === "fileOpened") this.byId.delete(fileId(event.file));
    if (event.type === "fileOpened" || event.type === "meshChosen") this.byId.set(fileId(event.file), event.file);
  }
}
