import { ArrowUp, Eye, EyeOff, Plus, X } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import { flushSync } from "react-dom";
import { hasThreshold, isSliced } from "../../core/scene/options/conditions.ts";
import { chosenView } from "../../core/scene/options.ts";
import type { Layer, Picture } from "../../core/scene/picture.ts";
import type { View } from "../../core/scene/view.ts";
import {
  activateLayer,
  activeLayerOf,
  canAddLayer,
  laterLayersOf,
  moveLayerBack,
  removeLayer,
  setLayerOptions,
} from "../../store/layers.ts";
import { pairingsFor } from "../../store/pairings.ts";
import { activePane, useStudio } from "../../store/state.ts";
import { IconButton } from "../controls/buttons.tsx";
import { MenuButton } from "../controls/MenuButton.tsx";

/** How a layer is drawn, in a word. */
function mannerOf({ view, subject }: Layer): string | undefined {
  const manners: [boolean, string][] = [
    [view.streamlines, "streamlines"],
    [view.lic, "texture"],
    [view.velocity, "arrows"],
    [view.glyphs, "principal axes"],
    [view.iso && subject.mapDimension === 3, "isosurface"],
    [isSliced(view), "slice"],
    [hasThreshold(view), "threshold"],
    [view.volume, "volume"],
    [!view.fill, subject.valued ? "isolines" : "edges"],
  ];
  return manners.find(([holds]) => holds)?.[1];
}

/** A layer that could not be drawn has only what was chosen for it. */
function titleOf(layer: Layer | undefined, chosen: Partial<View>, picture: Picture): { name: string; detail: string } {
  if (!layer) return { name: chosen.formula || chosen.mark || chosen.file || "…", detail: "" };
  const { view, subject, quantity } = layer;
  const [file] = subject.files;
  const isOfOtherFile = subject.item !== picture.subject.item && subject.item.startsWith("file:");
  const name = view.formula || view.mark || quantity || file;
  const details = [mannerOf(layer), view.domain, isOfOtherFile && name !== file && file];
  return { name, detail: details.filter(Boolean).join(", ") };
}

/** The button goes with its layer, so a keyboard's focus moves to the active layer, or else to the menu. */
function removeKeepingFocus({ currentTarget, detail }: MouseEvent, index: number): void {
  const section = currentTarget.closest("section");
  flushSync(() => removeLayer(index));
  const isByKey = detail === 0;
  if (isByKey) section?.querySelector<HTMLElement>(".active .layer-name, [aria-haspopup]")?.focus();
}

function LayerRow({ picture, index, chosen }: { picture: Picture; index: number; chosen: Partial<View> }): ReactNode {
  const isActive = useStudio((state) => activeLayerOf(activePane(state)) === index);
  const layer: Layer | undefined = picture.layers[index];
  const { name, detail } = titleOf(layer, chosen, picture);
  const isVisible = chosen.visible ?? layer?.view.visible ?? true;
  const number = index + 1;
  return (
    <li className={isActive ? "active" : undefined}>
      <button
        type="button"
        className="layer-name"
        aria-current={isActive}
        aria-label={`Layer ${number}: ${name} ${detail}`.trim()}
        onClick={() => activateLayer(index)}
      >
        <strong>{name}</strong> <span>{detail}</span>
      </button>
      {isActive && index > 1 && (
        <IconButton icon={ArrowUp} label={`Move layer ${number} up`} onClick={() => moveLayerBack(index)} />
      )}
      {index > 0 && (
        <IconButton icon={X} label={`Remove layer ${number}`} onClick={(event) => removeKeepingFocus(event, index)} />
      )}
      {!(picture.plot && index === 0 && isVisible) && (
        <IconButton
          icon={isVisible ? Eye : EyeOff}
          label={`${isVisible ? "Hide" : "Show"} layer ${number}`}
          onClick={() => setLayerOptions(index, { visible: !isVisible })}
        />
      )}
    </li>
  );
}

/** The picture's layers, if it has several or a hidden one, and what can be added to it. */
export function LayerList({ picture, chosen }: { picture: Picture; chosen: Partial<View> }): ReactNode {
  const later = useStudio((state) => laterLayersOf(activePane(state)));
  const items = useStudio((state) => state.items);
  const hasRoom = useStudio(canAddLayer);
  const pairings = hasRoom ? pairingsFor(picture, items) : [];
  const isFirstVisible = chosenView(picture.subject, chosen).visible;
  return (
    <section className="layers" aria-label="Layers">
      {(later.length > 0 || !isFirstVisible) && (
        <ul>
          {[chosen, ...later].map((own, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a layer is known by its place.
            <LayerRow key={index} picture={picture} index={index} chosen={own} />
          ))}
        </ul>
      )}
      {pairings.length > 0 && (
        <div className="pairings">
          {pairings
            .filter(({ isCommon }) => isCommon)
            .map(({ label, add }) => (
              <button key={label} type="button" title={label} onClick={add}>
                {label}
              </button>
            ))}
          <MenuButton
            icon={Plus}
            label="Add a layer"
            actions={pairings.map(({ label, add }) => ({ label, run: add }))}
          />
        </div>
      )}
    </section>
  );
}
