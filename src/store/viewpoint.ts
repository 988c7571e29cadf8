import { presentFrame } from "./playback/frames.ts";
import { play } from "./player.ts";
import { setSettings } from "./problem.ts";
import { EMPTY_PANE, type State, studio, update, type Viewpoint } from "./state.ts";

const NO_SETTINGS = {};

export function viewpointOf(state: State): Viewpoint {
  const { activePane, camera, probes, line, isPlaying, problem } = state;
  const frame = presentFrame(state);
  const panes = state.panes.map(({ item, views }) => ({ item, views }));
  return { panes, activePane, camera, probes, line, frame, isPlaying, settings: problem?.settings ?? NO_SETTINGS };
}

/** The problem runs again if the settings are not its present ones. */
export function applyViewpoint({
  panes,
  activePane,
  camera,
  probes,
  line,
  frame,
  isPlaying,
  settings,
}: Viewpoint): void {
  const { panes: present, problem } = studio();
  const withPictures = panes.map(({ item, views }, index) => {
    const pane = present[index] ?? EMPTY_PANE;
    return pane.item === item ? { ...pane, views } : { ...pane, item, views, picture: undefined, fault: undefined };
  });
  if (isPlaying) play();
  update({ panes: withPictures, activePane, camera, probes, line, frame, isPlaying });
  if (problem && JSON.stringify(problem.settings) !== JSON.stringify(settings)) setSettings(settings, true);
}
