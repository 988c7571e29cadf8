import { cpus } from "node:os";
import { benchLargeFiles } from "./large-files.ts";
import { benchLargest } from "./largest.ts";
import { benchLaws } from "./laws.ts";
import { benchSliders, benchWorker } from "./live.ts";
import { benchMeshing } from "./meshing.ts";
import { benchReading } from "./reading.ts";
import { benchScaling } from "./scaling.ts";
import { benchScene } from "./scene.ts";
import { benchSolves } from "./solves.ts";

const SECTIONS: Record<string, () => void | Promise<void>> = {
  "one-core": () => benchSolves(1),
  "two-cores": () => benchSolves(2),
  reading: benchReading,
  meshing: benchMeshing,
  scaling: benchScaling,
  largest: benchLargest,
  worker: benchWorker,
  sliders: benchSliders,
  scene: benchScene,
  files: benchLargeFiles,
  laws: benchLaws,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !(name in SECTIONS));
if (unknown)
  throw new Error(`There is no section "${unknown}". The sections are: ${Object.keys(SECTIONS).join(", ")}.`);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of chosen) await SECTIONS[name]();
