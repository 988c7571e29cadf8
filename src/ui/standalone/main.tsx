// The page that Share saves: one file with the work, its results, and the code to play and solve it.
import "@fontsource-variable/inter";
import "../styles/base.css";
import "../styles/controls.css";
import "../styles/shell.css";
import type { ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { startListening } from "../../store/files.ts";
import { startRecordingHistory } from "../../store/history.ts";
import { startPainting } from "../../store/painting.ts";
import { studio, update, useStudio } from "../../store/state.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { runWithCare } from "../../store/work/consent.ts";
import { fromBase64, inflated, unpacked } from "../../store/work/link.ts";
import { restore } from "../../store/work/restore.ts";
import { whileOpening } from "../../store/work/session.ts";
import { STANDALONE } from "../../store/work/standalone-parts.ts";
import { useTheme } from "../controls/hooks.ts";
import LicenceSheet from "../shell/LicenceSheet.tsx";
import { Notices } from "../shell/Notices.tsx";
import ShortcutSheet from "../shell/ShortcutSheet.tsx";
import Showcase from "../shell/Showcase.tsx";
import { listenForShortcuts } from "../shell/shortcuts.ts";

function block(id: string): Promise<ArrayBuffer> {
  return inflated(fromBase64(document.getElementById(id)?.textContent ?? ""));
}

async function open(): Promise<void> {
  const work = unpacked(await block(STANDALONE.work), "This page");
  await restore(work);
  const { problem } = studio();
  if (!problem) return;
  update({ problem: { ...problem, params: JSON.parse(new TextDecoder().decode(await block(STANDALONE.params))) } });
  await viewer.thaw(problem.id, await block(STANDALONE.results));
  if (!studio().items.some(({ isResult }) => isResult)) await runWithCare(work.snapshot.problem?.seconds);
}

function Page(): ReactNode {
  const isOpening = useStudio((state) => state.isOpening);
  const dialog = useStudio((state) => state.dialog);
  useTheme();
  return (
    <>
      {isOpening ? <main className="interlude muted">Opening…</main> : <Showcase />}
      {dialog === "shortcuts" && <ShortcutSheet />}
      {dialog === "licences" && <LicenceSheet />}
      <Notices />
    </>
  );
}

update({ embedding: "sliders" });
startListening();
startPainting();
listenForShortcuts();
startRecordingHistory();
void whileOpening(open);
createRoot(document.getElementById("studio") as HTMLElement).render(<Page />);
