import { sum } from "../../base/arrays.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { cellNodes } from "../../field/dofs.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { base64Text } from "../bytes/base64.ts";
import type { DataArray } from "../dataset/dataset.ts";
import { arrayInSpace, commonOrder, localsOf, pointsInSpace } from "../dataset/export-arrays.ts";
import { lines, numberText, rowText, type TextChunks } from "../text.ts";
import { escapeXml } from "../xml-text.ts";
import { VTK_TYPES, vtkNodes, withLastEdgesSwapped } from "./cell-types.ts";

interface Grid {
  readonly points: Float64Array;
  readonly connectivity: Int32Array;
  readonly ends: Int32Array;
  readonly types: Uint8Array;
  readonly arrays: readonly DataArray[];
}

const SECTIONS = { point: ["PointData", "POINT_DATA"], cell: ["CellData", "CELL_DATA"] } as const;
const LOCATIONS = ["point", "cell"] as const;

function writtenLocals(type: CellType, degree: number): number[] {
  // VTK's linear wedge is the mirror image of ours.
  const locals = localsOf(type, degree, vtkNodes(type, degree), type === "prism" && degree === 1);
  // The versions that every reader takes have Lagrange hexahedra in the order of VTK 8.
  return type === "hexahedron" && degree > 2 ? [...withLastEdgesSwapped(Int32Array.from(locals), degree)] : locals;
}

/** VTK has no discontinuous point data, so for such a field each cell gets points of its own. */
function gridOf(mesh: Mesh, fields: readonly LagrangeField[]): Grid {
  const degree = commonOrder(mesh, fields);
  const approximation = { degree, continuous: fields.every(({ space }) => space.continuous || space.degree === 0) };
  const { tables } = cellNodes(lagrangeSpace(mesh, approximation));
  const connectivity = new Int32Array(sum(tables.map(({ length }) => length)));
  const ends = new Int32Array(countOf(mesh.cells));
  const types = new Uint8Array(ends.length);
  let filled = 0;
  for (const [block, { type, first, count }] of mesh.cells.entries()) {
    const locals = writtenLocals(type, degree);
    types.fill(VTK_TYPES[type][CELLS[type].dimension === 0 ? 0 : Math.min(degree, 3) - 1], first, first + count);
    for (let row = 0; row < count; row++) {
      for (const local of locals) connectivity[filled++] = tables[block][row * locals.length + local];
      ends[first + row] = filled;
    }
  }
  const arrays = fields.map((field): DataArray => {
    const location = field.space.degree === 0 ? "cell" : "point";
    return { name: field.name || field.space.valued, location, ...arrayInSpace(field, approximation, 6) };
  });
  return { points: pointsInSpace(mesh, approximation), connectivity, ends, types, arrays };
}

function* xmlArray(name: string, values: Float64Array | Int32Array | Uint8Array, components: number = 1): TextChunks {
  const type = { 8: "Float64", 4: "Int32", 1: "UInt8" }[values.BYTES_PER_ELEMENT];
  const bytes = new Uint8Array(8 + values.byteLength);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(values.byteLength), true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8);
  yield `<DataArray type="${type}" Name="${escapeXml(name)}" NumberOfComponents="${components}" format="binary">`;
  yield* base64Text(bytes);
  yield "</DataArray>\n";
}

/** The attributes that make the first scalar, vector and tensor the ones that a viewer shows. */
function activeArrays(arrays: readonly DataArray[]): string {
  const kinds = { Scalars: [1], Vectors: [3], Tensors: [6, 9] };
  const active = Object.entries(kinds).map(([kind, counts]) => {
    const first = arrays.find(({ components }) => counts.includes(components));
    return first ? ` ${kind}="${escapeXml(first.name)}"` : "";
  });
  return active.join("");
}

/** An unstructured grid in XML, with every bit of every number. */
export function* vtuText(mesh: Mesh, fields: readonly LagrangeField[]): TextChunks {
  const { points, connectivity, ends, types, arrays } = gridOf(mesh, fields);
  yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n';
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${ends.length}">\n`;
  for (const location of LOCATIONS) {
    const own = arrays.filter((array) => array.location === location);
    yield `<${SECTIONS[location][0]}${activeArrays(own)}>\n`;
    for (const { name, values, components } of own) yield* xmlArray(name, values, components);
    yield `</${SECTIONS[location][0]}>\n`;
  }
  yield "<Points>\n";
  yield* xmlArray("Points", points, 3);
  yield "</Points>\n<Cells>\n";
  for (const [name, values] of Object.entries({ connectivity, offsets: ends, types })) yield* xmlArray(name, values);
  yield "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

export function pvdText(frames: readonly { time: number; name: string }[]): string {
  const rows = frames.map(
    ({ time, name }) => `<DataSet timestep="${numberText(time)}" part="0" file="${escapeXml(name)}"/>\n`,
  );
  return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n${rows.join("")}</Collection>\n</VTKFile>\n`;
}

/** The legacy format as text. Arrays go into a `FIELD`, of which every reader takes all. */
export function* legacyText(mesh: Mesh, fields: readonly LagrangeField[], time?: number): TextChunks {
  const { points, connectivity, ends, types, arrays } = gridOf(mesh, fields);
  yield "# vtk DataFile Version 4.2\nWeakform\nASCII\nDATASET UNSTRUCTURED_GRID\n";
  if (time !== undefined) yield `FIELD FieldData 1\nTimeValue 1 1 double\n${numberText(time)}\n`;
  yield `POINTS ${points.length / 3} double\n`;
  yield* lines(points.length / 3, (point) => rowText(points, point, 3));
  yield `CELLS ${ends.length} ${ends.length + connectivity.length}\n`;
  yield* lines(ends.length, (cell) => {
    const nodes = connectivity.subarray(ends[cell - 1] ?? 0, ends[cell]);
    return `${nodes.length} ${nodes.join(" ")}`;
  });
  yield `CELL_TYPES ${types.length}\n`;
  yield* lines(types.length, (cell) => String(types[cell]));
  for (const location of LOCATIONS) {
    const own = arrays.filter((array) => array.location === location);
    const rows = location === "point" ? points.length / 3 : ends.length;
    if (own.length > 0) yield `${SECTIONS[location][1]} ${rows}\nFIELD FieldData ${own.length}\n`;
    for (const { name, values, components } of own) {
      yield `${encodeURIComponent(name.replace(/\p{Cs}/gu, "_"))} ${components} ${rows} double\n`;
      yield* lines(rows, (row) => rowText(values, row, components));
    }
  }
}
