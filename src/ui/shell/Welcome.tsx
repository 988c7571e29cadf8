import { FileUp } from "lucide-react";
import type { ReactNode } from "react";
import { listed } from "../../core/base/wording.ts";
import { PROGRAMS } from "../../core/formats/format-table.ts";
import { COMMANDS } from "../../store/commands.ts";
import { pickFiles, pickFolder } from "../../store/disk.ts";
import { newProblem } from "../../store/problem.ts";
import { useStudio } from "../../store/state.ts";
import { Gallery } from "./Gallery.tsx";
import { Recent } from "./Recent.tsx";
import { Samples } from "./Samples.tsx";

export function Welcome(): ReactNode {
  const worksOffline = useStudio((state) => state.worksOffline);
  return (
    <main className="welcome">
      <h1>See finite element results. Solve weak forms live.</h1>
      <section className="drop-zone" aria-label="Open files">
        <FileUp />
        <h2>Drop files or a folder anywhere</h2>
        <p>
          Meshes and results of {listed(PROGRAMS, "and")}, zipped or not, and <code>.wf</code> problems. They stay on
          your computer.
        </p>
        <div className="button-row">
          <button type="button" className="primary" onClick={pickFiles}>
            Choose files
          </button>
          <button type="button" onClick={pickFolder}>
            Choose a folder
          </button>
          <button type="button" onClick={newProblem}>
            Write a problem
          </button>
          <button type="button" onClick={COMMANDS.newMesh.run}>
            New mesh
          </button>
        </div>
        <Samples />
      </section>
      <Recent />
      <Gallery />
      <footer className="footnote muted">
        {worksOffline && <p>This browser has a copy of the studio, which works offline.</p>}
        <button type="button" className="quiet" onClick={COMMANDS.licences.run}>
          {COMMANDS.licences.label}
        </button>
      </footer>
    </main>
  );
}
