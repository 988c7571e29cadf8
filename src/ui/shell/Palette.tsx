import { layerOptionsOf } from "../../store/layer-options.ts";
import { canAddLayer } from "../../store/layers.ts";
import { pairingsFor } from "../../store/pairings.ts";
import "../styles/dialogs.css";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { OPTIONS } from "../../core/scene/options.ts";
import { COMMAND_GROUPS, COMMANDS, type Command, canRun } from "../../store/commands.ts";
import { type GallerySection, gallerySections } from "../../store/gallery.ts";
import { showNamedView } from "../../store/named-views.ts";
import { activePane, type State, studio, update } from "../../store/state.ts";
import { setViewOptions } from "../../store/view.ts";
import { chooseExample } from "../../store/work/address.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { useLatest } from "../controls/hooks.ts";
import { Keys } from "../controls/Keys.tsx";
import { isComposing, VERBATIM } from "../controls/keyboard.ts";

type PaletteEntry = Command & { readonly group: string };

/** The switches of the View panel, and what can be added to the picture. */
function viewEntries(state: State): PaletteEntry[] {
  const pane = activePane(state);
  const { view, offered = [] } = layerOptionsOf(pane) ?? {};
  if (!view || !pane.picture) return [];
  const toggles = offered
    .filter((key) => OPTIONS[key].type.kind === "toggle")
    .map((key) => ({
      group: "View",
      label: `${OPTIONS[key].label}: turn ${view[key] ? "off" : "on"}`,
      run: () => setViewOptions({ [key]: !view[key] }),
    }));
  const pairings = canAddLayer(state) ? pairingsFor(pane.picture, state.items) : [];
  return [...toggles, ...pairings.map(({ label, add }) => ({ group: "Add a layer", label, run: add }))];
}

function choicesFor(state: State, gallery: readonly GallerySection[]): PaletteEntry[] {
  const commands = Object.entries(COMMAND_GROUPS).flatMap(([group, members]) =>
    Object.values(members)
      .filter((command) => command !== COMMANDS.palette && canRun(command, state))
      .map((command) => ({ ...command, group })),
  );
  const views = state.namedViews.map((view) => ({
    group: "Named view",
    label: view.name,
    run: () => showNamedView(view),
  }));
  const examples = gallery
    .flatMap(({ entries }) => entries)
    .map((entry) => ({ group: "Example", label: entry.title, run: () => void chooseExample(entry) }));
  return [...commands, ...viewEntries(state), ...views, ...examples];
}

/** Those that have every word typed, and first those whose label begins so. */
function matching(choices: readonly PaletteEntry[], typed: string): PaletteEntry[] {
  const query = typed.trim().toLowerCase();
  const words = query.split(/\s+/);
  const rank = ({ label }: PaletteEntry): number =>
    Number(!label.toLowerCase().startsWith(query)) + Number(!label.toLowerCase().includes(query));
  return choices
    .filter(({ label, group }) => words.every((word) => `${label} ${group}`.toLowerCase().includes(word)))
    .sort((a, b) => rank(a) - rank(b));
}

function run({ run }: PaletteEntry): void {
  update({ dialog: undefined });
  // After the palette has given the focus back.
  setTimeout(run);
}

function scrollIntoView(option: HTMLElement | null): void {
  option?.scrollIntoView({ block: "nearest" });
}

export default function Palette(): ReactNode {
  const [typed, setTyped] = useState("");
  const [chosen, setChosen] = useState(0);
  const gallery = useLatest("gallery", gallerySections) ?? [];
  const choices = matching(choicesFor(studio(), gallery), typed);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (isComposing(event.nativeEvent)) return;
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by && choices.length > 0) setChosen((chosen + by + choices.length) % choices.length);
    else if (event.key === "Enter" && choices[chosen]) run(choices[chosen]);
    else return;
    event.preventDefault();
  };
  return (
    <Dialog title="Find a command">
      <div className="palette">
        <input
          data-autofocus
          role="combobox"
          aria-label="Command"
          aria-expanded={choices.length > 0}
          aria-controls="palette-choices"
          aria-activedescendant={choices[chosen] && `palette-choice-${chosen}`}
          placeholder="A command, an option or an example"
          {...VERBATIM}
          value={typed}
          onChange={({ target }) => {
            setTyped(target.value);
            setChosen(0);
          }}
          onKeyDown={onKeyDown}
        />
        <div id="palette-choices" role="listbox" aria-label="Commands">
          {choices.map((choice, index) => (
            <button
              // biome-ignore lint/suspicious/noArrayIndexKey: two named views may have the same name.
              key={index}
              ref={index === chosen ? scrollIntoView : undefined}
              id={`palette-choice-${index}`}
              type="button"
              role="option"
              tabIndex={-1}
              aria-selected={index === chosen}
              onClick={() => run(choice)}
            >
              <span>{choice.label}</span>
              <span className="muted">{choice.group}</span>
              {choice.key && <Keys shortcut={choice.key} />}
            </button>
          ))}
        </div>
        {choices.length === 0 && <p className="muted">Nothing has these words.</p>}
      </div>
    </Dialog>
  );
}
