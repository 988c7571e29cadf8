import { CELLS } from "../../core/element/cell.ts";
import { geoText } from "../../core/formats/rheolef/write.ts";
import type { GridCell } from "../../core/mesh/grid.ts";
import { rheolefGrid } from "../../core/mesh/rheolef-grid.ts";
import type { CliCommand, ParsedArguments } from "../command.ts";
import { print } from "../output.ts";
import { COORDINATE_FLAGS, coordinatesOf } from "./flags.ts";
import {
  boundFlags,
  boundsIn,
  cellFlags,
  cellsIn,
  countsIn,
  DEFAULT_COUNT,
  DOMAIN_FLAGS,
  domainsIn,
  SINGLE_CELLS,
} from "./mesher-flags.ts";

function countsOf(parsed: ParsedArguments, dimension: number): number[] {
  const counts = countsIn(parsed, 3);
  while (counts.length < dimension) counts.push(counts[counts.length - 1]);
  // As in Rheolef, a number too many replaces the one before it.
  return [...counts.slice(0, dimension - 1), counts[counts.length - 1]];
}

export const command: CliCommand = {
  synopsis: "weakform mkgeo_grid [-e|-t|-q|-T|-P|-H] [NX [NY [NZ]]] [FLAG]...",
  summary: `Prints the mesh of a segment, rectangle or box. By default it has triangles, and ${DEFAULT_COUNT} boxes along each axis.`,
  flags: [...cellFlags(SINGLE_CELLS), ...boundFlags([0, 1]), ...DOMAIN_FLAGS, ...COORDINATE_FLAGS, { name: "-v4" }],
  async run(parsed: ParsedArguments): Promise<void> {
    const cell = cellsIn(parsed, SINGLE_CELLS) as GridCell;
    const { dimension } = CELLS[cell];
    const mesh = rheolefGrid({
      cell,
      counts: countsOf(parsed, dimension),
      bounds: boundsIn(parsed, dimension, [0, 1]),
      coordinates: coordinatesOf(parsed),
      ...domainsIn(parsed),
    });
    await print(geoText(mesh));
  },
};
