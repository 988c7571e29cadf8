import { Download, FolderOpen, LayoutGrid, Moon, PanelLeft, PanelRight, Sun } from "lucide-react";
import type { ReactNode } from "react";
import { COMMANDS } from "../../store/commands.ts";
import { useStudio } from "../../store/state.ts";
import { CommandButton } from "../controls/buttons.tsx";
import { CommandBar } from "./CommandBar.tsx";
import { FILE_INPUT, FOLDER_INPUT, openPicked, pickFiles } from "./pickers.ts";

export function Header({ isWorking }: { isWorking: boolean }): ReactNode {
  const theme = useStudio((state) => state.theme);
  return (
    <header className="header">
      <div className="header-side">
        <span className="brand">
          <img src="icon.svg" alt="" width={24} height={24} />
          <span>Weakform</span>
        </span>
        <button type="button" className="quiet" aria-label="Open" onClick={pickFiles}>
          <FolderOpen />
          <span>Open</span>
        </button>
        {isWorking && <CommandButton command={COMMANDS.gallery} icon={LayoutGrid} hasText />}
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
            <CommandButton command={COMMANDS.export} icon={Download} hasText />
            <CommandButton command={COMMANDS.sidebar} icon={PanelLeft} />
            <CommandButton command={COMMANDS.inspector} icon={PanelRight} />
          </>
        )}
        <CommandButton command={COMMANDS.theme} icon={theme === "dark" ? Sun : Moon} />
      </div>
    </header>
  );
}
