import "../styles/layers.css";
import { PanelRightClose, RotateCcw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { OPTION_GROUPS } from "../../core/scene/options/option.ts";
import { DEFAULT_VIEW, OPTIONS } from "../../core/scene/options.ts";
import type { Picture } from "../../core/scene/picture.ts";
import { COMMANDS } from "../../store/commands.ts";
import { type LayerOptions, layerOptionsOf } from "../../store/layer-options.ts";
import { activePane, useStudio, viewOptionsOf } from "../../store/state.ts";
import { setViewFlags } from "../../store/view.ts";
import { IconButton } from "../controls/buttons.tsx";
import { LayerList } from "./LayerList.tsx";
import { OptionControl } from "./OptionControl.tsx";

/** These are folded until one of their options is set. */
const FOLDED_GROUPS: readonly string[] = ["Threshold", "Symmetry"];

function OptionGroup({
  group,
  picture,
  options,
}: {
  group: string;
  picture: Picture;
  options: LayerOptions;
}): ReactNode {
  const { view, offered } = options;
  const names = offered.filter((name) => OPTIONS[name].group === group);
  const isSet = names.some((name) => String(view[name]) !== String(DEFAULT_VIEW[name]));
  const [wasSet, setWasSet] = useState(isSet);
  if (isSet && !wasSet) setWasSet(true);
  if (names.length === 0) return null;
  return (
    <details open={FOLDED_GROUPS.includes(group) ? wasSet : group !== "Figure"}>
      <summary>{picture.plot && group === "Colour" ? "Range" : group}</summary>
      {names.map((name) => (
        <OptionControl key={name} name={name} picture={picture} {...options} />
      ))}
    </details>
  );
}

/** The layers, and a control for each option that applies to the active one. */
export function Inspector(): ReactNode {
  const pane = useStudio(activePane);
  const { picture } = pane;
  const chosen = viewOptionsOf(pane);
  const options = layerOptionsOf(pane);
  return (
    <aside className="inspector" aria-label="View options">
      <header>
        <h2>View</h2>
        <IconButton
          icon={RotateCcw}
          label="Reset the view"
          disabled={Object.keys(chosen).length === 0}
          onClick={() => setViewFlags("")}
        />
        <IconButton icon={PanelRightClose} label="Fold the options" onClick={COMMANDS.inspector.run} />
      </header>
      {picture && <LayerList picture={picture} chosen={chosen} />}
      {picture &&
        options &&
        OPTION_GROUPS.map((group) => <OptionGroup key={group} group={group} picture={picture} options={options} />)}
    </aside>
  );
}
