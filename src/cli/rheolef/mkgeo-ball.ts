import { geoText } from "../../core/formats/rheolef/write.ts";
import { ball, ballDimension } from "../../core/mesh/generate/ball.ts";
import type { Arguments, Command } from "../command.ts";
import { print } from "../output.ts";
import {
  boundFlags,
  boundsIn,
  cellFlags,
  cellsIn,
  countsIn,
  orderIn,
  UNSTRUCTURED_FLAGS,
  USUAL_COUNT,
} from "./mesher-flags.ts";

const OFFERED = ["-e", "-t", "-q", "-tq", "-T", "-H"];
const USUAL_BOUNDS = [-1, 1] as const;

export const command: Command = {
  synopsis: "weakform mkgeo_ball [-e|-t|-q|-tq|-T|-H] [-s] [N] [FLAG]...",
  summary: `Prints the mesh of a disc, ball or ellipsoid, with about N cells across (default: ${USUAL_COUNT}).`,
  flags: [
    ...cellFlags(OFFERED),
    { name: "-s", help: "only the surface: a circle of edges, or a sphere of triangles or quadrangles" },
    ...boundFlags(USUAL_BOUNDS),
    ...UNSTRUCTURED_FLAGS,
  ],
  async run(parsed: Arguments): Promise<void> {
    const [cell, surface, [count]] = [cellsIn(parsed, OFFERED), parsed.has("-s"), countsIn(parsed, 1)];
    const bounds = boundsIn(parsed, ballDimension(cell, surface), USUAL_BOUNDS);
    await print(geoText(ball({ cell, surface, count, bounds, order: orderIn(parsed) })));
  },
};
