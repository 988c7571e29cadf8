import { FileQuestion, Hourglass, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { formatError } from "../../core/base/errors.ts";
import type { Item } from "../../session/item.ts";
import { COMMANDS } from "../../store/commands.ts";
import { pickFiles } from "../../store/disk.ts";
import { chooseMesh } from "../../store/items.ts";
import { itemOf, type Pane, type State, useStudio, viewOptionsOf } from "../../store/state.ts";
import { setViewFlags } from "../../store/view.ts";

/** The open meshes that have as many nodes as a field has values. Only the user can know which is the right one. */
function CompatibleMeshes({ item: { id, compatibleMeshes = [] } }: { item: Item }): ReactNode {
  return compatibleMeshes.map((mesh) => (
    <button key={mesh.id} type="button" onClick={() => chooseMesh(id, mesh.id)}>
      Use {mesh.name}
    </button>
  ));
}

function Consent({ reason, hasPicture }: { reason: string; hasPicture: boolean }): ReactNode {
  return (
    <div className={hasPicture ? "pane-banner consent" : "pane-message"} role="status">
      <Hourglass />
      {!hasPicture && <h2>Run this problem?</h2>}
      <p>{reason} It may keep this device busy for a while.</p>
      <button type="button" className="primary" onClick={COMMANDS.run.run}>
        Run it
      </button>
    </div>
  );
}

function activityOf({ problem, items, isOpening }: State): string | undefined {
  if (problem?.run?.status === "running") return "Solving…";
  if (items.some(({ kind }) => !kind)) return "Reading…";
  return isOpening ? "Opening…" : undefined;
}

/** Why a pane has no picture, or why the one that it has is not what was asked for. */
export function PaneMessage({ pane }: { pane: Pane }): ReactNode {
  const item = useStudio((state) => itemOf(state, pane));
  const status = useStudio(activityOf);
  const consentReason = useStudio(({ problem }) => problem?.consentReason);
  const failure = useStudio(({ problem }) => problem?.run?.fault);
  const { fault, picture } = pane;
  if (consentReason) return <Consent reason={consentReason} hasPicture={picture !== undefined} />;
  if (fault && item && item.missing.length > 0) {
    return (
      <div className="pane-message" role="status">
        <FileQuestion />
        <h2>Waiting for {item.missing.slice(0, 5).join(", ")}</h2>
        <p>
          {item.name} holds values, but not the mesh that they are on. Drop the mesh anywhere and the field will appear.
          {item.compatibleMeshes?.length ? " If it has been renamed, it may be open already." : ""}
        </p>
        <button type="button" className="primary" onClick={pickFiles}>
          Choose the mesh
        </button>
        <CompatibleMeshes item={item} />
      </div>
    );
  }
  if (fault) {
    const isByChoice = Object.keys(viewOptionsOf(pane)).length > 0;
    return (
      <div className={picture ? "pane-banner" : "pane-message"} role="alert">
        <TriangleAlert />
        <p>
          {formatError(fault)}
          {picture && " The picture is the last good one."}
        </p>
        {item && <CompatibleMeshes item={item} />}
        {isByChoice && (
          <button type="button" onClick={() => setViewFlags("")}>
            Reset the view
          </button>
        )}
      </div>
    );
  }
  if (picture) return null;
  if (pane.item?.startsWith("file:") && !item && !status) {
    return <p className="pane-message muted">{pane.item.slice("file:".length)} is not open. Drop it on the studio.</p>;
  }
  if (failure && !item && !status) return <p className="pane-message muted">{formatError(failure)}</p>;
  return (
    <p className="pane-message muted">
      {item ? "Drawing…" : status || "Nothing to show yet. A problem ends with a line such as: show u"}
    </p>
  );
}
