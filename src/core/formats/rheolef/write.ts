import { CELL_TYPES, CELLS } from "../../element/cell.ts";
import type { Field } from "../../field/field.ts";
import { approximationName, type Space } from "../../field/space.ts";
import { type Block, countsByType, type Domain, type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { entities } from "../../mesh/topology.ts";
import { TYPE_LETTERS } from "./geo-entry.ts";

/** A file's text in pieces, so that a large one is never held as one string. */
export type Text = Iterable<string>;

const LINES_PER_PIECE = 10_000;

function* lines(count: number, line: (index: number) => string): Text {
  for (let from = 0; from < count; from += LINES_PER_PIECE) {
    let piece = "";
    for (let index = from; index < Math.min(from + LINES_PER_PIECE, count); index++) piece += `${line(index)}\n`;
    yield piece;
  }
}

/** The shortest text that reads back as the same number, with C's spelling of those that are not finite. */
function numberText(value: number): string {
  if (Number.isFinite(value)) return String(value);
  if (Number.isNaN(value)) return "nan";
  return value > 0 ? "inf" : "-inf";
}

function blockText({ type, count, vertices }: Block): Text {
  const size = CELLS[type].vertices.length;
  const letter = TYPE_LETTERS[CELL_TYPES.indexOf(type)];
  return lines(count, (row) => `${letter}\t${vertices.subarray(row * size, (row + 1) * size).join(" ")}`);
}

function* domainText({ name, dimension, entities: members, reversed }: Domain): Text {
  yield `\ndomain\n${name}\n2 ${dimension} ${members.length}\n`;
  yield* lines(members.length, (member) => `${reversed[member] ? "-" : ""}${members[member]}`);
}

/** Version 4, with its lists of faces and edges. */
export function* geoText(mesh: Mesh): Text {
  const { dimension, nodes } = mesh;
  const listed = [3, 2, 1].filter((each) => each <= mesh.mapDimension);
  const blocks = listed.length > 0 ? listed.flatMap((each) => entities(mesh, each)) : mesh.cells;
  const counts = countsByType(blocks);
  const types = CELL_TYPES.filter((type) => counts[type]).sort((a, b) => CELLS[b].dimension - CELLS[a].dimension);

  yield `#!geo\n\nmesh\n4\nheader\n dimension ${dimension}\n`;
  if (mesh.coordinates !== "cartesian") yield ` coordinate_system ${mesh.coordinates}\n`;
  if (mesh.order > 1) yield ` order\t${mesh.order}\n`;
  yield ` nodes\t${nodeCount(mesh)}\n`;
  for (const type of types) yield ` ${CELLS[type].plural}\t${counts[type]}\n`;
  yield "end header\n\n";
  yield* lines(nodeCount(mesh), (node) => nodes.subarray(node * dimension, (node + 1) * dimension).join(" "));
  yield "\n";
  for (const block of blocks) yield* blockText(block);
  for (const domain of mesh.domains) yield* domainText(domain);
}

function basisText(space: Space): string {
  const { mesh, valued } = space;
  const system = mesh.coordinates === "cartesian" ? "" : `,${mesh.coordinates}`;
  const name = approximationName(space);
  return valued === "scalar" ? name : `${valued}[d=${mesh.dimension}${system}](${name})`;
}

export function* fieldText({ name, space, values }: Field, meshName: string): Text {
  if (name !== "") yield `#${name}\n`;
  yield `field\n1 ${values.length}\n${meshName}\n${basisText(space)}\n\n`;
  yield* lines(values.length, (dof) => numberText(values[dof]));
}

export function branchHeaderText(parameter: string, marks: readonly string[]): string {
  return `#!branch\n\nbranch\n1 ${marks.length} -1\n${parameter} ${marks.join(" ")}\n`;
}

export function* frameText(
  parameter: string,
  value: number,
  fields: readonly Field[],
  meshNames: readonly string[],
): Text {
  yield `\n#${parameter} ${numberText(value)}\n`;
  for (const [index, field] of fields.entries()) {
    yield "\n";
    yield* fieldText(field, meshNames[index]);
  }
}
