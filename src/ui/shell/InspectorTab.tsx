import { SlidersHorizontal } from "lucide-react";
import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { COMMANDS } from "../../store/commands.ts";

/** The tab goes away, so the keyboard's focus moves on to what it has opened. */
function unfold(): void {
  flushSync(COMMANDS.inspector.run);
  document.querySelector<HTMLElement>(".inspector :is(summary, button:enabled)")?.focus();
}

/** What is left of the inspector while it is folded. */
export function InspectorTab(): ReactNode {
  return (
    <button type="button" className="inspector-tab" onClick={unfold}>
      <SlidersHorizontal />
      <span>Layers and options</span>
    </button>
  );
}
