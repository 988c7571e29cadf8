import type { ReactNode } from "react";
import { IS_APPLE } from "./keyboard.ts";

const KEY_NAMES: Record<string, string> = {
  " ": "Space",
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  PageUp: "Page Up",
  PageDown: "Page Down",
  Escape: "Esc",
  Ctrl: IS_APPLE ? "⌘" : "Ctrl",
};

/** What is printed on the keys of a command's shortcut. */
function capsOf(key: string): string[] {
  return key.split(/\+(?=.)/).map((part) => KEY_NAMES[part] ?? (part.length === 1 ? part.toUpperCase() : part));
}

export function keyLabel(key: string): string {
  return capsOf(key).join("+");
}

export function Keys({ shortcut }: { shortcut: string }): ReactNode {
  return (
    <span className="keys">
      {capsOf(shortcut).map((cap) => (
        <kbd key={cap}>{cap}</kbd>
      ))}
    </span>
  );
}
