import { Eye, EyeOff, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { counted, formatCount, listNames } from "../../core/base/wording.ts";
import type { Layer } from "../../core/scene/picture.ts";
import type { Item } from "../../session/item.ts";
import { addLayer, canAddLayer, chosenInLayer, setLayerOptions } from "../../store/layers.ts";
import { choiceOf } from "../../store/pairings.ts";
import { activeItem, activePane, studio, useStudio } from "../../store/state.ts";
import { showItem } from "../../store/view.ts";
import { IconButton } from "../controls/buttons.tsx";

/** A longer list shows so many until it is unfolded, and never more than the limit. */
const FOLDED_COUNT = 8;
const MAX_LISTED = 500;
const ENTITY_NAMES = ["point", "edge", "face", "cell"];
const NO_LAYERS: readonly Layer[] = [];

function FoldedList<Entry>({
  label,
  entries,
  row,
}: {
  label: string;
  entries: readonly Entry[];
  row(entry: Entry): ReactNode;
}): ReactNode {
  const [isUnfolded, setUnfolded] = useState(false);
  const shown = entries.slice(
    0,
    isUnfolded ? MAX_LISTED : entries.length > FOLDED_COUNT + 1 ? FOLDED_COUNT : undefined,
  );
  const rest = formatCount(entries.length - shown.length);
  return (
    entries.length > 0 && (
      <fieldset aria-label={label}>
        {shown.map(row)}
        {shown.length < entries.length && (
          <div>
            <button type="button" className="link" disabled={isUnfolded} onClick={() => setUnfolded(true)}>
              and {rest} more
            </button>
          </div>
        )}
      </fieldset>
    )
  );
}

export function addItemLayer(item: Item, mark?: string): void {
  const state = studio();
  const shown = activeItem(state);
  if (shown) addLayer(choiceOf(item, shown, state.items, mark));
}

function FieldRow({
  item,
  field: { mark, valued },
  layers,
}: {
  item: Item;
  field: Item["fields"][number];
  layers: readonly Layer[];
}): ReactNode {
  const canAdd = useStudio(canAddLayer);
  const isDrawn = layers.some(
    ({ subject, view }) => subject.item === item.id && view.formula === "" && (view.mark || item.marks[0]) === mark,
  );
  const show = (): void => {
    showItem(item.id);
    setLayerOptions(0, { mark, formula: "" });
  };
  return (
    <div>
      <button type="button" className="entry" aria-current={isDrawn} title={`Draw ${mark}`} onClick={show}>
        <span>{mark}</span> <small>{valued?.replace("unsymmetric_", "")}</small>
      </button>
      {canAdd && !isDrawn && (
        <IconButton icon={Plus} label={`Add ${mark} as a layer`} onClick={() => addItemLayer(item, mark)} />
      )}
    </div>
  );
}

/** Hides a domain in the first layer that draws its item, which the others of that item follow. */
function DomainRow({
  domain: { name, dimension, size },
  layer,
  index,
}: {
  domain: Item["domains"][number];
  layer: Layer;
  index: number;
}): ReactNode {
  const chosen = useStudio((state) => chosenInLayer(activePane(state), index)?.hidden);
  const hidden = layer.view.hidden;
  const isHidden = chosen?.includes(name) || hidden.includes(name);
  const isOfCells = layer.subject.domains.some((each) => each.name === name && each.isRegion);
  // A field's picture does not mark edges or points, so hiding them would change nothing.
  const canHide = layer.subject.isMesh || isOfCells || dimension === 2;
  const toggle = (): void =>
    setLayerOptions(index, { hidden: isHidden ? hidden.filter((each) => each !== name) : [...hidden, name] });
  return (
    <div className={isHidden ? "hidden" : undefined}>
      <span className="entry" title={name}>
        <span>{name}</span> <small>{counted(size, isOfCells ? "cell" : ENTITY_NAMES[dimension])}</small>
      </span>
      {canHide && (
        <IconButton
          icon={isHidden ? EyeOff : Eye}
          label={`${isHidden ? "Show" : "Hide"} the domain ${name}`}
          onClick={toggle}
        />
      )}
    </div>
  );
}

/** The fields and the domains of a file or result. */
export function ItemContents({ item }: { item: Item }): ReactNode {
  const picture = useStudio((state) => activePane(state).picture);
  const layers = picture?.layers ?? NO_LAYERS;
  const index = picture?.plot ? -1 : layers.findIndex(({ subject }) => subject.item === item.id && !subject.ordinate);
  const fields = item.fields.filter(({ mark }) => mark !== "");
  if (item.missing.length > 0 || fields.length + item.domains.length === 0) return null;
  return (
    <div className="contents">
      <FoldedList
        label={`Fields of ${item.name}`}
        entries={fields}
        row={(field) => <FieldRow key={field.mark} item={item} field={field} layers={layers} />}
      />
      {index >= 0 ? (
        <FoldedList
          label={`Domains of ${item.name}`}
          entries={item.domains}
          row={(domain) => <DomainRow key={domain.name} domain={domain} layer={layers[index]} index={index} />}
        />
      ) : (
        item.domains.length > 0 && <p className="muted">Domains: {listNames(item.domains.map(({ name }) => name))}</p>
      )}
    </div>
  );
}
