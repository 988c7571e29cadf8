import { partsOf } from "../../session/files/user-file.ts";
import type { Launch } from "../../session/launch.ts";
import { openLaunch } from "../command-files.ts";
import { notify } from "../notices.ts";
import { runUnlessExpensive } from "../problem.ts";
import { type ProblemState, studio } from "../state.ts";
import { openFileList } from "../viewer-worker.ts";
import { setSaveLocation, setWorkOrigin } from "./autosave.ts";
import type { LoadedWork } from "./recent.ts";
import { restore } from "./restore.ts";
import type { Snapshot } from "./snapshot.ts";

/** A served problem whose file has changed since the snapshot's problem of the same path was opened from it. */
function changedProblem({ problem, setAside }: Snapshot): ProblemState | undefined {
  const served = [studio().problem ?? [], studio().setAside].flat();
  return served.find(({ path, text }) => {
    const earlier = [problem ?? [], setAside].flat().find((each) => each.path === path);
    return earlier && earlier.text !== text && earlier.savedText !== text;
  });
}

async function resumeWithServedFiles(earlier: LoadedWork, served: readonly string[]): Promise<void> {
  const { snapshot } = earlier;
  const open = openFileList.files.flatMap(partsOf).map(({ path }) => path);
  const fresh = new Set([...served, ...open]);
  const isServed = (path: string): boolean => fresh.has(path) || fresh.has(path.replace(/(?<=\.zip)\/.*/is, ""));
  await restore({ ...earlier, snapshot: { ...snapshot, files: snapshot.files.filter(({ path }) => !isServed(path)) } });
  await runUnlessExpensive(snapshot.problem?.seconds);
  setSaveLocation(earlier.saveLocation);
}

/** The command's files are always fetched anew. After a reload the view and the edits stay, if it has the same ones. */
export async function openServed(launch: Launch, earlier: LoadedWork | undefined): Promise<void> {
  const paths = await openLaunch(launch);
  const description = JSON.stringify([launch, paths]);
  if (earlier?.record.launch === description) {
    const changed = changedProblem(earlier.snapshot);
    if (!changed) await resumeWithServedFiles(earlier, paths);
    else if (earlier.record.isEdited) {
      notify({ level: "info", file: changed.path, message: "It has changed on disk. Your edits are in Recent work." });
    }
  }
  setWorkOrigin({ source: "command", launch: description });
}
