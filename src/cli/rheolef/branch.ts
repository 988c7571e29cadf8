import { basename, dirname } from "node:path";
import { InputError } from "../../core/base/errors.ts";
import { Task } from "../../core/base/task.ts";
import { listNames } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { type BranchDocument, checkFrame, type Document, frameIndices, inFile } from "../../core/formats/document.ts";
import { branchHeaderText, frameText } from "../../core/formats/rheolef/write.ts";
import { numberText } from "../../core/formats/text.ts";
import type { DataFormat, TimeSeries } from "../../core/formats/write.ts";
import { type CliCommand, inform, type ParsedArguments, warn, warnAbout } from "../command.ts";
import { diskOf } from "../disk.ts";
import { findInput } from "../input.ts";
import { print, writeInto } from "../output.ts";
import { DRAWING_FLAGS, DRAWING_NOTES, draw, stemOfOutput, viewFromFlags } from "./drawing.ts";
import { applyFilterFlags, FILTER_FLAGS, mapDofs } from "./filters.ts";
import { INPUT_FLAGS, preferredSuffixes, RHEOLEF_DIGITS, rounding } from "./flags.ts";
import { MeshNames } from "./mesh-names.ts";

const MAX_DIGITS = 17;

/** A file of fields is a branch of one frame. */
function branchOf(document: Document): BranchDocument {
  if (document.kind === "mesh") throw new InputError('This file holds a mesh without values. Use "weakform geo".');
  if (document.kind === "branch") return document;
  const field = (_: number, mark: string): Promise<LagrangeField> => document.field(mark);
  return { ...document, kind: "branch", parameter: "t", values: [0], field, readRest: async () => {} };
}

async function* chosenFrames(branch: BranchDocument, only: number | undefined): AsyncIterable<number> {
  if (only === undefined) return yield* frameIndices(branch, new Task());
  await branch.readRest(new Task(), only + 1);
  checkFrame(branch, only);
  yield only;
}

async function* filteredFrames(branch: BranchDocument, parsed: ParsedArguments): TimeSeries["frames"] {
  const { domain, projection, component, scale } = viewFromFlags(parsed);
  const round = rounding(parsed);
  const only = parsed.natural("-extract");
  const marks = [...branch.marks];
  for await (const frame of chosenFrames(branch, only)) {
    const fields: LagrangeField[] = [];
    for (const [index, mark] of marks.entries()) {
      const whole = await branch.field(frame, mark);
      // With -extract, Rheolef scales and projects the first field alone.
      const changes = only === undefined || index === 0;
      const part = whole.space.valued === "scalar" ? undefined : component;
      let field = await applyFilterFlags(whole, {
        domain,
        projection: changes ? projection : undefined,
        component: part,
      });
      if (changes && scale !== undefined) field = mapDofs(field, (values) => values.map((value) => scale * value));
      fields.push({ ...(round ? mapDofs(field, round) : field), name: mark || "u" });
    }
    yield { value: branch.values[frame], fields };
  }
  const late = branch.marks.slice(marks.length);
  if (late.length > 0) warn(`Left out because the first frame lacks them: ${listNames(late)}.`);
}

/** Each frame goes out as soon as it has come in. */
async function printBranch(
  { parameter, frames }: TimeSeries,
  names: MeshNames,
  digits: number | undefined,
): Promise<void> {
  let isFirst = true;
  for await (const { value, fields } of frames) {
    const meshNames: string[] = [];
    for (const { space } of fields) meshNames.push(await names.of(space.mesh));
    if (isFirst)
      await print([
        branchHeaderText(
          parameter,
          fields.map(({ name }) => name),
        ),
      ]);
    await print(frameText(parameter, value, fields, meshNames, digits));
    isFirst = false;
  }
}

async function convert(output: string, series: TimeSeries, name: string, parsed: ParsedArguments): Promise<void> {
  const { writeFiles } = await import("../../core/formats/write.ts");
  const format = ({ "-vtk": "vtk", "-pvd": "vtu" }[output] ?? "msh") as DataFormat;
  const stem = basename(name);
  if (format === "msh") return void (await writeFiles(format, series, { stem, sink: (_, text) => print(text) }));
  for (const warning of await writeInto(dirname(name), (sink) => writeFiles(format, series, { stem, sink })))
    warn(warning);
  inform(parsed, `Wrote ${format === "vtu" ? `${name}.pvd and ` : ""}${name}-*.${format}.`);
}

async function printContents(branch: BranchDocument): Promise<void> {
  await print([`# i ${branch.parameter}\n`]);
  for await (const frame of frameIndices(branch, new Task())) {
    await print([`${frame} ${numberText(branch.values[frame], RHEOLEF_DIGITS)}\n`]);
  }
}

async function run(parsed: ParsedArguments): Promise<void> {
  const disk = diskOf(parsed);
  const only = parsed.natural("-extract");
  const digits = parsed.natural("-ndigit");
  if (digits === 0) throw new InputError("-ndigit needs a whole number from 1 up.");
  const input = await findInput(disk, parsed.someFiles(), preferredSuffixes(parsed, [".branch", ".pvd"]));
  const document = await input.open();
  await inFile(input.path, async (): Promise<void> => {
    const branch = branchOf(document);
    const stem = stemOfOutput(parsed, input);
    const series = { parameter: branch.parameter, frames: filteredFrames(branch, parsed) };
    const printsFrame = only !== undefined && !parsed.has("-image-format");
    const output = parsed.lastOf(["-branch", "-vtk", "-pvd", "-gmsh"]) ?? (printsFrame ? "-branch" : undefined);
    if (parsed.has("-toc")) await printContents(branch);
    else if (output === "-branch")
      await printBranch(series, new MeshNames(disk, document, stem, parsed), digits && Math.min(digits, MAX_DIGITS));
    else if (output) await convert(output, series, stem, parsed);
    else {
      const frame = only ?? 0;
      await branch.readRest(new Task(), frame + 1);
      const { mesh } = (await branch.field(frame, viewFromFlags(parsed).mark ?? branch.marks[0])).space;
      await draw({ disk, input, document, mesh }, parsed, { frame, plays: true });
    }
    warnAbout(input.path, document);
  });
}

export const command: CliCommand = {
  synopsis: "weakform branch FILE...|- [FLAG]...",
  summary: "Plays, filters or converts a branch, a .pvd or numbered VTK files, with the flags of Rheolef's branch.",
  flags: [
    ...INPUT_FLAGS,
    { name: "-toc", help: "print the index and the parameter of every frame" },
    {
      name: "-extract",
      aliases: ["-index"],
      value: "I",
      help: "print one frame, from 0, or draw it with -image-format",
    },
    ...FILTER_FLAGS,
    { name: "-scale", value: "S", help: "multiply the values that are printed" },
    { name: "-ndigit", value: "N", help: "print so many digits (default: all)" },
    { name: "-branch", help: "print it as a .branch file" },
    { name: "-gmsh", help: "print it as Gmsh's .msh, version 2.2" },
    { name: "-vtk", help: "write NAME-0.vtk, NAME-1.vtk, ..." },
    { name: "-pvd", help: "write NAME.pvd with NAME-0.vtu, NAME-1.vtu, ..." },
    ...DRAWING_FLAGS,
  ],
  notes: DRAWING_NOTES,
  run,
};
