import { commandFor } from "../../store/commands.ts";
import { studio } from "../../store/state.ts";

const TEXT_FIELDS = 'textarea, [contenteditable], input:not([type="range"], [type="checkbox"])';
const SLIDERS = 'input[type="range"], [role="slider"], hr, [role="tab"]';
/** The chords that a text field has its own use for. */
const EDITING_CHORD = /\+(z|y|Arrow\w+)$/;

/** As a command names it. Shift is not named where it only serves to type a sign, such as "?". */
function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const isChord = ctrlKey || metaKey;
  const isSign = key.length === 1 && !(isChord && /[a-z]/i.test(key));
  return `${isChord ? "Ctrl+" : ""}${shiftKey && !isSign ? "Shift+" : ""}${key.length === 1 ? key.toLowerCase() : key}`;
}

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
  // AltGr, which types "[" on many keyboards, comes as Ctrl with Alt on Windows.
  const isTyped = event.getModifierState?.("AltGraph");
  if (event.defaultPrevented || event.key === undefined || (event.altKey && !isTyped)) return;
  const key = isTyped ? event.key : nameOf(event);
  const command = event.target instanceof Element && isTaken(event.target, key) ? undefined : commandFor(key, studio());
  if (!command) return;
  event.preventDefault();
  command.run();
}

export function listenForShortcuts(): void {
  addEventListener("keydown", runShortcut);
}
