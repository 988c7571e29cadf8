import { commandFor } from "../../store/commands.ts";
import { studio } from "../../store/state.ts";
import { shortcutOf } from "../controls/keyboard.ts";

const TEXT_FIELDS = 'textarea, [contenteditable], input:not([type="range"], [type="checkbox"])';
const SLIDERS = 'input[type="range"], [role="slider"], hr, [role="tab"]';
/** The chords that a text field has its own use for. */
const EDITING_CHORD = /\+(z|y|Arrow\w+)$/;

/** Whether the focused element has its own use for a key. */
function isTaken(target: Element, key: string): boolean {
  if (target.closest("dialog")) return true;
  // A clicker must work after a number has been typed.
  if (target.closest("input") && key.startsWith("Page")) return false;
  if (target.closest(`select, ${TEXT_FIELDS}`)) return !/^Ctrl\+|F5$/.test(key) || EDITING_CHORD.test(key);
  if (target.closest(SLIDERS) && /^(Arrow|Home|End)/.test(key)) return true;
  return key === " " && target.closest('button, summary, input[type="checkbox"]') !== null;
}

function runShortcut(event: KeyboardEvent): void {
  const key = shortcutOf(event);
  if (event.defaultPrevented || key === undefined) return;
  const command = event.target instanceof Element && isTaken(event.target, key) ? undefined : commandFor(key, studio());
  if (!command) return;
  event.preventDefault();
  command.run();
}

export function listenForShortcuts(): void {
  addEventListener("keydown", runShortcut);
}
