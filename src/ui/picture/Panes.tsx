import type { ReactNode } from "react";
import { useStudio } from "../../store/state.ts";
import { PaneView } from "./PaneView.tsx";

export function Panes({ hasTools = false }: { hasTools?: boolean }): ReactNode {
  const isSplit = useStudio(({ panes }) => panes.length > 1);
  return (
    <div className="panes">
      <PaneView index={0} hasTools={hasTools} />
      {isSplit && <PaneView index={1} hasTools={hasTools} />}
    </div>
  );
}
