import { useEffect } from "react";
import { COMMANDS, type Command } from "../../store/commands.ts";
import { studio } from "../../store/state.ts";

/** Whether the focused element has its own use for a key. */
function isTaken({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog, select, textarea, [contenteditable], input:not([type="range"], [type="checkbox"])'))
    return true;
  if (
    target.closest('input[type="range"], [role="slider"], [role="separator"], [role="tab"]') &&
    /^(Arrow|Home|End)/.test(key)
  )
    return true;
  return key === " " && target.closest('button, summary, input[type="checkbox"]') !== null;
}

function runShortcut(event: KeyboardEvent): void {
  const isChord = event.ctrlKey || event.metaKey;
  if (event.altKey || event.defaultPrevented || (!isChord && isTaken(event))) return;
  const command = Object.values<Command>(COMMANDS).find(({ key }) => key === `${isChord ? "Ctrl+" : ""}${event.key}`);
  if (!command || command.isEnabled?.(studio()) === false) return;
  event.preventDefault();
  command.run();
}

/** A problem lives only in the page, so leaving with unsaved edits asks first. */
function guardEdits(event: BeforeUnloadEvent): void {
  const { problem, setAside } = studio();
  if (setAside.length > 0 || (problem && problem.text !== problem.savedText)) event.preventDefault();
}

export function useShortcuts(): void {
  useEffect(() => {
    addEventListener("keydown", runShortcut);
    addEventListener("beforeunload", guardEdits);
    return () => {
      removeEventListener("keydown", runShortcut);
      removeEventListener("beforeunload", guardEdits);
    };
  }, []);
}
