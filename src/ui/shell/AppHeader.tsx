import {
  Download,
  FolderOpen,
  Keyboard,
  LayoutGrid,
  Moon,
  PanelLeft,
  PanelRight,
  Presentation,
  Redo2,
  Search,
  Share2,
  Sun,
  Undo2,
} from "lucide-react";
import type { ReactNode } from "react";
import { openUserFiles } from "../../store/arrival.ts";
import { COMMANDS } from "../../store/commands.ts";
import { FILE_INPUT, FOLDER_INPUT } from "../../store/disk.ts";
import { useStudio } from "../../store/state.ts";
import { CommandButton } from "../controls/buttons.tsx";
import { CommandBar } from "./CommandBar.tsx";

function openPicked(input: HTMLInputElement): void {
  const files = [...(input.files ?? [])];
  // So that picking the same file again opens it again.
  input.value = "";
  void openUserFiles(
    files.map((file) => ({
      path: file.webkitRelativePath || file.name,
      blob: file,
      isExplicit: !file.webkitRelativePath,
    })),
  );
}

function Brand({ isWorking }: { isWorking: boolean }): ReactNode {
  const { label, run } = COMMANDS.home;
  const mark = (
    <>
      <img src="icon.svg" alt="" width={24} height={24} />
      <span>Weakform</span>
    </>
  );
  if (!isWorking) return <span className="brand">{mark}</span>;
  return (
    <button type="button" className="brand quiet" aria-label={`Weakform: ${label}`} title={label} onClick={run}>
      {mark}
    </button>
  );
}

/** What has the class `wide-only` is left out on a phone, where the palette still has it. */
export function AppHeader({ isWorking }: { isWorking: boolean }): ReactNode {
  const theme = useStudio((state) => state.theme);
  return (
    <header className={isWorking ? "header working" : "header"}>
      <div className="header-side">
        <Brand isWorking={isWorking} />
        <CommandButton command={COMMANDS.open} icon={FolderOpen} hasText />
        {isWorking && (
          <span className="wide-only">
            <CommandButton command={COMMANDS.gallery} icon={LayoutGrid} hasText />
          </span>
        )}
        <input id={FILE_INPUT} type="file" multiple hidden onChange={({ target }) => openPicked(target)} />
        <input
          id={FOLDER_INPUT}
          type="file"
          hidden
          onChange={({ target }) => openPicked(target)}
          {...{ webkitdirectory: "" }}
        />
      </div>
      {isWorking && <CommandBar />}
      <div className="header-side">
        {isWorking && (
          <>
            <CommandButton command={COMMANDS.undo} icon={Undo2} />
            <span className="wide-only">
              <CommandButton command={COMMANDS.redo} icon={Redo2} />
              <CommandButton command={COMMANDS.export} icon={Download} hasText />
            </span>
            <CommandButton command={COMMANDS.share} icon={Share2} hasText />
            <CommandButton command={COMMANDS.present} icon={Presentation} hasText />
            <CommandButton command={COMMANDS.sidebar} icon={PanelLeft} />
            <CommandButton command={COMMANDS.inspector} icon={PanelRight} />
          </>
        )}
        <CommandButton command={COMMANDS.palette} icon={Search} />
        <span className="wide-only">
          {!isWorking && <CommandButton command={COMMANDS.shortcuts} icon={Keyboard} />}
          <CommandButton command={COMMANDS.theme} icon={theme === "dark" ? Sun : Moon} />
        </span>
      </div>
    </header>
  );
}
