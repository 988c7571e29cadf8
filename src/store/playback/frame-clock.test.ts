import { expect, test, vi } from "vitest";
import { DEFAULT_PLAYBACK } from "../../core/scene/playback/settings.ts";

vi.stubGlobal("matchMedia", () => ({ matches: false }));
vi.stubGlobal("innerWidth", 1200);
const { EMPTY_PANE, studio } = await import("../state.ts");
const { FrameClock } = await import("./frame-clock.ts");
const { presentFrame, wantedFrameOf } = await import("./frames.ts");

const branchOf = (id, values, others) => ({ id, kind: "branch", values, ...others });
const paneOf = (item, frame) => ({ ...EMPTY_PANE, item, picture: frame && { frame } });

/** Five frames, which play at two a second. */
function stateOf({ playback, ...others } = {}) {
  const work = { items: [branchOf("a", [0, 1, 2, 3, 4])], panes: [paneOf("a")], isPlaying: true };
  return { ...studio(), ...work, playback: { ...DEFAULT_PLAYBACK, ...playback }, ...others };
}

function played(state, count, seconds = 0.5, clock = new FrameClock()) {
  const frames = [];
  for (let frame = state.frame; frames.length < count && frame !== undefined; frames.push(frame)) {
    frame = clock.tick({ ...state, frame }, seconds);
  }
  return frames;
}

test.each([
  ["loops", {}, [1, 2, 3, 4, 0, 1]],
  ["ends", { loops: false }, [1, 2, 3, 4, undefined]],
  ["enters its range", { playback: { first: 2, last: 3 } }, [2, 3, 2, 3]],
  ["goes back and forth once", { loops: false, playback: { last: 2, bounces: true } }, [1, 2, 1, 0, undefined]],
  ["waits for a branch that grows", { items: [branchOf("a", [0, 1, 2], { progress: 0.5 })] }, [1, 2, 2, 2, 2]],
  ["waits for a picture", { panes: [{ ...paneOf("a"), isPainting: true }] }, [0, 0, 0]],
])("the player %s", (_, settings, expected) => {
  expect(played(stateOf(settings), expected.length)).toEqual(expected);
});

test("slow pictures skip frames, but not the last", () => {
  expect(played(stateOf(), 4, 1.5)).toEqual([3, 4, 0, 3]);
});

test("the frames ahead are those in the direction of play", () => {
  const [state, clock] = [stateOf({ playback: { bounces: true } }), new FrameClock()];
  const frame = played(state, 5, 0.5, clock).at(-1);
  expect([frame, clock.planAhead({ ...state, frame })]).toEqual([3, [2, 1, 0]]);
});

test("a second pane has the nearest frame, or a blend with the same parameter", () => {
  const items = [branchOf("a", [0, 1, 2]), branchOf("b", [0, 4])];
  const state = stateOf({ items, panes: [paneOf("a"), paneOf("b")], frame: 1 });
  expect(wantedFrameOf(state, state.panes[1])).toBe(0);
  const blending = { ...state, playback: { blends: true } };
  expect(wantedFrameOf(blending, state.panes[1])).toBe(0.25);
  expect(wantedFrameOf({ ...blending, isPlaying: false }, state.panes[1])).toBe(0);
});

test("the frame that is stored is the one on the screen, unless the wanted one has yet to come", () => {
  const state = stateOf({ panes: [paneOf("a", { index: 1 })], frame: 3 });
  expect(presentFrame(state)).toBe(1);
  expect(presentFrame({ ...state, items: [branchOf("a", [0, 1], { progress: 0.5 })] })).toBe(3);
});

test("a still item follows the branch of its layers", () => {
  const items = [{ id: "mesh", kind: "mesh", values: [] }, branchOf("a", [0, 1, 2])];
  expect(played(stateOf({ items, panes: [paneOf("mesh", { index: 0, item: "a" })] }), 3)).toEqual([1, 2, 0]);
});
