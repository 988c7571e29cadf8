import { norms } from "../core/analysis/integrals.ts";
import { InputError } from "../core/base/errors.ts";
import { finiteRangeOf } from "../core/base/finite-range.ts";
import { Task } from "../core/base/task.ts";
import { type Vector, vectorOf } from "../core/base/vector.ts";
import { counted, printable, quote } from "../core/base/wording.ts";
import { type LagrangeField, valueAt } from "../core/field/field.ts";
import { parseNumber } from "../core/formats/bytes/scanner.ts";
import { type Document, inFile } from "../core/formats/document.ts";
import { storedForm } from "../core/formats/rheolef/stored-field.ts";
import { measure } from "../core/mesh/integration.ts";
import { countsByType, type Mesh, nodeCount } from "../core/mesh/mesh.ts";
import { type CliCommand, type ParsedArguments, warn, warnAbout } from "./command.ts";
import { diskOf, INCLUDE_FLAG } from "./disk.ts";
import { type FieldInfo, type Info, infoText, type MeshInfo } from "./info-text.ts";
import { findInput } from "./input.ts";

function meshInfo(mesh: Mesh): MeshInfo {
  const domains = mesh.domains.map((domain) => [
    domain.name,
    { dimension: domain.dimension, size: domain.entities.length, measure: measure(mesh, domain) },
  ]);
  return {
    kind: "mesh",
    dimension: mesh.dimension,
    mapDimension: mesh.mapDimension,
    order: mesh.order,
    coordinates: mesh.coordinates,
    vertices: mesh.vertexCount,
    nodes: nodeCount(mesh),
    elements: countsByType(mesh.cells),
    measure: measure(mesh),
    domains: Object.fromEntries(domains),
  };
}

function parsePoint(text: string, { dimension }: Mesh): Vector {
  const coordinates = text.split(",").map((word) => parseNumber(word.trim()) ?? Number.NaN);
  if (coordinates.length === dimension && coordinates.every(Number.isFinite)) return vectorOf(coordinates);
  throw new InputError(`--at needs ${counted(dimension, "number")} separated by commas, not ${quote(text)}.`);
}

function fieldInfo(field: LagrangeField, marks: readonly string[], parsed: ParsedArguments): FieldInfo {
  const { space } = field;
  const { basis, values } = storedForm(field);
  const { l2, h1 } = norms(field);
  const { min, max, nonFinite } = finiteRangeOf(values);
  if (nonFinite > 0) warn(`NaN or infinite: ${counted(nonFinite, "value")}, left out of min and max.`);
  return {
    kind: "field",
    marks: marks.filter((mark) => mark !== ""),
    approx: basis.name,
    valued: space.valued,
    dofs: values.length,
    l2,
    ...(space.valued === "scalar" ? { min, max, h1 } : {}),
    at: parsed.all("--at").map((text) => valueAt(field, parsePoint(text, space.mesh))),
    mesh: meshInfo(space.mesh),
  };
}

export async function infoOf(document: Document, parsed: ParsedArguments): Promise<Info> {
  const inapplicable = { mesh: ["--at", "--mark", "--frame"], field: ["--frame"], branch: [] }[document.kind];
  const misplaced = inapplicable.find((flag) => parsed.has(flag));
  if (misplaced) throw new InputError(`${misplaced} does not apply to a ${document.kind}.`);
  if (document.kind === "mesh") return meshInfo(document.mesh);

  const { marks } = document;
  const mark = parsed.text("--mark") ?? marks[0];
  if (document.kind === "field") return fieldInfo(await document.field(mark), marks, parsed);

  await document.readRest(new Task());
  const field = fieldInfo(await document.field(parsed.natural("--frame") ?? 0, mark), marks, parsed);
  return { kind: "branch", parameter: document.parameter, values: document.values, marks, field };
}

export const command: CliCommand = {
  synopsis: "weakform info FILE [--json] [--at x,y,z]... [--mark NAME] [--frame I]",
  summary: "Describes a mesh, field or branch: its counts, measures, norms and values at points.",
  flags: [
    { name: "--json", help: "print one JSON object" },
    { name: "--at", value: "x,y,z", help: "evaluate the field at a point; may be repeated" },
    { name: "--mark", value: "NAME", help: "choose among several fields (default: the first)" },
    { name: "--frame", value: "I", help: "choose a frame of a branch, from 0 (default: 0)" },
    INCLUDE_FLAG,
  ],
  async run(parsed: ParsedArguments): Promise<void> {
    const { path, open } = await findInput(diskOf(parsed), parsed.someFiles());
    const document = await open();
    const info = await inFile(path, () => infoOf(document, parsed));
    warnAbout(path, document);
    process.stdout.write(
      parsed.has("--json") ? `${JSON.stringify(info)}\n` : printable(infoText(info, parsed.all("--at"))),
    );
  },
};
