import { create } from "zustand";
import type { SerializedError } from "../core/base/errors.ts";
import type { Vector } from "../core/base/vector.ts";
import type { Size } from "../core/figure/shapes.ts";
import type { Param, ParamValue } from "../core/language/host.ts";
import { type Camera, FITTED_CAMERA } from "../core/scene/camera.ts";
import type { Picture } from "../core/scene/picture.ts";
import { DEFAULT_PLAYBACK, type Playback } from "../core/scene/playback/settings.ts";
import type { View } from "../core/scene/view.ts";
import type { Notice } from "../session/events.ts";
import type { Item } from "../session/item.ts";
import type { DiagramPoint, LastSolve } from "../session/run/messages.ts";

export interface Pane {
  readonly item?: string;
  /** What the user has chosen, by item. */
  readonly views: Readonly<Record<string, Partial<View>>>;
  /** See `activeLayerOf`. */
  readonly activeLayer?: number;
  readonly size?: Size;
  /** The last good picture of the item. */
  readonly picture?: Picture;
  readonly fault?: SerializedError;
  readonly isPainting: boolean;
}

interface ViewState {
  /** One, or two side by side. They share the camera and the time. */
  readonly panes: readonly Pane[];
  readonly activePane: number;
  readonly camera: Camera;
  readonly probes: readonly Vector[];
  /** The ends of the line along which the field is plotted, as far as they have been chosen. */
  readonly line: readonly Vector[];
  readonly tool: "probe" | "line" | undefined;
}

interface PlayerState {
  /**
   * The frame that is wanted of the branch that is played. It may be ahead of the picture, and of a branch that is still
   * growing. While frames are blended it lies between two of them.
   */
  readonly frame: number;
  readonly isPlaying: boolean;
  readonly speed: number;
  readonly loops: boolean;
  readonly playback: Playback;
}

/** All that decides the picture, given the open files and the problem's text. */
export interface Viewpoint extends Omit<ViewState, "panes" | "tool">, Pick<PlayerState, "frame" | "isPlaying"> {
  readonly panes: readonly Pick<Pane, "item" | "views">[];
  readonly settings: ProblemState["settings"];
}

export interface NamedView extends Viewpoint {
  readonly key: number;
  readonly name: string;
}

/** What undo brings back. */
export interface UndoStep extends Viewpoint {
  readonly namedViews: readonly NamedView[];
}

export interface RunState {
  readonly status: "running" | "done" | "failed" | "stopped";
  readonly progress: number;
  readonly reports: Readonly<Record<string, readonly number[]>>;
  readonly warnings: readonly SerializedError[];
  readonly diagram: readonly DiagramPoint[];
  readonly lastSolve?: LastSolve;
  readonly fault?: SerializedError;
  readonly seconds?: number;
  /** The text that ran, to which the places of its faults refer. */
  readonly text: string;
}

export interface ProblemState {
  readonly id: string;
  readonly path: string;
  readonly text: string;
  /** As it was opened or last saved. */
  readonly savedText: string;
  readonly settings: Readonly<Record<string, ParamValue>>;
  readonly params: readonly Param[];
  readonly domains: readonly string[];
  readonly run?: RunState;
  /** While it waits for the user's consent to run: why it is thought to be expensive. */
  readonly consentReason?: string;
  /** While it is set aside: the named views of its results. */
  readonly namedViews?: readonly NamedView[];
}

/** How much interface an embedded page shows: picture and player; sliders too; everything. */
export const EMBED_MODES = ["picture", "sliders", "studio"] as const;
export type EmbedMode = (typeof EMBED_MODES)[number];

export const ANALYSES = ["statistics", "profile", "probes", "reports", "study", "solver"] as const;
export type Analysis = (typeof ANALYSES)[number];

export interface State extends ViewState, PlayerState {
  readonly items: readonly Item[];
  /** It changes when the range of a branch has grown. */
  readonly rangeVersion: number;
  readonly notices: readonly (Notice & { readonly key: number })[];
  readonly problem?: ProblemState;
  /** Edited problems that another has replaced. */
  readonly setAside: readonly ProblemState[];
  readonly namedViews: readonly NamedView[];
  /** The key of the named view that was shown last. */
  readonly namedView: number | undefined;
  /** What undo and redo go back to, the nearest last. */
  readonly past: readonly UndoStep[];
  readonly future: readonly UndoStep[];
  /** Whether a link, a project or saved work is being opened. */
  readonly isOpening: boolean;
  /** Whether the browser has a copy of the studio. */
  readonly worksOffline: boolean;
  readonly embedding: EmbedMode | undefined;
  readonly isPresenting: boolean;
  readonly isBlanked: boolean;
  readonly theme: "light" | "dark";
  readonly sidebar: "files" | "problem" | "views" | "teaching" | undefined;
  readonly hasInspector: boolean;
  readonly analysis: Analysis | undefined;
  readonly dialog: "gallery" | "mesh" | "table" | "export" | "share" | "palette" | "shortcuts" | "licences" | undefined;
}

export const EMPTY_PANE: Pane = { views: {}, isPainting: false };

/** The part of the state that belongs to one piece of work, before there is any. */
export const NO_WORK = {
  items: [],
  problem: undefined,
  setAside: [],
  namedViews: [],
  namedView: undefined,
  past: [],
  future: [],
  panes: [EMPTY_PANE],
  activePane: 0,
  camera: FITTED_CAMERA,
  probes: [],
  line: [],
  tool: undefined,
  frame: 0,
  isPlaying: false,
  speed: 1,
  loops: true,
  playback: DEFAULT_PLAYBACK,
  analysis: undefined,
} satisfies Partial<State>;

/** The whole state of the studio, as plain data. The other files of this folder change it. */
export const useStudio = create<State>(() => ({
  ...NO_WORK,
  rangeVersion: 0,
  notices: [],
  isOpening: false,
  worksOffline: false,
  embedding: undefined,
  isPresenting: false,
  isBlanked: false,
  theme: matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light",
  sidebar: "files",
  hasInspector: false,
  dialog: undefined,
}));

export const { getState: studio, setState: update } = useStudio;

export function isWorking({ items, problem }: State): boolean {
  return items.length > 0 || problem !== undefined;
}

/** Whether the whole interface shows, rather than the picture alone. */
export function hasPanels({ embedding = "studio", isPresenting }: State): boolean {
  return embedding === "studio" && !isPresenting;
}

export function activePane({ panes, activePane: index }: State): Pane {
  return panes[index];
}

export function itemOf({ items }: State, pane: Pane): Item | undefined {
  return items.find(({ id }) => id === pane.item);
}

export function activeItem(state: State): Item | undefined {
  return itemOf(state, activePane(state));
}

const NOTHING_CHOSEN: Partial<View> = {};

export function viewOptionsOf({ item, views }: Pane): Partial<View> {
  return (item !== undefined && views[item]) || NOTHING_CHOSEN;
}

export function updatePane(index: number, change: Partial<Pane>): void {
  update(({ panes }) => ({ panes: panes.map((pane, at) => (at === index ? { ...pane, ...change } : pane)) }));
}

export function updateProblem(change: Partial<ProblemState>): void {
  update(({ problem }) => ({ problem: problem && { ...problem, ...change } }));
}
