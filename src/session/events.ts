import type { SerializedError } from "../core/base/errors.ts";
import type { UserFile } from "./files/user-file.ts";
import type { Item } from "./item.ts";

/** A message for the user. */
export interface Notice extends SerializedError {
  readonly level: "error" | "warning" | "info";
}

/** How a session reports its changes. */
export type SessionEvent =
  /** An item is new, or has changed. */
  | { readonly type: "item"; readonly item: Item }
  | { readonly type: "closed"; readonly id: string }
  /** A file has been read far enough for a problem to load it. */
  | { readonly type: "fileOpened"; readonly file: UserFile }
  /** The user has chosen a mesh for a name in this file. */
  | { readonly type: "meshChosen"; readonly file: UserFile }
  | { readonly type: "notice"; readonly notice: Notice }
  /** The range of values over a branch has grown, so pictures should be requested again. */
  | { readonly type: "rangesChanged" };
