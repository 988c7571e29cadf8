import { expect, test } from "vitest";
import { CACHE_BYTES } from "../../session/view/field-selector.ts";
import { Prefetcher } from "./prefetcher.ts";

const requestOf = (frame) => ({ item: "u", frame, view: {} });
const FRAMES = [1, 2, 3, 4].map((frame) => [requestOf(frame)]);

test.each([
  [1 / 100, [1, 2, 3, 4]],
  [1 / 3, [1, 2]],
  [2 / 3, []],
])("with frames of %d of the cache, it loads %j beside the one that is shown", async (share, expected) => {
  const loaded = [];
  const prefetcher = new Prefetcher(async ({ frame }) => {
    loaded.push(frame);
    return Math.floor(share * CACHE_BYTES);
  });
  await prefetcher.prefetch([[requestOf(0)]], false);
  await prefetcher.prefetch(FRAMES, false);
  expect(loaded.slice(1)).toEqual(expected);
});

test("a picture drops the frames that wait, and waits only for its own", async () => {
  const events = [];
  let finish = (_bytes) => {};
  const prefetcher = new Prefetcher(({ frame }) => {
    events.push(`load ${frame}`);
    return new Promise((resolve) => {
      finish = resolve;
    });
  });
  const prefetching = prefetcher.prefetch(FRAMES, false);
  await new Promise((resume) => setTimeout(resume));
  const own = prefetcher.makeWayFor(requestOf(1)).then(() => events.push("paint 1"));
  await prefetcher.makeWayFor(requestOf(9)).then(() => events.push("paint 9"));
  finish(1);
  await Promise.all([prefetching, own]);
  expect(events).toEqual(["load 1", "paint 9", "paint 1"]);
});
