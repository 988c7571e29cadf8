// The one stored form of a piece of work: in links, project files and the browser's storage. Whatever any release
// has written must open in every later one, so a change here only adds optional keys, or adds a version.
import * as v from "valibot";
import { InputError } from "../../core/base/errors.ts";
import { FITTED_CAMERA, ZOOM_LIMITS } from "../../core/scene/camera.ts";
import { CAMERA_MOTIONS, SPEED_LIMITS } from "../../core/scene/playback/settings.ts";

export const SNAPSHOT_VERSION = 1;
/** A view stores only what differs from the defaults, so a snapshot says which defaults it rests on. */
export const DEFAULTS_REVISION = 2;

const number = v.pipe(v.number(), v.finite());
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const between = (low: number, high: number): v.GenericSchema<number> =>
  v.pipe(number, v.minValue(low), v.maxValue(high));
const point = v.pipe(v.strictTuple([number, number, number]), v.readonly());

const Pane = v.object({
  /** "file:PATH", or "result:NAME" for a result of the problem. */
  item: v.optional(v.string()),
  /** By item, then by flag. */
  options: v.record(v.string(), v.record(v.string(), v.unknown())),
});

const Camera = v.object({ pan: point, zoom: between(ZOOM_LIMITS[0], 1e9), azimuth: number, tilt: between(-90, 90) });

const Viewpoint = v.object({
  panes: v.pipe(v.array(Pane), v.minLength(1), v.maxLength(2)),
  activePane: count,
  // An invalid camera must not prevent the text from opening.
  camera: v.fallback(Camera, FITTED_CAMERA),
  probes: v.pipe(v.array(point), v.maxLength(64)),
  line: v.pipe(v.array(point), v.maxLength(2)),
  frame: count,
  plays: v.boolean(),
  settings: v.record(v.string(), v.union([number, v.string()])),
});

const NamedViews = v.pipe(v.array(v.object({ ...Viewpoint.entries, name: v.string() })), v.maxLength(1000));

const Problem = v.object({
  path: v.string(),
  text: v.string(),
  /** As it was opened or last saved, if it has been edited since. */
  savedText: v.optional(v.string()),
  /** How long it ran, if that was long. */
  seconds: v.optional(number),
});

const File = v.object({
  path: v.string(),
  /** Where it was fetched. */
  address: v.optional(v.string()),
  /** The paths of the meshes that were chosen for the names in it. */
  meshes: v.optional(v.record(v.string(), v.string())),
  /** Whether it stays by itself, although it is numbered like a frame of a series. */
  isApart: v.optional(v.boolean()),
  /** In a link: how many of the bytes after the snapshot are its own. */
  size: v.optional(count),
  /** In a project file: its name in the archive. */
  member: v.optional(v.string()),
});

const Playback = v.object({
  proportional: v.boolean(),
  blends: v.boolean(),
  first: v.optional(count),
  last: v.optional(count),
  bounces: v.boolean(),
  camera: v.picklist(CAMERA_MOTIONS),
});

const Snapshot = v.object({
  version: v.literal(SNAPSHOT_VERSION),
  /** Absent for the first. */
  defaults: v.optional(count),
  problem: v.optional(Problem),
  files: v.array(File),
  view: Viewpoint,
  namedViews: NamedViews,
  setAside: v.array(v.object({ ...Problem.entries, settings: Viewpoint.entries.settings, namedViews: NamedViews })),
  speed: between(...SPEED_LIMITS),
  loops: v.boolean(),
  playback: v.optional(Playback),
  analysis: v.optional(v.string()),
});

export type Snapshot = v.InferOutput<typeof Snapshot>;
export type StoredViewpoint = Snapshot["view"];
export type StoredProblem = v.InferOutput<typeof Problem>;
export type StoredFile = v.InferOutput<typeof File>;

export interface FileContent {
  readonly blob: Blob;
  /** Its name in the browser's storage. */
  readonly key?: string;
}

/** A snapshot with the bytes of those of its files that came with it, by path. */
export interface Work {
  readonly snapshot: Snapshot;
  readonly contents: ReadonlyMap<string, FileContent>;
}

/** `what` begins a sentence, as "This link" does. */
export function fromLaterVersion(what: string): InputError {
  return new InputError(`${what} was made by a later version of Weakform. Open it in an up-to-date studio.`);
}

/** Nothing that is stored is trusted: it may come from a stranger. */
export function checkedSnapshot(data: unknown, what: string): Snapshot {
  const { version } = Object(data);
  if (typeof version === "number" && version > SNAPSHOT_VERSION) throw fromLaterVersion(what);
  const { success, output, issues } = v.safeParse(Snapshot, data, { abortEarly: true });
  if (success) return output;
  throw new InputError(`${what} is damaged: its ${v.getDotPath(issues[0]) ?? "content"} is missing or wrong.`);
}

export function parseSnapshot(json: string, what: string): Snapshot {
  try {
    return checkedSnapshot(JSON.parse(json), what);
  } catch (error) {
    throw error instanceof SyntaxError ? new InputError(`${what} is damaged: it holds no valid JSON.`) : error;
  }
}
