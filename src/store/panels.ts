import { type State, studio, update } from "./state.ts";

/** On a phone or an upright tablet there is room for one panel only. */
const NARROW = "(width < 900px)";

export function isNarrow(): boolean {
  return matchMedia(NARROW).matches;
}

export function showSidebar(sidebar: State["sidebar"]): void {
  update(({ hasInspector }) => ({ sidebar, hasInspector: hasInspector && !(sidebar && isNarrow()) }));
}

/** A tablet that is turned upright with both panels open would have no room left for the picture. */
export function fitPanelsToWindow(): void {
  matchMedia(NARROW).addEventListener("change", () => showSidebar(studio().sidebar));
}
