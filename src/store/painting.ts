import type { SerializedError } from "../core/base/errors.ts";
import { viewRegionFor } from "../core/scene/annotation/layout.ts";
import type { Picture } from "../core/scene/picture.ts";
import type { View } from "../core/scene/view.ts";
import type { PaintRequest, ViewRequest } from "../session/view/requests.ts";
import { PictureReceiver } from "../worker/picture-transfer.ts";
import { startAnimation } from "./animation.ts";
import { activeLayerOf, openingLayersOf, withOpeningLayers } from "./layers.ts";
import { shownFrame, wantedFrameOf } from "./playback/frames.ts";
import { frameClock, startPlayer } from "./player.ts";
import {
  activePane,
  EMPTY_PANE,
  itemOf,
  type Pane,
  type State,
  studio,
  update,
  useStudio,
  viewOptionsOf,
} from "./state.ts";
import { viewer } from "./viewer-worker.ts";

export function paneName(index: number): string {
  return `pane ${index}`;
}

function viewRequestOf(state: State, pane: Pane): ViewRequest | undefined {
  const item = itemOf(state, pane);
  return item?.kind && { item: item.id, frame: wantedFrameOf(state, pane), view: viewOptionsOf(pane) };
}

/** For numbers and data: the active layer, in the whole frame that the active pane shows. */
export function shownRequestOf(state: State): ViewRequest | undefined {
  const request = viewRequestOf(state, activePane(state));
  return request && { ...request, frame: shownFrame(state), layer: activeLayerOf(activePane(state)) };
}

export function paintRequestOf(state: State, pane: Pane): PaintRequest | undefined {
  const viewRequest = viewRequestOf(state, pane);
  return viewRequest && pane.size && { ...viewRequest, camera: state.camera, size: pane.size, probes: state.probes };
}

/** Two requests with the same key give the same picture. Most moves of the camera do not change it. */
function keyOf(state: State, pane: Pane, { camera, size, ...rest }: PaintRequest): string {
  const focus = pane.picture && !pane.picture.plot && viewRegionFor(pane.picture, camera, size);
  return JSON.stringify([
    rest,
    focus,
    state.rangeVersion,
    state.items.map(({ version, values }) => [version, values.length]),
  ]);
}

/** A picture that has come for a pane, with the state that asked for it. */
interface Reply {
  readonly state: State;
  readonly request: PaintRequest;
  readonly picture?: Picture;
  readonly fault?: SerializedError;
  /** The further layers that the item's problem asks for, if they are known. */
  readonly opening?: View["layers"];
}

/** A chosen layer may fail because its field has left the problem. A picture without it tells what the problem shows. */
async function openingAfterFault(state: State, request: PaintRequest): Promise<View["layers"] | undefined> {
  const isResult = state.items.some((item) => item.id === request.item && item.isResult);
  if (!isResult || !request.view.layers?.length) return undefined;
  const name = "first layer";
  const { result } = await viewer.paint(name, { ...request, view: { ...request.view, layers: [] } }, false);
  await viewer.closePane(name);
  return result && openingLayersOf(new PictureReceiver().unpack(result));
}

/** Fetches the pictures of one pane, and knows which request the one on the screen answers. */
class PaneUpdater {
  private receiver = new PictureReceiver();
  private key: string | undefined;

  constructor(private readonly index: number) {}

  /** The request for a new picture, if one is needed. It closes a pane that has nothing to draw. */
  dueRequest(state: State): PaintRequest | undefined {
    const pane = state.panes[this.index];
    const request = pane && paintRequestOf(state, pane);
    if (request) return keyOf(state, pane, request) === this.key ? undefined : request;
    if (this.key !== undefined) this.close();
    return undefined;
  }

  async fetch(state: State, request: PaintRequest): Promise<Reply> {
    const { result, fault } = await viewer.paint(paneName(this.index), request, false);
    const picture = result && this.receiver.unpack(result);
    const opening = picture ? openingLayersOf(picture) : fault && (await openingAfterFault(state, request));
    return { state, request, picture, fault, opening };
  }

  /** The pane with its reply, unless that is of another item or is `isLate`. */
  accept(pane: Pane, { state, request, picture = pane.picture, fault, opening }: Reply, isLate: boolean): Pane {
    const isWanted = pane.item === request.item && !(isLate && pane.picture);
    this.key = isWanted ? keyOf(state, { ...pane, picture }, request) : "";
    if (!isWanted) return { ...pane, isPainting: false };
    const followed = opening ? withOpeningLayers(pane, opening) : pane;
    // The fault of layers that were out of date is not shown. The changed ones are painted next.
    return { ...followed, picture, fault: followed === pane ? fault : undefined, isPainting: false };
  }

  private close(): void {
    this.key = undefined;
    this.receiver = new PictureReceiver();
    void viewer.closePane(paneName(this.index));
  }
}

function prefetchAhead(state: State): void {
  const requestsAt = (frame: number): ViewRequest[] =>
    state.panes.flatMap((pane) => viewRequestOf({ ...state, frame, isPlaying: false }, pane) ?? []);
  const frames = frameClock.planAhead(state);
  if (frames.length > 0) void viewer.prefetch(frames.map(requestsAt), state.playback.blends);
}

/**
 * Keeps the pictures up to date, with one request at a time for each pane: a newer one supersedes any that waits. The
 * panes get their pictures together, so that they never show different times.
 */
class PictureUpdater {
  private readonly updaters = [0, 1].map((index) => new PaneUpdater(index));
  private isBusy = false;

  refresh(): void {
    if (this.isBusy) return;
    const state = studio();
    const requests = this.updaters.map((updater) => updater.dueRequest(state));
    if (requests.some(Boolean)) void this.paint(state, requests);
  }

  private async paint(asked: State, requests: readonly (PaintRequest | undefined)[]): Promise<void> {
    const { updaters } = this;
    this.isBusy = true;
    update({ panes: asked.panes.map((pane, index) => (requests[index] ? { ...pane, isPainting: true } : pane)) });
    const replies = await Promise.all(
      requests.map((request, index) => request && updaters[index].fetch(asked, request)),
    );
    const state = studio();
    // The worker can decode while the page draws.
    if (state.isPlaying && state.frame === asked.frame) prefetchAhead(state);
    // A frame that was on its way at a pause must not replace the one on the screen.
    const isLate = asked.isPlaying && !state.isPlaying && state.frame !== asked.frame;
    const panes = replies.map((reply, index) => {
      const pane = state.panes[index] ?? EMPTY_PANE;
      return reply ? updaters[index].accept(pane, reply, isLate) : pane;
    });
    this.isBusy = false;
    update({ panes: panes.slice(0, state.panes.length) });
  }
}

export function startPainting(): void {
  const updater = new PictureUpdater();
  useStudio.subscribe(() => updater.refresh());
  startPlayer();
  startAnimation();
}
