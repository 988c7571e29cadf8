import type { CliCommand } from "./command.ts";

interface Subcommand {
  readonly purpose: string;
  load(): Promise<{ command: CliCommand }>;
}

/** Each command loads on demand, so that a quick one starts quickly. */
export const SUBCOMMANDS = new Map<string, Subcommand>([
  ["info", { purpose: "describe a mesh, field or branch", load: () => import("./info.ts") }],
  ["run", { purpose: "run a problem", load: () => import("./run.ts") }],
  ["study", { purpose: "run a problem at several resolutions", load: () => import("./study/study.ts") }],
  ["convergence", { purpose: "judge a table of results", load: () => import("./study/convergence.ts") }],
  ["geo", { purpose: "draw, measure or convert a mesh", load: () => import("./rheolef/geo.ts") }],
  ["field", { purpose: "draw, filter or convert a field", load: () => import("./rheolef/field.ts") }],
  ["branch", { purpose: "play, filter or convert a branch", load: () => import("./rheolef/branch.ts") }],
  ["mkgeo_grid", { purpose: "mesh a segment, rectangle or box", load: () => import("./rheolef/mkgeo-grid.ts") }],
  ["mkgeo_ugrid", { purpose: "mesh one without rows", load: () => import("./rheolef/mkgeo-ugrid.ts") }],
  ["mkgeo_ball", { purpose: "mesh a disc, ball or sphere", load: () => import("./rheolef/mkgeo-ball.ts") }],
  ["msh2geo", { purpose: "convert a mesh of Gmsh", load: () => import("./rheolef/msh2geo.ts") }],
  ["bamg2geo", { purpose: "convert a mesh of bamg", load: () => import("./rheolef/bamg2geo.ts") }],
]);
