import type { Pixel } from "../core/figure/shapes.ts";
import type { Picture } from "../core/scene/picture.ts";
import type { CameraMotion } from "../core/scene/playback/settings.ts";
import { BASIS_ITEM } from "../session/basis-facts.ts";
import { setAnimationPaused, toggleAnimation } from "./animation.ts";
import { AXIS_VIEWS } from "./camera-commands.ts";
import { pickFiles, pickFolder } from "./disk.ts";
import { nameView, stepNamedView } from "./named-views.ts";
import { openTopic } from "./open-topic.ts";
import { isNarrow, showSidebar } from "./panels.ts";
import { lastFrame, playedBranch } from "./playback/frames.ts";
import {
  allowsCameraMotion,
  cameraMotionOf,
  hasAnimatedPicture,
  hasCameraMotion,
  timelineOf,
} from "./playback/motions.ts";
import { pause, play, seek, setCameraMotion, step } from "./player.ts";
import { toggleTheme } from "./preferences.ts";
import { startPresenting, stopPresenting } from "./presenting.ts";
import { newProblem, requestRun, requestStop, saveProblem } from "./problem.ts";
import { activePane, hasPanels, isWorking, type State, studio, update } from "./state.ts";
import { LESSONS, type Topic } from "./teaching.ts";
import { canStepHistory, stepHistory } from "./undo.ts";
import { fit, nudge, toggleComparison, toggleTool, zoomBy } from "./view.ts";
import { closeWork } from "./work/opening.ts";

/** One thing that the user can do. Buttons, shortcuts, the palette and the list of shortcuts are all made from it. */
export interface Command {
  readonly label: string;
  /** As `KeyboardEvent.key` has it, letters in lower case, after "Ctrl+" and "Shift+" if those must be held. */
  readonly key?: string;
  readonly otherKeys?: readonly string[];
  isEnabled?(state: State): boolean;
  isOn?(state: State): boolean;
  run(): void;
}

export const FLAGS_INPUT = "flags-input";
const NUDGE_PIXELS = 25;
const ZOOM_STEP = 1.25;

const hasPicture = (state: State): boolean => activePane(state).picture !== undefined;
const hasField = (state: State): boolean =>
  activePane(state).picture?.layers.some(({ subject }) => subject.valued) === true;
const hasFrames = (state: State): boolean => playedBranch(state) !== undefined;
const hasProblem = ({ problem }: State): boolean => problem !== undefined;
const hasNamedViews = ({ namedViews }: State): boolean => namedViews.length > 0;
const isPresenting = (state: State): boolean => state.isPresenting;

const canDrawLine = (picture?: Picture): boolean => !picture?.plot && !picture?.subject.ordinate;

const hasWorkspace = (state: State): boolean => hasPanels(state) && isWorking(state);

function dialogOpener(dialog: State["dialog"]): () => void {
  return () => update({ dialog });
}

function nudgeCommand(side: "Left" | "Right" | "Up" | "Down", [x, y]: Pixel, isPan: boolean): Command {
  return {
    label: `${isPan ? "Move" : "Turn or move"} ${side.toLowerCase()}`,
    key: `${isPan ? "Ctrl+" : ""}Shift+Arrow${side}`,
    isEnabled: hasPicture,
    run: () => nudge([NUDGE_PIXELS * x, NUDGE_PIXELS * y], isPan),
  };
}

const STUDIO = {
  open: { label: "Open", key: "Ctrl+o", isEnabled: hasPanels, run: pickFiles },
  openFolder: { label: "Open a folder", isEnabled: hasPanels, run: pickFolder },
  gallery: { label: "Gallery", key: "g", isEnabled: hasPanels, run: dialogOpener("gallery") },
  newMesh: { label: "New mesh", isEnabled: hasPanels, run: dialogOpener("mesh") },
  export: {
    label: "Export",
    key: "e",
    isEnabled: (state) => hasPanels(state) && hasPicture(state),
    run: dialogOpener("export"),
  },
  share: {
    label: "Share",
    key: "s",
    isEnabled: (state) => hasWorkspace(state) && activePane(state).item !== BASIS_ITEM,
    run: dialogOpener("share"),
  },
  home: { label: "Back to the first screen", isEnabled: hasWorkspace, run: () => void closeWork() },
  palette: { label: "Find a command", key: "Ctrl+k", isEnabled: hasPanels, run: dialogOpener("palette") },
  shortcuts: { label: "Keyboard shortcuts", key: "?", run: dialogOpener("shortcuts") },
  licences: { label: "Licences", run: dialogOpener("licences") },
  theme: { label: "Switch between light and dark", run: toggleTheme },
  sidebar: {
    label: "Files and problem",
    key: "[",
    isEnabled: hasWorkspace,
    isOn: ({ sidebar }) => sidebar !== undefined,
    run: () => showSidebar(studio().sidebar ? undefined : studio().problem ? "problem" : "files"),
  },
  inspector: {
    label: "View options",
    key: "]",
    isEnabled: hasWorkspace,
    isOn: ({ hasInspector }) => hasInspector,
    run: () =>
      update(({ hasInspector, sidebar }) => ({
        hasInspector: !hasInspector,
        sidebar: !hasInspector && isNarrow() ? undefined : sidebar,
      })),
  },
} satisfies Record<string, Command>;

