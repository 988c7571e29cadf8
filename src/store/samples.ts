// The files that the first screen offers to try. `tools/samples` makes them.
import { openFiles } from "./files.ts";
import { fetchFiles } from "./remote.ts";

export interface Sample {
  /** In `public/samples`, with the thumbnail `FILE.webp`. Links refer to the files, so they stay as they are. */
  readonly file: string;
  readonly mesh?: string;
  readonly summary: string;
}

export const SAMPLES: readonly Sample[] = [
  { file: "flange.geo", summary: "A mesh with named boundaries" },
  { file: "heat-sink.field", mesh: "heat-sink-mesh.geo", summary: "A temperature in a solid" },
  { file: "wake.branch", mesh: "wake-mesh.geo", summary: "Pressure and velocity in time" },
];

/** The type under which a sample's name is dragged. */
export const SAMPLE_DRAG_TYPE = "application/x-weakform-sample";

export function sampleAddress(file: string): string {
  return `samples/${file}`;
}

export function filesOfSample({ file, mesh }: Sample): string[] {
  return mesh ? [file, mesh] : [file];
}

export async function openSample(sample: Sample): Promise<void> {
  await openFiles(await fetchFiles(filesOfSample(sample).map((path) => ({ path, address: sampleAddress(path) }))));
}
