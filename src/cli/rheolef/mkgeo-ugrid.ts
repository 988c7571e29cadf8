import { geoText } from "../../core/formats/rheolef/write.ts";
import { dimensionOfMix } from "../../core/mesh/generate/mixes.ts";
import { ugrid } from "../../core/mesh/generate/ugrid.ts";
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
  meshOrderIn,
  SINGLE_CELLS,
  UNSTRUCTURED_FLAGS,
} from "./mesher-flags.ts";

const SUPPORTED_CELLS = [...SINGLE_CELLS, "-tq", "-PH"];
const SIDES = ["left", "right", "bottom", "top", "back", "front"];

export const command: CliCommand = {
  synopsis: "weakform mkgeo_ugrid [-e|-t|-q|-tq|-T|-P|-H|-PH] [N] [FLAG]...",
  summary: `Prints an unstructured mesh of a rectangle or box, with about N cells along a side (default: ${DEFAULT_COUNT}).`,
  flags: [
    ...cellFlags(SUPPORTED_CELLS),
    ...boundFlags([0, 1]),
    ...DOMAIN_FLAGS,
    ...COORDINATE_FLAGS,
    ...UNSTRUCTURED_FLAGS,
  ],
  async run(parsed: ParsedArguments): Promise<void> {
    const [cell, [count]] = [cellsIn(parsed, SUPPORTED_CELLS), countsIn(parsed, 1)];
    const { sides, boundary, region, corner } = domainsIn(parsed);
    const bounds = boundsIn(parsed, dimensionOfMix(cell), [0, 1]);
    const mesh = ugrid({
      cell,
      count,
      bounds,
      region,
      corner,
      order: meshOrderIn(parsed),
      coordinates: coordinatesOf(parsed),
    });
    const domains = mesh.domains.filter(({ name }) =>
      name === "boundary" ? boundary : sides || !SIDES.includes(name),
    );
    await print(geoText({ ...mesh, domains }));
  },
};