const PICTURE = {
  undo: {
    label: "Undo a change of view",
    key: "Ctrl+z",
    isEnabled: (state) => canStepHistory(state, "past"),
    run: () => stepHistory("past"),
  },
  redo: {
    label: "Redo a change of view",
    key: "Ctrl+Shift+z",
    otherKeys: ["Ctrl+y"],
    isEnabled: (state) => canStepHistory(state, "future"),
    run: () => stepHistory("future"),
  },
  flags: {
    label: "Type view flags",
    key: "/",
    isEnabled: (state) => hasPanels(state) && hasPicture(state),
    run: () => document.getElementById(FLAGS_INPUT)?.focus(),
  },
  probe: {
    label: "Pin probes",
    key: "p",
    isEnabled: (state) => hasPanels(state) && hasField(state),
    isOn: ({ tool }) => tool === "probe",
    run: () => toggleTool("probe"),
  },
  line: {
    label: "Plot along a line",
    key: "l",
    isEnabled: (state) => hasPanels(state) && hasField(state) && canDrawLine(activePane(state).picture),
    isOn: ({ tool }) => tool === "line",
    run: () => toggleTool("line"),
  },
  deselectTool: {
    label: "Put the tool down",
    key: "Escape",
    isEnabled: ({ tool }) => tool !== undefined,
    run: () => update({ tool: undefined }),
  },
  compare: {
    label: "Two views side by side",
    key: "2",
    isEnabled: (state) => hasPanels(state) && (hasPicture(state) || state.panes.length > 1),
    isOn: ({ panes }) => panes.length > 1,
    run: toggleComparison,
  },
} satisfies Record<string, Command>;

const CAMERA = {
  fit: { label: "Fit", key: "f", isEnabled: hasPicture, run: fit },
  zoomIn: { label: "Zoom in", key: "+", otherKeys: ["="], isEnabled: hasPicture, run: () => zoomBy(ZOOM_STEP) },
  zoomOut: { label: "Zoom out", key: "-", isEnabled: hasPicture, run: () => zoomBy(1 / ZOOM_STEP) },
  turnLeft: nudgeCommand("Left", [-1, 0], false),
  turnRight: nudgeCommand("Right", [1, 0], false),
  turnUp: nudgeCommand("Up", [0, -1], false),
  turnDown: nudgeCommand("Down", [0, 1], false),
  moveLeft: nudgeCommand("Left", [-1, 0], true),
  moveRight: nudgeCommand("Right", [1, 0], true),
  moveUp: nudgeCommand("Up", [0, -1], true),
  moveDown: nudgeCommand("Down", [0, 1], true),
  ...AXIS_VIEWS,
} satisfies Record<string, Command>;

/** Without a branch, it starts and stops all that moves. */
function togglePlay(): void {
  const state = studio();
  if (!hasFrames(state) && hasAnimatedPicture(state)) setAnimationPaused(state.isPlaying);
  if (state.isPlaying) pause();
  else play();
}

function cameraMotionCommand(label: string, motion: CameraMotion): Command {
  const isOn = (state: State): boolean => cameraMotionOf(state) === motion && state.isPlaying;
  return {
    label,
    isEnabled: (state) => allowsCameraMotion(state, motion),
    isOn,
    run: () => setCameraMotion(isOn(studio()) ? "still" : motion),
  };
}

