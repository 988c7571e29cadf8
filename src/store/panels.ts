// Which panels stand beside the picture, and how wide they are. What the user has chosen wins over the room there is.
import { create } from "zustand";
import { defaultSidebarWidth, hasRoomForInspector, type SidebarTab } from "./panel-sizes.ts";
import { preference, setPreference } from "./preferences.ts";
import { type State, studio, update, useStudio } from "./state.ts";

/** On a phone or an upright tablet there is room for one panel only. */
const NARROW = "(width < 900px)";

interface PanelState {
  readonly windowWidth: number;
  readonly draggedWidths: Readonly<Partial<Record<SidebarTab, number>>>;
}

export const usePanels = create<PanelState>(() => ({ windowWidth: innerWidth, draggedWidths: {} }));

/** Whether the user has opened the inspector or folded it, in a window that is not narrow. */
let wantsInspector: boolean | undefined;
/** The tab whose place the inspector has taken in a narrow window. */
let displacedTab: SidebarTab | undefined;
let isFitting = false;

export function isNarrow(): boolean {
  return matchMedia(NARROW).matches;
}

export function sidebarWidth({ windowWidth, draggedWidths }: PanelState, tab: SidebarTab): number {
  return draggedWidths[tab] ?? defaultSidebarWidth(tab, windowWidth);
}

export function resizeSidebar(tab: SidebarTab, width: number): void {
  usePanels.setState(({ draggedWidths }) => ({ draggedWidths: { ...draggedWidths, [tab]: width } }));
}

export function showSidebar(sidebar: State["sidebar"]): void {
  update({ sidebar });
}

function showsInspector({ sidebar, hasInspector }: State): boolean {
  if (isNarrow()) return hasInspector && !sidebar;
  const panels = usePanels.getState();
  return wantsInspector ?? hasRoomForInspector(panels.windowWidth, sidebar ? sidebarWidth(panels, sidebar) : 0);
}

function fitInspector(): void {
  const hasInspector = showsInspector(studio());
  if (hasInspector === studio().hasInspector) return;
  isFitting = true;
  update({ hasInspector });
  isFitting = false;
}

/** A change of the inspector alone is the user's choice. One that comes with another sidebar is not. */
function followPanels({ sidebar, hasInspector }: State, before: State): void {
  if (isFitting) return;
  if (sidebar !== before.sidebar) {
    displacedTab = hasInspector && !before.hasInspector ? before.sidebar : undefined;
    fitInspector();
  } else if (hasInspector !== before.hasInspector) {
    if (!isNarrow()) {
      wantsInspector = hasInspector;
      setPreference("inspector", hasInspector ? "open" : "folded");
    } else if (!hasInspector && displacedTab) showSidebar(displacedTab);
  }
}

export function fitPanelsToWindow(): void {
  const stored = preference("inspector");
  wantsInspector = stored === undefined ? undefined : stored === "open";
  fitInspector();
  useStudio.subscribe(followPanels);
  usePanels.subscribe(fitInspector);
  addEventListener("resize", () => usePanels.setState({ windowWidth: innerWidth }));
}
