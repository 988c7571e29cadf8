import type { Launch } from "../../session/launch.ts";
import { partsOf } from "../../worker/protocol.ts";
import { openLaunch } from "../hosted.ts";
import { notify } from "../notices.ts";
import { type ProblemState, studio } from "../state.ts";
import { viewer } from "../viewer-worker.ts";
import { keepAs, keepOrigin } from "./autosave.ts";
import { runWithCare } from "./consent.ts";
import type { Recalled } from "./recent.ts";
import { restore } from "./restore.ts";
import type { Snapshot } from "./snapshot.ts";

/** A problem that has just been served, and is not the one from which the snapshot's namesake began. */
function changedProblem({ problem, setAside }: Snapshot): ProblemState | undefined {
  const served = [studio().problem ?? [], studio().setAside].flat();
  return served.find(({ path, text }) => {
    const earlier = [problem ?? [], setAside].flat().find((each) => each.path === path);
    return earlier && earlier.text !== text && earlier.savedText !== text;
  });
}

async function goOnFrom(earlier: Recalled, served: readonly string[]): Promise<void> {
  const { snapshot } = earlier;
  const open = (await viewer.openFiles()).flatMap(partsOf).map(({ path }) => path);
  const fresh = new Set([...served, ...open]);
  const isServed = (path: string): boolean => fresh.has(path) || fresh.has(path.replace(/(?<=\.zip)\/.*/is, ""));
  await restore({ ...earlier, snapshot: { ...snapshot, files: snapshot.files.filter(({ path }) => !isServed(path)) } });
  await runWithCare(snapshot.problem?.seconds);
  keepAs(earlier.place);
}

/** The command's files are always fetched anew. After a reload the view and the edits stay, if it has the same ones. */
export async function openServed(launch: Launch, earlier: Recalled | undefined): Promise<void> {
  const paths = await openLaunch(launch);
  const description = JSON.stringify([launch, paths]);
  if (earlier?.kept.launch === description) {
    const changed = changedProblem(earlier.snapshot);
    if (!changed) await goOnFrom(earlier, paths);
    else if (earlier.kept.isEdited) {
      notify({ level: "info", file: changed.path, message: "It has changed on disk. Your edits are in Recent work." });
    }
  }
  keepOrigin({ source: "command", launch: description });
}