const PLAYER = {
  play: {
    label: "Play or pause",
    key: " ",
    isEnabled: (state) => hasFrames(state) || hasCameraMotion(state),
    run: togglePlay,
  },
  animate: { label: "Start or stop a swing or a flow", key: " ", isEnabled: hasAnimatedPicture, run: toggleAnimation },
  previous: { label: "Previous frame", key: "ArrowLeft", isEnabled: hasFrames, run: () => step(-1) },
  next: { label: "Next frame", key: "ArrowRight", isEnabled: hasFrames, run: () => step(1) },
  first: { label: "First frame", key: "Home", isEnabled: hasFrames, run: () => seek(timelineOf(studio()).first) },
  last: {
    label: "Last frame",
    key: "End",
    isEnabled: (state) => lastFrame(state) > 0,
    run: () => seek(timelineOf(studio()).last),
  },
  loop: {
    label: "Loop",
    isEnabled: hasFrames,
    isOn: ({ loops }) => loops,
    run: () => update(({ loops }) => ({ loops: !loops })),
  },
  turn: cameraMotionCommand("Keep turning", "turn"),
  tour: cameraMotionCommand("Move between the named views", "tour"),
} satisfies Record<string, Command>;

const PROBLEM = {
  newProblem: { label: "New problem", isEnabled: hasPanels, run: newProblem },
  saveProblem: {
    label: "Save the problem",
    key: "Ctrl+s",
    isEnabled: (state) => hasPanels(state) && hasProblem(state),
    run: saveProblem,
  },
  run: { label: "Run", key: "Ctrl+Enter", isEnabled: hasProblem, run: requestRun },
  stop: {
    label: "Stop",
    key: "Ctrl+.",
    isEnabled: ({ problem }) => problem?.run?.status === "running",
    run: requestStop,
  },
} satisfies Record<string, Command>;

const PRESENTING = {
  nameView: {
    label: "Name this view",
    key: "n",
    isEnabled: (state) => hasPanels(state) && hasPicture(state),
    run: () => {
      nameView();
      showSidebar("views");
    },
  },
  present: {
    label: "Present",
    key: "Shift+F5",
    otherKeys: ["t"],
    isEnabled: (state) => isWorking(state) && !state.isPresenting,
    run: startPresenting,
  },
  nextView: { label: "Next view", key: "PageDown", isEnabled: hasNamedViews, run: () => stepNamedView(1) },
  previousView: { label: "Previous view", key: "PageUp", isEnabled: hasNamedViews, run: () => stepNamedView(-1) },
  blank: {
    label: "Blank the screen",
    key: "b",
    otherKeys: ["."],
    isEnabled: isPresenting,
    run: () => update(({ isBlanked }) => ({ isBlanked: !isBlanked })),
  },
  stopPresenting: {
    label: "End the presentation",
    key: "Escape",
    otherKeys: ["F5", "Shift+F5"],
    isEnabled: isPresenting,
    run: stopPresenting,
  },
} satisfies Record<string, Command>;

function topicCommand(label: string, topic: string): Command {
  return { label, isEnabled: hasPanels, run: () => void openTopic(topic as Topic) };
}

const LEARNING = {
  basis: topicCommand("Basis explorer", "basis"),
  meshBasis: {
    label: "Basis functions of this mesh",
    key: "b",
    isEnabled: (state) => hasPanels(state) && hasPicture(state),
    run: () => void openTopic("basis", { isOnMesh: true }),
  },
  ...Object.fromEntries(
    Object.entries(LESSONS).map(([name, { title }]) => [name, topicCommand(`Lesson: ${title}`, name)]),
  ),
} satisfies Record<string, Command>;

export const COMMANDS = { ...STUDIO, ...PICTURE, ...CAMERA, ...PLAYER, ...PROBLEM, ...PRESENTING, ...LEARNING };

export const COMMAND_GROUPS: Readonly<Record<string, Readonly<Record<string, Command>>>> = {
  Studio: STUDIO,
  Problem: PROBLEM,
  Picture: PICTURE,
  Player: PLAYER,
  Camera: CAMERA,
  Presenting: PRESENTING,
  Learning: LEARNING,
};

export function keysOf({ key, otherKeys = [] }: Command): string[] {
  return key === undefined ? [] : [key, ...otherKeys];
}

export function canRun(command: Command, state: State): boolean {
  return command.isEnabled?.(state) ?? true;
}

/** Clickers send one of these pairs. In a presentation they step the named views, or the frames if there are none. */
const CLICKER_KEYS: Readonly<Record<string, readonly Command[]>> = Object.fromEntries([
  ...["PageDown", "ArrowRight", "ArrowDown"].map((key) => [key, [COMMANDS.nextView, COMMANDS.next]]),
  ...["PageUp", "ArrowLeft", "ArrowUp"].map((key) => [key, [COMMANDS.previousView, COMMANDS.previous]]),
]);

export function commandFor(key: string, state: State): Command | undefined {
  const clicked = (state.isPresenting && CLICKER_KEYS[key]) || [];
  const bound = Object.values<Command>(COMMANDS).filter((command) => keysOf(command).includes(key));
  return [...clicked, ...bound].find((command) => canRun(command, state));
}
