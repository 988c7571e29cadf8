import "../styles/layers.css";
import { Blend, CircleStop, Film, Grid3x3, Hourglass, Layers, RotateCw, X } from "lucide-react";
import type { ReactNode } from "react";
import { counted } from "../../core/base/wording.ts";
import type { StarterKind } from "../../core/language/starters.ts";
import type { Item } from "../../session/item.ts";
import { pickFiles, pickFolder } from "../../store/disk.ts";
import { cancelReading, closeItem } from "../../store/items.ts";
import { canAddLayer } from "../../store/layers.ts";
import { openProblem, solveOnMesh } from "../../store/problem.ts";
import { activePane, useStudio } from "../../store/state.ts";
import { showItem } from "../../store/view.ts";
import { IconButton } from "../controls/buttons.tsx";
import { addItemLayer, ItemContents } from "./ItemContents.tsx";

const ICONS = { mesh: Grid3x3, field: Blend, branch: Film };
const STARTERS: Record<StarterKind, string> = {
  diffusion: "Diffusion",
  elasticity: "Elasticity",
  stokes: "Stokes flow",
  modes: "Vibration modes",
};

function detailsOf({ kind, missing, summary, values }: Item): string {
  if (!kind) return "reading…";
  if (missing.length > 0) return `needs ${missing.slice(0, 3).join(", ")}${missing.length > 3 ? ", …" : ""}`;
  return kind === "branch" ? `${counted(values.length, "frame")}, ${summary}` : summary;
}

export function Starters({ item }: { item: Item }): ReactNode {
  return (
    <fieldset className="starters">
      <legend>Solve on this mesh</legend>
      {(Object.entries(STARTERS) as [StarterKind, string][]).map(([kind, label]) => (
        <button key={kind} type="button" onClick={() => void solveOnMesh(item, kind)}>
          {label}
        </button>
      ))}
    </fieldset>
  );
}

function ItemRow({ item, isShown }: { item: Item; isShown: boolean }): ReactNode {
  const { id, name, kind, progress, missing, recipe, isResult } = item;
  const Icon = kind && missing.length === 0 ? ICONS[kind] : Hourglass;
  const canAdd = useStudio(canAddLayer) && !isShown && Icon !== Hourglass && progress === undefined;
  return (
    <li className={isShown ? "item shown" : "item"}>
      <button
        type="button"
        className="item-name"
        aria-current={isShown}
        disabled={!kind}
        title={id.replace(/^file:/, "")}
        onClick={() => showItem(id)}
      >
        <Icon />
        <strong>{name}</strong>
        <span className={missing.length > 0 ? "waiting" : undefined}>{detailsOf(item)}</span>
      </button>
      {canAdd && <IconButton icon={Layers} label={`Add ${name} as a layer`} onClick={() => addItemLayer(item)} />}
      {progress === undefined ? (
        <IconButton icon={X} label={`Close ${name}`} onClick={() => closeItem(id)} />
      ) : (
        <>
          <IconButton icon={CircleStop} label={`Cancel reading ${name}`} onClick={() => cancelReading(id)} />
          <progress aria-label={`Reading ${name}`} value={progress || undefined} />
        </>
      )}
      <ItemContents item={item} />
      {isShown && kind === "mesh" && !isResult && <Starters item={item} />}
      {isShown && recipe && !isResult && (
        <IconButton
          icon={RotateCw}
          label="Run its problem again"
          hasText
          className="again"
          onClick={() => openProblem(`${name.replace(/\..*/, "")}.wf`, recipe)}
        />
      )}
    </li>
  );
}

export function FilesPanel(): ReactNode {
  const items = useStudio((state) => state.items);
  const shown = useStudio((state) => activePane(state).item);
  const groups = {
    "Open files": items.filter(({ isResult }) => !isResult),
    "Results of the problem": items.filter(({ isResult }) => isResult),
  };
  return (
    <div className="files">
      {Object.entries(groups).map(
        ([heading, members]) =>
          members.length > 0 && (
            <section key={heading}>
              <h3>{heading}</h3>
              <ul aria-label={heading}>
                {members.map((item) => (
                  <ItemRow key={item.id} item={item} isShown={item.id === shown} />
                ))}
              </ul>
            </section>
          ),
      )}
      <p className="muted">
        Drop more anywhere, or choose{" "}
        <button type="button" className="link" onClick={pickFiles}>
          files
        </button>{" "}
        or{" "}
        <button type="button" className="link" onClick={pickFolder}>
          a folder
        </button>
        .
      </p>
    </div>
  );
}
