import { FITTED_CAMERA } from "../src/core/scene/camera.ts";
import { parseViewFlags } from "../src/core/scene/flags.ts";
import { OpenFileList } from "../src/session/files/open-file-list.ts";
import { ProblemRunner } from "../src/session/run/problem-runner.ts";
import { Session } from "../src/session/session.ts";

const request = (item, view = {}, frame = 0) => ({ item, frame, view });
export const paintRequest = (...parts) => ({
  ...request(...parts),
  camera: FITTED_CAMERA,
  size: { width: 400, height: 300 },
  probes: [],
});

/** A session, with what a page would know of it from its events. */
export function setUp() {
  const items = new Map();
  const notices = [];
  const fileList = new OpenFileList();
  const session = new Session((event) => {
    // As between threads, so that the list cannot see the session's own objects change.
    fileList.apply(structuredClone(event));
    if (event.type === "item") items.set(event.item.id, event.item);
    if (event.type === "closed") items.delete(event.id);
    if (event.type === "notice") notices.push(event.notice);
  });
  let serial = 0;
  const open = async (texts) => {
    const files = Object.entries(texts).map(([path, text]) => ({ path, blob: new Blob([text]), serial: ++serial }));
    const ids = await session.files.open(files);
    await session.files.finishReading();
    return ids;
  };
  const statistics = async (...parts) => {
    const { rows } = await session.statistics(request(...parts));
    return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
  };
  const collector = session.createResultCollector();
  const copying = (method) => [method, (...parts) => collector[method](...structuredClone(parts))];
  const sink = Object.fromEntries(["begin", "addFrame", "publishFrames", "finish"].map(copying));
  const progress = [];
  const runner = new ProblemRunner(sink, (event) => progress.push(event));
  const run = (text, settings = {}) =>
    runner.run({ problem: "p", path: "p.wf", text, settings, files: fileList.files });
  return { session, items, notices, fileList, open, statistics, runner, run, progress };
}

/** Runs a problem or opens some files, and then paints the first result or the last file with any flags. */
export async function showing(source) {
  const context = setUp();
  const { session, run, open } = context;
  const outcome = typeof source === "string" ? (await run(source)).outcome : undefined;
  if (outcome?.fault) throw new Error(outcome.fault.message);
  const item = outcome?.opening ?? `file:${Object.keys(source).at(-1)}`;
  if (!outcome) await open(source);
  const requestOf = (flags, frame) => ({
    ...paintRequest(item, parseViewFlags(flags), frame),
    size: { width: 800, height: 600 },
  });
  const paint = (flags = "", frame = 0) => session.pictures.paint("pane", requestOf(flags, frame), true);
  const read = (target) => session.pictures.read("pane", Array.isArray(target) ? { point: target } : target);
  return { ...context, item, requestOf, paint, read };
}
