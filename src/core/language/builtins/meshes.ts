import { InputError } from "../../base/errors.ts";
import { fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import { edgeLengths } from "../../mesh/geometry.ts";
import { measure } from "../../mesh/integration.ts";
import { type CallArguments, toInteger, toKind, toMesh, toRegion, type Value } from "../value.ts";
import { type Builtin, builtin, type Call } from "./builtin.ts";

async function load(given: CallArguments, { context }: Call): Promise<Value> {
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
