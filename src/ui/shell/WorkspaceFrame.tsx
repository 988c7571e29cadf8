import type { ReactNode } from "react";
import type { Arrival } from "../../store/arrival.ts";

/** The outline of the workspace, while its code and its files are on their way. `index.html` has a static copy. */
export function WorkspaceFrame({ sidebar }: { sidebar: Arrival | undefined }): ReactNode {
  return (
    <main className="frame" aria-busy>
      {sidebar && <div className={`frame-sidebar for-${sidebar}`} />}
      <div className="frame-stage">
        <p role="status">Opening…</p>
      </div>
    </main>
  );
}
