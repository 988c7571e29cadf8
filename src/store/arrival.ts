// Files that have been asked for or dropped, but are not in the studio yet.
import { create } from "zustand";
import { suffixOf } from "../core/formats/paths.ts";
import type { IncomingFile } from "../session/files/user-file.ts";
import { openFiles } from "./files.ts";

/** The sidebar's tab that they will open. */
export type Arrival = "files" | "problem";

export const useArrivals = create<readonly Arrival[]>(() => []);

/** An empty studio shows the frame of the workspace while `open` runs. */
export async function whileArriving(arrival: Arrival, open: () => Promise<void>): Promise<void> {
  useArrivals.setState((arrivals) => [...arrivals, arrival], true);
  try {
    await open();
  } finally {
    useArrivals.setState((arrivals) => arrivals.toSpliced(arrivals.indexOf(arrival), 1), true);
  }
}

/** Opens what the user has dropped or picked. */
export function openUserFiles(files: readonly IncomingFile[]): Promise<void> {
  const hasProblem = files.some(({ path }) => suffixOf(path) === ".wf");
  return whileArriving(hasProblem ? "problem" : "files", () => openFiles(files));
}
