import { InputError } from "../../core/base/errors.ts";
import { finiteRangeOf } from "../../core/base/finite-range.ts";
import { boxCentre } from "../../core/base/vector.ts";
import { counted } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { cutField, isoMesh } from "../../core/field/level-set.ts";
import { fieldOf, inFile } from "../../core/formats/document.ts";
import { storedForm } from "../../core/formats/rheolef/stored-field.ts";
import { fieldText, geoText } from "../../core/formats/rheolef/write.ts";
import { lines, numberText, type TextChunks } from "../../core/formats/text.ts";
import { meshBounds } from "../../core/mesh/geometry.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { OPTIONS } from "../../core/scene/options.ts";
import type { View } from "../../core/scene/view.ts";
import { type CliCommand, type ParsedArguments, warn, warnAbout } from "../command.ts";
import { diskOf } from "../disk.ts";
import { findInput } from "../input.ts";
import { print } from "../output.ts";
import { CONVERSION_FLAGS, outputOf, printConverted } from "./conversion.ts";
import { DRAWING_FLAGS, DRAWING_NOTES, draw, stemOfOutput, viewFromFlags } from "./drawing.ts";
import { applyFilterFlags, FILTER_FLAGS, mapDofs } from "./filters.ts";
import { INPUT_FLAGS, preferredSuffixes, RHEOLEF_DIGITS, rounding } from "./flags.ts";
import { MeshNames } from "./mesh-names.ts";

function requireScalar({ space }: LagrangeField, flag: string): void {
  if (space.valued !== "scalar") throw new InputError(`${flag} needs a scalar. Choose a component with -comp.`);
}

/** The values for bamg to adapt a mesh to. */
function* bamgText(field: LagrangeField): TextChunks {
  requireScalar(field, "-bamg-bb");
  const { values } = storedForm(field);
  yield `${field.space.mesh.dimension} 1 ${values.length} 2\n`;
  yield* lines(values.length, (dof) => numberText(values[dof]));
}

function extremeText(field: LagrangeField, which: "min" | "max"): TextChunks {
  const extent = finiteRangeOf(storedForm(field).values);
  if (extent.nonFinite > 0) warn(`NaN or infinite: ${counted(extent.nonFinite, "value")}, left out of the ${which}.`);
  return [`${numberText(extent.min > extent.max ? Number.NaN : extent[which], RHEOLEF_DIGITS)}\n`];
}

async function levelSet(given: LagrangeField, { isoValue }: Partial<View>): Promise<Mesh> {
  requireScalar(given, "-iso");
  const field = given.space.degree === 0 ? await applyFilterFlags(given, { projection: "P1" }) : given;
  const { min, max } = finiteRangeOf(field.values);
  return isoMesh(field, isoValue ?? (min + max) / 2);
}

async function printField(
  output: string,
  field: LagrangeField,
  view: Partial<View>,
  meshName: () => Promise<string>,
): Promise<void> {
  if (output === "-min" || output === "-max") return print(extremeText(field, output === "-min" ? "min" : "max"));
  if (output === "-get-geo") return print([`${await meshName()}\n`]);
  if (view.iso) {
    if (output === "-gmsh-pos" || output === "-bamg-bb")
      throw new InputError(`-iso gives a mesh, which ${output} cannot print.`);
    const mesh = await levelSet(field, view);
    return output === "-text" ? print(geoText(mesh)) : printConverted(output, mesh, []);
  }
  if (output === "-text") return print(fieldText({ ...field, name: "" }, await meshName()));
  if (output === "-bamg-bb") return print(bamgText(field));
  if (output === "-gmsh-pos") return print((await import("../../core/formats/gmsh/write.ts")).posText(field));
  return printConverted(output, field.space.mesh, [field]);
}

async function run(parsed: ParsedArguments): Promise<void> {
  const disk = diskOf(parsed);
  const view = viewFromFlags(parsed);
  const round = rounding(parsed);
  const input = await findInput(disk, parsed.someFiles(), preferredSuffixes(parsed, [".field", ".mfield"]));
  const document = await input.open();
  await inFile(input.path, async (): Promise<void> => {
    if (document.kind === "mesh") throw new InputError('This file holds a mesh without values. Use "weakform geo".');
    const whole = await fieldOf(document, 0, view.mark ?? document.marks[0]);
    warnAbout(input.path, document);
    const output = parsed.lastOf(["-min", "-max", "-get-geo"]) ?? outputOf(parsed, ["-text", "-gmsh-pos", "-bamg-bb"]);
    if (!output) return draw({ disk, input, document, mesh: whole.space.mesh }, parsed);

    let field = await applyFilterFlags(whole, view);
    const { origin, normal = OPTIONS.normal.default } = view;
    if (view.cut) field = cutField(field, origin ?? boxCentre(meshBounds(field.space.mesh)), normal);
    if (round) field = mapDofs(field, round);
    const names = new MeshNames(disk, document, stemOfOutput(parsed, input), parsed);
    const { mesh } = field.space;
    return printField(output, field, view, () => (view.cut ? names.save(mesh, "-cut") : names.of(mesh)));
  });
}

export const command: CliCommand = {
  synopsis: "weakform field FILE|- [FLAG]...",
  summary: "Draws, filters or converts a field of any format, with the flags of Rheolef's field.",
  flags: [
    ...INPUT_FLAGS,
    { name: "-mark", value: "NAME", help: "choose among several fields (default: the first)" },
    ...FILTER_FLAGS,
    { name: "-cut", help: "cut by the plane of -origin X [Y [Z]] and -normal X [Y [Z]]" },
    { name: "-iso", value: "[V]", help: "take the level V, which is printed as a mesh" },
    { name: "-min", help: "print the smallest degree of freedom" },
    { name: "-max", help: "print the largest" },
    { name: "-get-geo", help: "print the name of its mesh" },
    { name: "-text", aliases: ["-field"], help: "print it as a .field file" },
    ...CONVERSION_FLAGS,
    { name: "-gmsh-pos", help: "print it as Gmsh's .pos view, for mesh adaptation" },
    { name: "-bamg-bb", help: "print it as bamg's .bb solution" },
    ...DRAWING_FLAGS,
  ],
  notes: DRAWING_NOTES,
  run,
};
