import { InputError } from "../base/errors.ts";
import { boxDiagonal } from "../base/vector.ts";
import { boundarySides } from "../mesh/domains.ts";
import { meshBounds, nodePosition } from "../mesh/geometry.ts";
import { countOf, type Domain, type Mesh, radialAxis, verticesOf } from "../mesh/mesh.ts";
import { entities } from "../mesh/topology.ts";

export type StarterKind = "diffusion" | "elasticity" | "stokes" | "modes";

/** A name as a string of the language, whatever characters it has. */
function literal(text: string): string {
  return `"${text.replace(/["\\{]/g, "\\$&").replace(/\p{Cc}/gu, " ")}"`;
}

/** What a starting problem needs to know about a mesh. */
class MeshSummary {
  /** The named parts of the boundary, without those that cover all of it. */
  readonly parts: Domain[];
  readonly isClosed: boolean;
  readonly degree: number;

  constructor(readonly mesh: Mesh) {
    const outer = new Set(boundarySides(mesh));
    const isPart = ({ dimension, entities: sides }: Domain): boolean =>
      dimension === mesh.mapDimension - 1 &&
      sides.length > 0 &&
      sides.length < outer.size &&
      sides.every((side) => outer.has(side));
    this.parts = mesh.domains.filter((domain) => isPart(domain) && !this.isOnAxis(domain));
    this.isClosed = outer.size === 0;
    this.degree = countOf(mesh.cells) < (mesh.mapDimension === 3 ? 3000 : 30_000) ? 2 : 1;
  }

  /** The first part with one of these words in its name. */
  find(words: RegExp): Domain | undefined {
    return this.parts.find(({ name }) => words.test(name));
  }

  /** Where a condition on the whole boundary goes: not on an axis of symmetry. */
  walls(): string {
    const skipsAxis = this.mesh.domains.some((domain) => this.isOnAxis(domain)) && this.parts.length > 0;
    return skipsAxis ? this.parts.map(({ name }) => literal(name)).join(", ") : '"boundary"';
  }

  /** The radial component is 0 on the axis. */
  axisCondition(): string[] {
    const axes = this.mesh.domains.filter((domain) => this.isOnAxis(domain));
    return axes.map(({ name }) => `  u[${radialAxis(this.mesh)}] = 0 on ${literal(name)}`);
  }

  private isOnAxis({ dimension, entities: members }: Domain): boolean {
    const { mesh } = this;
    const radial = radialAxis(mesh);
    if (radial === undefined || dimension !== 1 || members.length === 0) return false;
    const isNear = (vertex: number): boolean =>
      Math.abs(nodePosition(mesh, vertex)[radial]) < 1e-9 * boxDiagonal(meshBounds(mesh));
    return members.every((side) => verticesOf(entities(mesh, 1), side).every(isNear));
  }
}

function diffusion(summary: MeshSummary): string[] {
  const { isClosed, degree, mesh } = summary;
  const hot = summary.find(/top|in|hot/i) ?? summary.parts[0];
  const reaction = isClosed ? " + u*v" : "";
  return [
    "param source = 1.0 in -10..10",
    ...(hot ? ["param hot = 0.0 in -1..1"] : []),
    "",
    `V = space(omega, "P${degree}")`,
    "",
    "solve u in V for v {",
    `  integrate(dot(grad(u), grad(v))${reaction}) = integrate(source*${isClosed && mesh.dimension > 1 ? "x*" : ""}v)`,
    ...(isClosed ? [] : [`  u = 0 on ${summary.walls()}`]),
    ...(hot ? [`  u = hot on ${literal(hot.name)}`] : []),
    "}",
    "",
    "report peak = max(u)",
    "show u",
  ];
}

