import { InputError } from "../../core/base/errors.ts";
import { quote } from "../../core/base/wording.ts";
import type { CellMix, Interval } from "../../core/mesh/generate/mixes.ts";
import { MAX_MESH_ORDER } from "../../core/mesh/mesh.ts";
import type { Flag, ParsedArguments } from "../command.ts";

export const DEFAULT_COUNT = 10;

const BOUND_NAMES = [
  ["-a", "-b"],
  ["-c", "-d"],
  ["-f", "-g"],
];

const MIXES: Record<string, { readonly help: string; readonly mix?: CellMix }> = {
  "-e": { help: "edges", mix: "edge" },
  "-t": { help: "triangles", mix: "triangle" },
  "-q": { help: "quadrangles", mix: "quadrangle" },
  "-T": { help: "tetrahedra", mix: "tetrahedron" },
  "-P": { help: "prisms", mix: "prism" },
  "-H": { help: "hexahedra", mix: "hexahedron" },
  "-tq": { help: "triangles and quadrangles", mix: "triangle+quadrangle" },
  "-PH": { help: "prisms and hexahedra", mix: "prism+hexahedron" },
  "-TP": { help: "tetrahedra and prisms" },
  "-TPH": { help: "tetrahedra, prisms and hexahedra" },
};

export const SINGLE_CELLS = ["-e", "-t", "-q", "-T", "-P", "-H"];

const SWITCHES = {
  sides: { isOn: true, help: "a domain for each side, such as left" },
  boundary: { isOn: true, help: 'the domain "boundary"' },
  region: { isOn: false, help: "the halves west and east, and their interface" },
  corner: { isOn: false, help: "a domain for each corner, such as left_bottom" },
};

export const DOMAIN_FLAGS: readonly Flag[] = Object.entries(SWITCHES).flatMap(([name, { isOn, help }]): Flag[] => [
  { name: `-${name}`, help: isOn ? undefined : `add ${help}` },
  { name: `-no${name}`, help: isOn ? `leave out ${help}` : undefined },
]);

export function domainsIn(parsed: ParsedArguments): Record<keyof typeof SWITCHES, boolean> {
  const isOn = (name: keyof typeof SWITCHES): boolean => {
    const last = parsed.lastOf([`-${name}`, `-no${name}`]);
    return last === undefined ? SWITCHES[name].isOn : last === `-${name}`;
  };
  return { sides: isOn("sides"), boundary: isOn("boundary"), region: isOn("region"), corner: isOn("corner") };
}

/** Rheolef's flags for its run of Gmsh have nothing to do here. */
export const UNSTRUCTURED_FLAGS: readonly Flag[] = [
  { name: "-order", value: "K", help: "the degree of the cells' maps (default: 1)" },
  ...["fix", "clean", "verbose"].flatMap((name) => [{ name: `-${name}` }, { name: `-no${name}` }]),
];

export function meshOrderIn(parsed: ParsedArguments): number {
  const order = parsed.natural("-order") ?? 1;
  if (order >= 1 && order <= MAX_MESH_ORDER) return order;
  throw new InputError(`-order must be from 1 to ${MAX_MESH_ORDER}, not ${order}.`);
}

/** The flags of unsupported cells are recognised, but not listed in the help. */
export function cellFlags(supported: readonly string[]): Flag[] {
  return Object.entries(MIXES).map(([name, { help }]) => ({ name, help: supported.includes(name) ? help : undefined }));
}

export function cellsIn(parsed: ParsedArguments, supported: readonly string[]): CellMix {
  const flag = parsed.lastOf(Object.keys(MIXES)) ?? "-t";
  const { help, mix } = MIXES[flag];
  if (mix && supported.includes(flag)) return mix;
  throw new InputError(`${flag}, a mesh of ${help}, is not offered. The choices are ${supported.join(", ")}.`);
}

export function boundFlags(defaults: Interval): Flag[] {
  return BOUND_NAMES.flatMap((names, axis) =>
    names.map((name, end) => ({
      name,
      value: "X",
      help: `the ${end ? "high" : "low"} end in ${"xyz"[axis]} (default: ${defaults[end]})`,
    })),
  );
}

export function boundsIn(parsed: ParsedArguments, dimension: number, defaults: Interval): Interval[] {
  return BOUND_NAMES.slice(0, dimension).map(([lowFlag, highFlag]) => {
    const [low, high] = [parsed.number(lowFlag) ?? defaults[0], parsed.number(highFlag) ?? defaults[1]];
    if (low >= high) throw new InputError(`${lowFlag} must be less than ${highFlag}, but they are ${low} and ${high}.`);
    return [low, high];
  });
}

export function countsIn({ operands }: ParsedArguments, maxCount: number): number[] {
  if (operands.length > maxCount)
    throw new InputError(
      maxCount === 1 ? "Give one number of cells." : "Give at most three numbers of cells: nx, ny and nz.",
    );
  const counts = operands.map((operand) => {
    if (/^0*[1-9]\d*$/.test(operand)) return Number(operand);
    throw new InputError(`A number of cells is a whole number from 1 up, not ${quote(operand)}.`);
  });
  return counts.length > 0 ? counts : [DEFAULT_COUNT];
}
