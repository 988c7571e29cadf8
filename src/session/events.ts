import type { SerializedError } from "../core/base/errors.ts";
import type { Item } from "./item.ts";

export interface Notice extends SerializedError {
  readonly level: "error" | "warning" | "info";
}

export type SessionEvent =
  | { readonly type: "item"; readonly item: Item }
  | { readonly type: "closed"; readonly id: string }
  | { readonly type: "notice"; readonly notice: Notice }
  /** A range that spans a branch has grown, so pictures should be asked for again. */
  | { readonly type: "ranges" };
