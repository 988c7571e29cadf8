import { InputError } from "../../base/errors.ts";
import { CELL_TYPES, CELLS } from "../../element/cell.ts";
import { fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import { edgeLengths } from "../../mesh/geometry.ts";
import { type GridOptions, grid } from "../../mesh/grid.ts";
import { measure } from "../../mesh/integration.ts";
import { COORDINATE_SYSTEMS, type Mesh } from "../../mesh/mesh.ts";
import { toChoice, toInteger, toInterval, toKind, toMesh, toNumber, toRegion, type Value } from "../value.ts";
import { type Builtin, builtin, type Call, type Given } from "./builtin.ts";

const GRID_CELLS = CELL_TYPES.filter((type) => type !== "point");

function gridOptions(given: Given): GridOptions {
  const cell = toChoice(given.cell, "The cell", GRID_CELLS);
  const axes = ["x", "y", "z"].slice(0, CELLS[cell].dimension);
  const counts: number[] = [];
  for (const axis of axes) {
    const count = given[`n${axis}`];
    counts.push(count ? toInteger(count, `n${axis}`, 1) : counts[counts.length - 1]);
  }
  const { periodic } = given;
  const periodicAxes = periodic ? (periodic.kind === "list" ? periodic.items : [periodic]) : [];
  return {
    cell,
    counts,
    bounds: axes.map((axis) => (given[axis] ? toInterval(given[axis], axis) : [0, 1])),
    region: given.region && toNumber(given.region, "region") !== 0,
    corner: given.corner && toNumber(given.corner, "corner") !== 0,
    coordinates: given.coordinates && toChoice(given.coordinates, "coordinates", COORDINATE_SYSTEMS),
    periodic: periodicAxes.map((axis) => axes.indexOf(toChoice(axis, "periodic", axes))),
  };
}

async function load(given: Given, { context }: Call): Promise<Value> {
  const start = performance.now();
  const document = await context.host.load(toKind("string", given.file, "The file's name").text);
  context.seconds.mesh += (performance.now() - start) / 1000;
  if (document.kind === "mesh") {
    if (given.mark || given.frame) throw new InputError("A mesh has no marks or frames.");
    return { kind: "mesh", mesh: document.mesh };
  }
  const mark = given.mark ? toKind("string", given.mark, "mark").text : document.marks[0];
  if (document.kind === "field") return fieldExpression(await document.field(mark));
  const last = document.values.length - 1;
  const frame = given.frame ? toInteger(given.frame, "frame", 0, last) : (context.host.frame ?? last);
  return fieldExpression(await document.field(frame, mark));
}

export const MESH_BUILTINS: Builtin[] = [
  builtin(
    'grid(cell, nx, ny?, nz?, x = [0, 1], y = [0, 1], z = [0, 1], region = false, corner = false, coordinates = "cartesian", periodic = [])',
    "A segment, rectangle or box of equal cells, with the domain names of Rheolef's `mkgeo_grid`.",
    (given, { context }) => {
      const options = gridOptions(given);
      const build = (): Mesh => context.time("mesh", () => grid(options));
      return { kind: "mesh", mesh: context.session.meshes.obtain(JSON.stringify(options), build) };
    },
  ),
  builtin(
    "load(file, mark?, frame?)",
    "The mesh or field in a file. From a branch it takes the last frame by default.",
    load,
  ),
  builtin("mesh(u)", "The mesh of a field or a space.", ({ u }) => {
    const mesh = u.kind === "space" ? u.space.mesh : "rank" in u && u.mesh;
    if (!mesh) throw new InputError("mesh() needs a field or a space.");
    return { kind: "mesh", mesh };
  }),
  builtin("measure(m)", "The length, area or volume of a mesh or domain.", ({ m }) => {
    const { mesh, domain } = toRegion(m, "The argument of measure()");
    return numberExpression(measure(mesh, domain));
  }),
  builtin("cells(m)", "The number of cells of a mesh or domain.", ({ m }) =>
    numberExpression(toRegion(m, "The argument of cells()").domain.entities.length),
  ),
  builtin("hmin(m)", "The length of the shortest edge.", ({ m }) =>
    numberExpression(edgeLengths(toMesh(m, "The argument of hmin()")).shortest),
  ),
  builtin("hmax(m)", "The length of the longest edge.", ({ m }) =>
    numberExpression(edgeLengths(toMesh(m, "The argument of hmax()")).longest),
  ),
];
