import { RotateCcw } from "lucide-react";
import type { ReactNode } from "react";
import { chosenView, effectiveView, isOffered, OPTION_KEYS, OPTIONS } from "../../core/scene/options.ts";
import type { Picture } from "../../core/scene/picture.ts";
import type { View } from "../../core/scene/view.ts";
import { activePane, useStudio, viewOptionsOf } from "../../store/state.ts";
import { setViewFlags } from "../../store/view.ts";
import { IconButton } from "../controls/buttons.tsx";
import { OptionControl } from "./OptionControl.tsx";

const GROUPS = ["Field", "Shape", "Cut", "Colour", "Isolines", "Mesh", "Figure"] as const;

function Groups({ picture, chosen }: { picture: Picture; chosen: Partial<View> }): ReactNode {
  const { subject } = picture;
  const effective = effectiveView(subject, chosen);
  const view = chosenView(subject, chosen);
  return GROUPS.map((group) => {
    const names = OPTION_KEYS.filter((name) => OPTIONS[name].group === group && isOffered(name, subject, effective));
    const isOpen = group !== "Figure";
    return (
      names.length > 0 && (
        <details key={group} open={isOpen}>
          <summary>{picture.plot && group === "Colour" ? "Range" : group}</summary>
          {names.map((name) => (
            <OptionControl key={name} name={name} view={view} picture={picture} />
          ))}
        </details>
      )
    );
  });
}

/** A control for each option that applies to what is shown. */
export function Inspector(): ReactNode {
  const picture = useStudio((state) => activePane(state).picture);
  const chosen = useStudio((state) => viewOptionsOf(activePane(state)));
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
      </header>
      {picture && <Groups picture={picture} chosen={chosen} />}
    </aside>
  );
}