function elasticity(summary: MeshSummary): string[] {
  const { mesh, degree } = summary;
  const clamped = summary.find(/fix|clamp|left|back/i) ?? summary.parts[0];
  const down = mesh.coordinates === "zr" ? ["-weight", "0"] : [...Array(mesh.dimension - 1).fill("0"), "-weight"];
  return [
    "param poisson = 0.3 in 0..0.49",
    "param weight = 0.1 in -1..1",
    "",
    `V = space(omega, "P${degree}", "vector")`,
    "mu = 1/(2*(1 + poisson))",
    "lambda = 2*mu*poisson/(1 - 2*poisson)",
    "stress(w) = lambda*div(w)*I + 2*mu*D(w)",
    "",
    "solve u in V for v {",
    `  integrate(ddot(stress(u), D(v))) = integrate(dot([${down.join(", ")}], v))`,
    ...summary.axisCondition(),
    `  u = 0 on ${clamped ? literal(clamped.name) : summary.walls()}`,
    "}",
    "",
    "report energy = integrate(ddot(stress(u), D(u)))/2",
    'show u "-deformation -edges"',
    'show stress(u) "-comp von-mises"',
  ];
}

function stokes(summary: MeshSummary): string[] {
  const { mesh } = summary;
  const inlet = summary.find(/^in|upstream/i);
  const outlet = summary.find(/^out|downstream/i);
  const sides = summary.parts.filter((part) => part !== inlet && part !== outlet).map(({ name }) => literal(name));
  const isChannel = inlet && outlet && sides.length > 0;
  const stirring = ["-speed*y", "speed*x", "0"].slice(0, mesh.dimension).join(", ");
  const conditions = isChannel
    ? [`  u = -speed*normal() on ${literal(inlet.name)}`, `  u = 0 on ${sides.join(", ")}`]
    : [`  u = 0 on ${summary.walls()}`, "  mean(p) = 0"];
  return [
    "param speed = 1.0 in -5..5",
    "",
    `V = space(omega, "${summary.degree === 2 || mesh.mapDimension < 3 ? "P2" : "P1b"}", "vector")`,
    'Q = space(omega, "P1")',
    "",
    "solve u in V, p in Q for v, q {",
    `  integrate(ddot(grad(u), grad(v)) - p*div(v)) = ${isChannel ? "0" : `integrate(dot([${stirring}], v))`}`,
    "  integrate(-q*div(u)) = 0",
    ...summary.axisCondition(),
    ...conditions,
    "}",
    "",
    "report dissipation = integrate(ddot(grad(u), grad(u)))",
    "show u",
  ];
}

function modes(summary: MeshSummary): string[] {
  return [
    "param count = 6 in 1..20",
    "",
    `V = space(omega, "P${summary.degree}")`,
    "",
    "eigen lambda, u in V for v (count = count) {",
    "  integrate(dot(grad(u), grad(v))) = lambda*integrate(u*v)",
    ...(summary.isClosed ? [] : [`  u = 0 on ${summary.walls()}`]),
    "}",
    "",
    "report lowest = lambda[0]",
    'show u "-colormap diverging"',
  ];
}

const STARTERS = {
  diffusion: { title: "Diffusion", note: "A source $f$ spreads through the mesh: $-\\Delta u = f$.", write: diffusion },
  elasticity: { title: "Elasticity", note: "The body sags under its own weight.", write: elasticity },
  stokes: { title: "Stokes flow", note: "Slow viscous flow, with velocity $u$ and pressure $p$.", write: stokes },
  modes: { title: "Vibration modes", note: "The lowest solutions of $-\\Delta u = \\lambda u$.", write: modes },
};

/** A problem that runs on the mesh in the file at `path`, with the mesh's own domain names. */
export function starterProblem(kind: StarterKind, mesh: Mesh, path: string): string {
  const { title, note, write } = STARTERS[kind];
  const needsBulk = kind === "elasticity" || kind === "stokes";
  if (mesh.mapDimension === 0 || (needsBulk && (mesh.mapDimension < mesh.dimension || mesh.dimension === 1))) {
    throw new InputError(`${title} needs a mesh that fills a region of the plane or of space.`);
  }
  const names = mesh.domains.map(({ name }) => literal(name)).join(", ");
  const lines = [
    `# ${title}`,
    "#",
    `# ${note}`,
    `omega = load(${literal(path)})`,
    ...(names ? [`# Its domains: ${names}`] : []),
    "",
    ...write(new MeshSummary(mesh)),
  ];
  return `${lines.join("\n")}\n`;
}
