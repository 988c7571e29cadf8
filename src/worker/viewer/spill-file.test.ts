import { afterEach, expect, test, vi } from "vitest";
import { Recording } from "../../session/results/recording.ts";
import { SpillFile } from "./spill-file.ts";

afterEach(() => vi.unstubAllGlobals());

/** A private file system with one file, which takes so many bytes. */
function stubStorage(capacity) {
  const file = { bytes: Buffer.alloc(capacity) };
  const handle = {
    write: (values, { at }) => Buffer.from(values.buffer).copy(file.bytes, at),
    read: (values, { at }) => file.bytes.subarray(at).copy(Buffer.from(values.buffer)),
  };
  const folder = {
    getDirectoryHandle: async () => folder,
    getFileHandle: async () => ({ createSyncAccessHandle: async () => handle }),
  };
  vi.stubGlobal("navigator", { storage: { getDirectory: async () => folder } });
  return file;
}

const FRAMES = [1, 2, 3, 4].map((t) => Float64Array.of(t, Math.PI * t));

/** The first frame fills its budget. */
async function recorded() {
  const recording = new Recording("t", ["u"], { memoryBudget: FRAMES[0].byteLength, openStorage: SpillFile.create });
  for (const [t, values] of FRAMES.entries()) await recording.add(t, [{ name: "u", values }]);
  return recording;
}

test.each([
  ["missing", () => vi.stubGlobal("navigator", {})],
  ["refused", () => vi.stubGlobal("navigator", { storage: { getDirectory: () => Promise.reject(new Error()) } })],
  ["full in mid-frame", () => stubStorage(24)],
])("every frame comes back if the private file system is %s", async (_name, prepare) => {
  prepare();
  const recording = await recorded();
  for (const [frame, values] of FRAMES.entries()) expect((await recording.field(frame, "u")).values).toEqual(values);
});

test("a frame that the browser has cleared is reported, not drawn as zeros", async () => {
  const file = stubStorage(1000);
  const recording = await recorded();
  expect((await recording.field(2, "u")).values).toEqual(FRAMES[2]);
  file.bytes = Buffer.alloc(0);
  await expect(recording.field(2, "u")).rejects.toThrow("has cleared the storage");
});
