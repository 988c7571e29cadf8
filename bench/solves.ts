import { printTable, SCRATCH } from "./measure.ts";
import { type BenchProblem, GMSH_PROBLEMS, GRID_PROBLEMS } from "./problems.ts";
import { type Measured, makeOnce, measureProcess, PEERS, PROBLEMS, WEAKFORM } from "./process.ts";

/** FreeFEM cuts a cube into other tetrahedra, which moves the results of 3D grids by 3e-4. */
const AGREEMENT = { sameMesh: 1e-6, otherMesh: 5e-4 };

export function measureProblem(path: string, cores: number, ...flags: string[]): Measured {
  return measureProcess([...WEAKFORM, "run", path, "--json", "-I", SCRATCH, ...flags], cores);
}

function checkAgreement(name: string, ours: Measured, peer: Measured, tolerance: number): void {
  if (peer.seconds === Infinity) return;
  const { result } = JSON.parse(ours.output).reports;
  const theirs = Number(/result (\S+)/.exec(peer.output)?.[1]);
  if (!(Math.abs(result / theirs - 1) < tolerance)) throw new Error(`${name}: ${result}, but a peer has ${theirs}.`);
}

interface Comparison {
  readonly ratio: number;
  readonly row: readonly (string | number)[];
}

async function compare(problem: BenchProblem, cores: number): Promise<Comparison> {
  const { name } = problem;
  const program = makeOnce(
    "rheolef",
    'mpicxx $(rheolef-config --includes) -g0 "$PEERS/rheolef.cc" -o "$1" $(rheolef-config --libs)',
  );
  const mesh = await problem.mesh();
  const ours = measureProblem(`${PROBLEMS}/${name}.wf`, cores);
  const freefem = measureProcess(["FreeFem++-nw", "-v", "0", `${PEERS}/freefem/${name}.edp`], cores);
  // Only the faster peer counts, so Rheolef is stopped once it has lost.
  const rheolef = measureProcess([program, name, mesh], cores, freefem.seconds);
  const isOtherMesh = GRID_PROBLEMS.includes(problem) && name.includes("3d");
  checkAgreement(name, ours, freefem, isOtherMesh ? AGREEMENT.otherMesh : AGREEMENT.sameMesh);
  checkAgreement(name, ours, rheolef, AGREEMENT.sameMesh);
  const faster = rheolef.seconds < freefem.seconds ? rheolef : freefem;
  const ratio = faster.seconds / ours.seconds;
  const rheolefTime = rheolef.seconds === Infinity ? "slower" : rheolef.seconds;
  return { ratio, row: [name, ours.seconds, freefem.seconds, rheolefTime, ratio, ours.megabytes, faster.megabytes] };
}

export async function benchSolves(cores: number): Promise<void> {
  const [grids, unstructured]: Comparison[][] = [[], []];
  for (const problem of GRID_PROBLEMS) grids.push(await compare(problem, cores));
  for (const problem of GMSH_PROBLEMS) unstructured.push(await compare(problem, cores));
  const mean = grids.reduce((product, { ratio }) => product * ratio, 1) ** (1 / grids.length);
  printTable(
    `Solves on ${cores === 1 ? "one core" : `${cores} cores`}`,
    ["", "Weakform, s", "FreeFEM, s", "Rheolef, s", "times faster", "Weakform, MB", "peer, MB"],
    [
      ...grids.map(({ row }) => row),
      ["geometric mean", "", "", "", mean, "", ""],
      ...unstructured.map(({ row }) => row),
    ],
  );
}
