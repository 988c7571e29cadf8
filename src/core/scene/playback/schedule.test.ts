import { describe, expect, test } from "vitest";
import { PERIOD_SECONDS } from "../animation.ts";
import { FITTED_CAMERA } from "../camera.ts";
import { cameraBetween, tourOf, turnFrom } from "./camera-path.ts";
import { hasUnevenSteps, positionOf, valueAt } from "./parameter.ts";
import { Schedule } from "./schedule.ts";
import { DEFAULT_PLAYBACK } from "./settings.ts";
import { Timeline } from "./timeline.ts";
import { describeVideo, lengthError, MAX_VIDEO_FRAMES, planVideo } from "./video-plan.ts";

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const timelineOf = (values, settings, speed = 1) => new Timeline(values, { ...DEFAULT_PLAYBACK, ...settings }, speed);

function videoOf(values, settings, others) {
  const timeline = timelineOf(values, settings);
  const schedule = new Schedule({ timeline, isAnimated: false, speed: 1, loops: true, ...others });
  const plan = planVideo(schedule, false);
  const moments = upTo(plan.count).map((index) => schedule.at(index, plan.count));
  const note = describeVideo(schedule, plan, values.length);
  return { plan, moments, note, frames: moments.map(({ frame }) => frame) };
}

describe("a parameter", () => {
  test.each([
    [[0, 0.1, 0.2, 0.30000001], false],
    [[0, 1e-9, 3e-9], true],
    [[5, 4, 1], true],
    [[0, 1, 1, 2], true],
    [[0, 2, 1, 5], false],
    [[1, 1, 1], false],
    [[0, Number.NaN, 3], false],
    [[7], false],
  ])("%j has uneven steps: %s", (values, expected) => {
    expect(hasUnevenSteps(values)).toBe(expected);
  });

  test("gives the position of a value, rising or falling", () => {
    expect([-1, 0.5, 1, 2, 9].map((value) => positionOf([0, 1, 1, 5], value))).toEqual([0, 0.5, 2, 2.25, 3]);
    expect([9, 3, -1].map((value) => positionOf([5, 4, 0], value))).toEqual([0, 1.25, 2]);
  });
});

describe("a video", () => {
  test("has each frame once by default", () => {
    for (const count of [1, 2, 7, 49, 1001]) expect(videoOf(upTo(count)).frames).toEqual(upTo(count));
    expect(videoOf(upTo(7)).note).toBe("Every frame. It lasts 3.5 s, at 2 frames a second.");
  });

  test("goes back and forth in a range without repeating its ends", () => {
    const { frames, note } = videoOf(upTo(9), { first: 2, last: 5, bounces: true });
    expect(frames).toEqual([2, 3, 4, 5, 4, 3]);
    expect(note).toContain("Frames 3 to 6, back and forth.");
  });

  test.each([[[0, 1, 4, 10]], [[3e-9, 2.9e-9, 1e-9, -4e-9]]])("of %j has a parameter linear in time", (values) => {
    // Three steps at two a second take 45 frames, and the last value is then held.
    const { frames } = videoOf(values, { proportional: true, blends: true });
    expect(frames).toHaveLength(60);
    for (const [index, frame] of frames.entries()) {
      expect((valueAt(values, frame) - values[0]) / (values[3] - values[0])).toBeCloseTo(Math.min(index / 45, 1), 9);
    }
  });

  test("holds each frame for its share of the parameter, and counts those that it misses", () => {
    const { frames } = videoOf([0, 1, 3, 9], { proportional: true });
    expect(upTo(4).map((frame) => frames.filter((each) => each === frame).length)).toEqual([5, 10, 30, 15]);
    expect(videoOf([0, 1e-4, 2e-4, 9], { proportional: true }).note).toContain("1 frame passes too quickly");
  });

  test("of a still picture that swings is one period", () => {
    const { moments, plan } = videoOf([], {}, { isAnimated: true });
    expect(plan.count / plan.framesPerSecond).toBeCloseTo(PERIOD_SECONDS);
    expect(moments.map(({ phase }) => phase)).toEqual(upTo(plan.count).map((index) => index / plan.count));
  });

  test("joins its end to its start as it joins any two frames", () => {
    const { moments } = videoOf(upTo(7), {}, { isAnimated: true, path: turnFrom(FITTED_CAMERA) });
    const advances = (angleOf) =>
      moments.map((now, at) => (angleOf(moments[(at + 1) % moments.length]) - angleOf(now) + 360) % 360);
    for (const steps of [advances(({ phase }) => 360 * phase), advances(({ camera }) => camera.azimuth)]) {
      expect(steps[0]).toBeGreaterThan(0);
      for (const step of steps) expect(step).toBeCloseTo(steps[0], 9);
    }
    expect([moments[0].frame, moments.at(-1).frame]).toEqual([0, 6]);
  });

  test("has a limit", () => {
    expect(lengthError({ count: MAX_VIDEO_FRAMES })).toBeUndefined();
    expect(lengthError({ count: MAX_VIDEO_FRAMES + 1 }).message).toContain("Choose a range of frames");
  });
});

describe("a playhead", () => {
  const start = { position: 0, isBackward: false };

  test("is where the schedule has it, however the time is divided", () => {
    const timeline = timelineOf([0, 1, 4, 10], { proportional: true, bounces: true });
    let playhead = start;
    for (let tick = 1; tick < 30; tick++) {
      playhead = timeline.advanced(playhead, 0.1);
      expect(playhead.position).toBeCloseTo(timeline.playheadAt(0.2 * tick).position, 6);
    }
    expect(timeline.advanced(playhead, 0.2)).toBeUndefined();
  });

  test("stops at the last frame before the pass ends", () => {
    const timeline = timelineOf(upTo(600));
    const atEnd = timeline.advanced(start, 100);
    expect(timeline.frameOf(atEnd)).toBe(599);
    expect(timeline.advanced(atEnd, 1 / 29)).toBeUndefined();
  });
});

describe("a camera between two views", () => {
  const from = { pan: [0, 0, 0], zoom: 1, azimuth: 350, tilt: 10 };
  const to = { pan: [0.4, 0, 0], zoom: 100, azimuth: -330, tilt: 50 };

  test("goes the shortest way round, and zooms geometrically", () => {
    expect(cameraBetween(from, to, 0.5)).toMatchObject({ zoom: 10, azimuth: 370, tilt: 30 });
    expect(cameraBetween(from, { ...to, zoom: 1 }, 0.5).pan).toEqual([0.2, 0, 0]);
  });

  test("never lets the detail that it closes in on drift outwards", () => {
    const offsets = upTo(11).map((tenth) => {
      const { pan, zoom } = cameraBetween(from, to, tenth / 10);
      return (0.4 - pan[0]) * zoom;
    });
    expect(offsets).toEqual(offsets.toSorted((a, b) => b - a));
    expect(offsets.at(-1)).toBeCloseTo(0);
  });

  test("visits each view of a tour, and comes back", () => {
    const tour = tourOf([from, to]);
    expect([tour.at(0), tour.at(0.5)]).toMatchObject([{ zoom: 1 }, { zoom: 100 }]);
    expect(tour.at(0.9999).zoom).toBeCloseTo(1, 4);
  });
});
