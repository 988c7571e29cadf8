import { showNamedView } from "./named-views.ts";
import { studio, update } from "./state.ts";

function onFullscreenChange(): void {
  if (!document.fullscreenElement) stopPresenting();
}

/** It begins with the first named view. Where full screen is refused, as on an iPhone, it fills the window. */
export function startPresenting(): void {
  const [first] = studio().namedViews;
  if (first) showNamedView(first);
  update({ isPresenting: true, dialog: undefined, tool: undefined });
  document.addEventListener("fullscreenchange", onFullscreenChange);
  document.documentElement.requestFullscreen?.().catch(() => {});
}

export function stopPresenting(): void {
  update({ isPresenting: false, isBlanked: false });
  document.removeEventListener("fullscreenchange", onFullscreenChange);
  if (document.fullscreenElement) void document.exitFullscreen();
}
