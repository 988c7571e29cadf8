import type { LagrangeField } from "../../core/field/field.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { Flag, ParsedArguments } from "../command.ts";
import { print } from "../output.ts";

const FORMATS = { "-gmsh": "msh", "-vtk": "vtk", "-vtu": "vtu" } as const;

export const CONVERSION_FLAGS: readonly Flag[] = [
  { name: "-gmsh", help: "print it as Gmsh's .msh, version 2.2" },
  { name: "-vtk", help: "print it as legacy .vtk" },
  { name: "-vtu", help: "print it as VTK's .vtu" },
];

/** The last flag among the conversions and a command's own outputs. */
export function outputOf(parsed: ParsedArguments, own: readonly string[]): string | undefined {
  return parsed.lastOf([...own, ...Object.keys(FORMATS)]);
}

export async function printConverted(flag: string, mesh: Mesh, fields: readonly LagrangeField[]): Promise<void> {
  const { singleFileText } = await import("../../core/formats/write.ts");
  await print(singleFileText(FORMATS[flag as keyof typeof FORMATS], { mesh, fields }));
}
