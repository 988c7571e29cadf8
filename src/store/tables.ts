import { create } from "zustand";
import { baseName } from "../core/formats/paths.ts";
import type { ResultSequence } from "../core/verify/convergence.ts";
import type { IncomingFile } from "../session/files/user-file.ts";
import { resultOrNotify } from "./notices.ts";
import { update } from "./state.ts";
import { viewer } from "./viewer-worker.ts";

export const useTable = create<{ readonly name: string; readonly table?: ResultSequence }>(() => ({ name: "" }));

/** Shows the study of a file that is a table of results, and returns whether it is one, valid or not. */
export async function openAsTable({ path, blob }: IncomingFile): Promise<boolean> {
  const outcome = await viewer.readTable(blob);
  const table = resultOrNotify(outcome, path);
  if (table) {
    useTable.setState({ name: baseName(path), table });
    update({ dialog: "table" });
  }
  return table !== undefined || outcome.fault !== undefined;
}
