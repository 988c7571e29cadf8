import { join } from "node:path";
import { Disk } from "../cli/disk.ts";
import { findInput } from "../cli/input.ts";
import { InputError } from "../core/base/errors.ts";
import { Task } from "../core/base/task.ts";
import { vectorOf } from "../core/base/vector.ts";
import { counted } from "../core/base/wording.ts";
import { valueAt } from "../core/field/field.ts";
import type { Host } from "../core/language/host.ts";
import { Recording } from "../session/results/recording.ts";
import { fields, publicData, publicField } from "./handles.ts";
import type * as Public from "./weakform.d.ts";

export { write } from "./write.ts";
export { InputError };

export const open: typeof Public.open = async (path) => {
  const warnings: string[] = [];
  const input = await findInput(new Disk([], (warning) => warnings.push(warning)), [path]);
  const document = await input.open();
  if (document.kind === "branch") await document.readRest(new Task());
  return publicData(document, warnings);
};

export const run: typeof Public.run = async (text, { set = {}, folder = "." } = {}) => {
  const warnings: string[] = [];
  const disk = new Disk([], (warning) => warnings.push(warning));
  let recording: Recording | undefined;
  const host: Host = {
    task: new Task(),
    settings: set,
    load: (name) => disk.load(name, join(folder, "problem.wf")),
    warn: (message) => void warnings.push(message),
    record({ parameter, value, fields: recorded }): Promise<void> {
      recording ??= new Recording(
        parameter,
        recorded.map(({ name }) => name),
      );
      return recording.add(
        value,
        recorded.map((field) => ({ ...field, values: field.values.slice() })),
      );
    },
  };
  const { reports, shown, others } = await (await import("../core/language/run.ts")).run(text, host);
  const solutions = [
    ...shown.flatMap(({ name, subject }) => ("values" in subject ? [{ ...subject, name }] : [])),
    ...others(),
  ];
  return {
    reports,
    fields: Object.fromEntries(solutions.map((field) => [field.name, publicField(field)])),
    branch: recording && (await publicData(recording)),
    warnings,
  };
};

export const evaluate: typeof Public.evaluate = (field, point) => {
  const internal = fields.unwrap(field);
  const { dimension } = internal.space.mesh;
  if (point.length === dimension && point.every(Number.isFinite)) return valueAt(internal, vectorOf(point));
  throw new InputError(`A point of this mesh has ${counted(dimension, "finite coordinate")}.`);
};
