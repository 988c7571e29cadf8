// The page that Share saves: one file with the work, its results, and the code to play and solve it.
import "@fontsource-variable/inter";
import "../styles/base.css";
import "../styles/controls.css";
import "../styles/shell.css";
import type { ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { InputError } from "../../core/base/errors.ts";
import { fromBase64 } from "../../core/formats/bytes/base64.ts";
import { listenToSession } from "../../store/items.ts";
import { startPainting } from "../../store/painting.ts";
import { runUnlessExpensive } from "../../store/problem.ts";
import { studio, update, useStudio } from "../../store/state.ts";
import { startRecordingHistory } from "../../store/undo.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { deserializeWork, inflate } from "../../store/work/link.ts";
import { whileOpening } from "../../store/work/opening.ts";
import { restore } from "../../store/work/restore.ts";
import { STANDALONE } from "../../store/work/standalone-parts.ts";
import { useTheme } from "../controls/hooks.ts";
import LicenceDialog from "../shell/LicenceDialog.tsx";
import { Notices } from "../shell/Notices.tsx";
import PictureLayout from "../shell/PictureLayout.tsx";
import ShortcutDialog from "../shell/ShortcutDialog.tsx";
import { listenForShortcuts } from "../shell/shortcuts.ts";

function readDataBlock(id: string): Promise<ArrayBuffer> {
  const bytes = fromBase64(document.getElementById(id)?.textContent ?? "");
  if (!bytes) throw new InputError("This page is damaged: its data are not in base 64.");
  return inflate(bytes);
}

async function open(): Promise<void> {
  const work = deserializeWork(await readDataBlock(STANDALONE.work), "This page");
  await restore(work);
  const { problem } = studio();
  if (!problem) return;
  update({
    problem: { ...problem, params: JSON.parse(new TextDecoder().decode(await readDataBlock(STANDALONE.params))) },
  });
  await viewer.deserializeResults(problem.id, await readDataBlock(STANDALONE.results));
  if (!studio().items.some(({ isResult }) => isResult)) await runUnlessExpensive(work.snapshot.problem?.seconds);
}

function Page(): ReactNode {
  const isOpening = useStudio((state) => state.isOpening);
  const dialog = useStudio((state) => state.dialog);
  useTheme();
  return (
    <>
      {isOpening ? <main className="placeholder muted">Opening…</main> : <PictureLayout />}
      {dialog === "shortcuts" && <ShortcutDialog />}
      {dialog === "licences" && <LicenceDialog />}
      <Notices />
    </>
  );
}

update({ embedding: "sliders" });
listenToSession();
startPainting();
listenForShortcuts();
startRecordingHistory();
void whileOpening(open);
createRoot(document.getElementById("studio") as HTMLElement).render(<Page />);
