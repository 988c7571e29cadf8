import { geoText } from "../../core/formats/rheolef/write.ts";
import { ball, ballDimension } from "../../core/mesh/generate/ball.ts";
import type { CliCommand, ParsedArguments } from "../command.ts";
import { print } from "../output.ts";
import {
  boundFlags,
  boundsIn,
  cellFlags,
  cellsIn,
  countsIn,
  DEFAULT_COUNT,
  meshOrderIn,
  UNSTRUCTURED_FLAGS,
} from "./mesher-flags.ts";

const SUPPORTED_CELLS = ["-e", "-t", "-q", "-tq", "-T", "-H"];
const DEFAULT_BOUNDS = [-1, 1] as const;

export const command: CliCommand = {
  synopsis: "weakform mkgeo_ball [-e|-t|-q|-tq|-T|-H] [-s] [N] [FLAG]...",
  summary: `Prints the mesh of a disc, ball or ellipsoid, with about N cells across (default: ${DEFAULT_COUNT}).`,
  flags: [
    ...cellFlags(SUPPORTED_CELLS),
    { name: "-s", help: "only the surface: a circle of edges, or a sphere of triangles or quadrangles" },
    ...boundFlags(DEFAULT_BOUNDS),
    ...UNSTRUCTURED_FLAGS,
  ],
  async run(parsed: ParsedArguments): Promise<void> {
    const [cell, surface, [count]] = [cellsIn(parsed, SUPPORTED_CELLS), parsed.has("-s"), countsIn(parsed, 1)];
    const bounds = boundsIn(parsed, ballDimension(cell, surface), DEFAULT_BOUNDS);
    await print(geoText(ball({ cell, surface, count, bounds, order: meshOrderIn(parsed) })));
  },
};
