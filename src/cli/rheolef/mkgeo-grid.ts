import { InputError } from "../../core/base/errors.ts";
import { quote } from "../../core/base/wording.ts";
import { CELL_TYPES, CELLS } from "../../core/element/cell.ts";
import { TYPE_LETTERS } from "../../core/formats/rheolef/geo-entry.ts";
import { geoText } from "../../core/formats/rheolef/write.ts";
import type { GridCell } from "../../core/mesh/grid.ts";
import { rheolefGrid } from "../../core/mesh/rheolef-grid.ts";
import type { Arguments, Command, Flag } from "../command.ts";
import { print } from "../output.ts";
import { COORDINATE_FLAGS, coordinatesOf } from "./flags.ts";

const USUAL_COUNT = 10;
const CELLS_BY_FLAG = new Map(CELL_TYPES.slice(1).map((type, at) => [`-${TYPE_LETTERS[at + 1]}`, type as GridCell]));
const BOUND_FLAGS = [
  ["-a", "-b"],
  ["-c", "-d"],
  ["-f", "-g"],
];
const SWITCHES = {
  sides: { isOn: true, help: "a domain for each side, such as left" },
  boundary: { isOn: true, help: 'the domain "boundary"' },
  region: { isOn: false, help: "the halves west and east, and their interface" },
  corner: { isOn: false, help: "a domain for each corner, such as left_bottom" },
};

function countsOf({ operands }: Arguments, dimension: number): number[] {
  if (operands.length > 3) throw new InputError("Give at most three numbers of cells: nx, ny and nz.");
  const counts = operands.map((operand) => {
    if (/^0*[1-9]\d*$/.test(operand)) return Number(operand);
    throw new InputError(`A number of cells is a whole number from 1 up, not ${quote(operand)}.`);
  });
  while (counts.length < dimension) counts.push(counts.at(-1) ?? USUAL_COUNT);
  // As in Rheolef, a number too many replaces the one before it.
  return [...counts.slice(0, dimension - 1), counts[counts.length - 1]];
}

function boundsOf(parsed: Arguments, [lowFlag, highFlag]: readonly string[]): [number, number] {
  const [low, high] = [parsed.number(lowFlag) ?? 0, parsed.number(highFlag) ?? 1];
  if (low >= high) throw new InputError(`${lowFlag} must be less than ${highFlag}, but they are ${low} and ${high}.`);
  return [low, high];
}

export const command: Command = {
  synopsis: "weakform mkgeo_grid [-e|-t|-q|-T|-P|-H] [NX [NY [NZ]]] [FLAG]...",
  summary: `Prints the mesh of a segment, rectangle or box. By default it has triangles, and ${USUAL_COUNT} boxes along each axis.`,
  flags: [
    ...[...CELLS_BY_FLAG].map(([name, type]) => ({ name, help: CELLS[type].plural })),
    ...BOUND_FLAGS.flatMap((names, axis) =>
      names.map((name, end) => ({
        name,
        value: "X",
        help: `the ${end ? "high" : "low"} end in ${"xyz"[axis]} (default: ${end})`,
      })),
    ),
    ...Object.entries(SWITCHES).flatMap(([name, { isOn, help }]): Flag[] => [
      { name: `-${name}`, help: isOn ? undefined : `add ${help}` },
      { name: `-no${name}`, help: isOn ? `leave out ${help}` : undefined },
    ]),
    ...COORDINATE_FLAGS,
    { name: "-v4" },
  ],
  async run(parsed: Arguments): Promise<void> {
    const cell = CELLS_BY_FLAG.get(parsed.lastOf([...CELLS_BY_FLAG.keys()]) ?? "-t") as GridCell;
    const { dimension } = CELLS[cell];
    const isOn = (name: keyof typeof SWITCHES): boolean => {
      const last = parsed.lastOf([`-${name}`, `-no${name}`]);
      return last === undefined ? SWITCHES[name].isOn : last === `-${name}`;
    };
    const mesh = rheolefGrid({
      cell,
      counts: countsOf(parsed, dimension),
      bounds: BOUND_FLAGS.slice(0, dimension).map((names) => boundsOf(parsed, names)),
      coordinates: coordinatesOf(parsed),
      sides: isOn("sides"),
      boundary: isOn("boundary"),
      region: isOn("region"),
      corner: isOn("corner"),
    });
    await print(geoText(mesh));
  },
};
