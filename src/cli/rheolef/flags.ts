import { InputError } from "../../core/base/errors.ts";
import { quote, suggest } from "../../core/base/wording.ts";
import { COORDINATE_SYSTEMS, type CoordinateSystem, type Mesh } from "../../core/mesh/mesh.ts";
import type { Flag, ParsedArguments } from "../command.ts";
import { INCLUDE_FLAG } from "../disk.ts";

/** Rheolef's default: the square root of the machine's precision. */
const DEFAULT_PRECISION = 2 ** -26;
/** The digits that Rheolef prints. */
export const RHEOLEF_DIGITS = 15;
const INPUT_FORMATS = ["geo", "field", "branch", "vtk", "bamg", "gmsh", "msh"];

/** Takes up to so many of the words that follow, for as long as they are numbers. */
export function takeNumbers(maxCount: number): (rest: string[]) => string[] {
  return (rest) => {
    const count = rest.slice(0, maxCount).findIndex((word) => word.trim() === "" || !Number.isFinite(Number(word)));
    return rest.splice(0, count < 0 ? maxCount : count);
  };
}

export const INPUT_FLAGS: readonly Flag[] = [
  { name: "-name", value: "NAME", help: 'name the files that are written (default: as the input, or "output")' },
  INCLUDE_FLAG,
  {
    name: "-if",
    aliases: ["-input-format"],
    value: "FORMAT",
    help: "try this suffix first; the content decides the format",
  },
];

export const ROUND_FLAG: Flag = { name: "-round", value: "[P]", take: takeNumbers(1), help: "round to multiples of P" };

export const COORDINATE_FLAGS: readonly Flag[] = COORDINATE_SYSTEMS.map((system) => ({
  name: `-${system}`,
  help:
    system === "cartesian"
      ? "plain coordinates"
      : `axisymmetric, with the radius ${system === "rz" ? "first" : "second"}`,
}));

export function coordinatesOf(parsed: ParsedArguments): CoordinateSystem | undefined {
  return parsed.lastOf(COORDINATE_FLAGS.map(({ name }) => name))?.slice(1) as CoordinateSystem | undefined;
}

/** The mesh in the coordinate system that the flags ask for. */
export function withCoordinates(mesh: Mesh, parsed: ParsedArguments): Mesh {
  const coordinates = coordinatesOf(parsed) ?? mesh.coordinates;
  if (coordinates === mesh.coordinates) return mesh;
  if (coordinates !== "cartesian" && (mesh.dimension === 3 || (coordinates === "zr" && mesh.dimension === 1))) {
    throw new InputError(`-${coordinates} needs a mesh in the plane, but this one has dimension ${mesh.dimension}.`);
  }
  return { ...mesh, coordinates };
}

/** The suffixes to try first: that of `-if`, then the command's own. */
export function preferredSuffixes(parsed: ParsedArguments, own: readonly string[]): string[] {
  const format = parsed.text("-if");
  if (format === undefined) return [...own];
  if (!INPUT_FORMATS.includes(format))
    throw new InputError(`-if cannot be ${quote(format)}.${suggest(format, INPUT_FORMATS)}`);
  return [format === "gmsh" ? ".msh" : `.${format}`, ...own];
}

/** What `-round` does to numbers. They are cut to Rheolef's digits, so that 57 times 0.01 is 0.57. */
export function rounding(parsed: ParsedArguments): ((values: Float64Array) => Float64Array) | undefined {
  if (!parsed.has(ROUND_FLAG.name)) return undefined;
  const precision = Number(parsed.text(ROUND_FLAG.name) || DEFAULT_PRECISION);
  if (precision <= 0) throw new InputError("-round needs a positive number.");
  return (values) =>
    values.map((value) => Number((precision * Math.floor(value / precision + 0.5)).toPrecision(RHEOLEF_DIGITS)));
}
