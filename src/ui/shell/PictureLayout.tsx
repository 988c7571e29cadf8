import "../styles/workspace.css";
import "../styles/picture-layout.css";
import { ChevronLeft, ChevronRight, ExternalLink, Info, Maximize2, Minimize2, Scan } from "lucide-react";
import type { PointerEvent, ReactNode } from "react";
import { formatError } from "../../core/base/errors.ts";
import { COMMANDS } from "../../store/commands.ts";
import { namedViewIndex } from "../../store/named-views.ts";
import { titleOf } from "../../store/problem.ts";
import { activeItem, update, useStudio } from "../../store/state.ts";
import { CommandButton } from "../controls/buttons.tsx";
import { Player } from "../panels/Player.tsx";
import { Panes } from "../picture/Panes.tsx";
import { Params } from "../problem/Params.tsx";

function ViewStepper(): ReactNode {
  const count = useStudio(({ namedViews }) => namedViews.length);
  const index = useStudio(namedViewIndex);
  if (count === 0) return null;
  return (
    <>
      <CommandButton command={COMMANDS.previousView} icon={ChevronLeft} disabled={index <= 0} />
      <output aria-label="Present view">{`${index < 0 ? "–" : index + 1} / ${count}`}</output>
      <CommandButton command={COMMANDS.nextView} icon={ChevronRight} disabled={index === count - 1} />
    </>
  );
}

function Caption({ studioAddress }: { studioAddress?: string }): ReactNode {
  const title = useStudio((state) => (state.problem ? titleOf(state.problem) : activeItem(state)?.name));
  const viewName = useStudio((state) => state.namedViews[namedViewIndex(state)]?.name);
  const isRunning = useStudio(({ problem }) => problem?.run?.status === "running");
  const isPresenting = useStudio((state) => state.isPresenting);
  return (
    <header className="caption" aria-busy={isRunning}>
      <h1>{viewName ?? title}</h1>
      {isRunning && <span className="solving muted">Solving…</span>}
      <ViewStepper />
      <CommandButton command={COMMANDS.fit} icon={Scan} />
      {isPresenting ? (
        <CommandButton command={COMMANDS.stopPresenting} icon={Minimize2} />
      ) : (
        <CommandButton command={COMMANDS.present} icon={Maximize2} />
      )}
      {!studioAddress && !isPresenting && <CommandButton command={COMMANDS.licences} icon={Info} />}
      {studioAddress && !isPresenting && (
        <a href={studioAddress} target="_blank" rel="noreferrer" aria-label="Open in Weakform" title="Open in Weakform">
          <ExternalLink />
        </a>
      )}
    </header>
  );
}

function Sliders(): ReactNode {
  const problem = useStudio((state) => state.problem);
  const fault = problem?.run?.fault;
  return (
    <>
      {fault && (
        <p className="failure" role="alert">
          {formatError(fault)}
        </p>
      )}
      {problem && <Params problem={problem} />}
    </>
  );
}

/** A control that kept the focus after the mouse had used it would take the clicker's keys. */
function releaseFocus({ type, target }: Pick<PointerEvent, "type" | "target">): void {
  const isDone = type === "change" ? "select" : 'button, input[type="range"]';
  (target as Element).closest<HTMLElement>(isDone)?.blur();
}

/** The picture with its player and sliders, and no panels: for a presentation, a frame, or a page by itself. */
export default function PictureLayout({ studioAddress }: { studioAddress?: string }): ReactNode {
  const isPresenting = useStudio((state) => state.isPresenting);
  const isBlanked = useStudio((state) => state.isBlanked);
  const hasSliders = useStudio(({ embedding }) => embedding !== "picture");
  const release = isPresenting ? releaseFocus : undefined;
  return (
    <main
      className={isPresenting ? "picture-layout presenting" : "picture-layout"}
      onPointerUp={release}
      onChange={release}
    >
      <Caption studioAddress={studioAddress} />
      <Panes />
      {hasSliders && <Sliders />}
      <Player />
      {isBlanked && (
        <button
          type="button"
          className="blank"
          aria-label="Show the picture again"
          onClick={() => update({ isBlanked: false })}
        />
      )}
    </main>
  );
}
