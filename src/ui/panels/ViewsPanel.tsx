import { ArrowDown, ArrowUp, Camera, Plus, Rotate3d, Route, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { COMMANDS } from "../../store/commands.ts";
import { changeNamedView, moveNamedView, nameView, removeNamedView, showNamedView } from "../../store/named-views.ts";
import { allowsCameraMotion } from "../../store/playback/motions.ts";
import { activePane, type NamedView, studio, useStudio } from "../../store/state.ts";
import { viewpointOf } from "../../store/viewpoint.ts";
import { CommandButton, IconButton } from "../controls/buttons.tsx";
import { TextBox } from "../controls/inputs.tsx";

function ViewRow({ view, index, count }: { view: NamedView; index: number; count: number }): ReactNode {
  const { key, name } = view;
  const isShown = useStudio(({ namedView }) => namedView === key);
  const rename = (text: string): boolean => {
    if (text.trim() !== "") changeNamedView(key, { name: text.trim() });
    return true;
  };
  return (
    <li className={isShown ? "shown" : undefined}>
      <button
        type="button"
        className="icon"
        aria-label={`Show ${name}`}
        title={`Show ${name}`}
        aria-current={isShown}
        onClick={() => showNamedView(view)}
      >
        {index + 1}
      </button>
      <TextBox label={`Name of view ${index + 1}`} value={name} onCommit={rename} />
      <IconButton
        icon={Camera}
        label={`Replace ${name} by the present view`}
        onClick={() => changeNamedView(key, viewpointOf(studio()))}
      />
      <IconButton
        icon={ArrowUp}
        label={`Move ${name} up`}
        disabled={index === 0}
        onClick={() => moveNamedView(index, index - 1)}
      />
      <IconButton
        icon={ArrowDown}
        label={`Move ${name} down`}
        disabled={index === count - 1}
        onClick={() => moveNamedView(index, index + 1)}
      />
      <IconButton icon={X} label={`Remove ${name}`} onClick={() => removeNamedView(key)} />
    </li>
  );
}

/** The views that a presentation steps through. */
export function ViewsPanel(): ReactNode {
  const views = useStudio((state) => state.namedViews);
  const hasPicture = useStudio((state) => activePane(state).picture !== undefined);
  const mayTurn = useStudio((state) => allowsCameraMotion(state, "turn"));
  const mayTour = useStudio((state) => allowsCameraMotion(state, "tour"));
  const [name, setName] = useState("");
  return (
    <div className="named-views">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          nameView(name);
          setName("");
        }}
      >
        <input
          aria-label="Name for the present view"
          placeholder="Name the present view"
          autoComplete="off"
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
        <button type="submit" disabled={!hasPicture}>
          <Plus /> Add
        </button>
      </form>
      <ul aria-label="Named views">
        {views.map((view, index) => (
          <ViewRow key={view.key} view={view} index={index} count={views.length} />
        ))}
      </ul>
      {(mayTurn || mayTour) && (
        <div className="button-row">
          {mayTour && <CommandButton command={COMMANDS.tour} icon={Route} hasText />}
          {mayTurn && <CommandButton command={COMMANDS.turn} icon={Rotate3d} hasText />}
        </div>
      )}
      <p className="muted">
        A view holds the options, the camera, the frame and the sliders. In a presentation, a clicker or Page Down steps
        through them. They go with links and project files.
      </p>
    </div>
  );
}
