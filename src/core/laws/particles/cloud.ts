import { identityPermutation } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import { vectorOf } from "../../base/vector.ts";
import type { Field, LagrangeField } from "../../field/field.ts";
import { isLagrange, lagrangeSpace, spaceOn } from "../../field/space.ts";
import { apply, type Expression, fieldExpression } from "../../form/symbolic/expression.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import { locateInside } from "../../mesh/locate.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { sampleCells } from "../elements/collocation.ts";
import { quietNormals } from "./quiet-start.ts";

/** The increments of Roberts's R2 sequence, which fills a square evenly however many points are taken. */
const R2_INCREMENTS = [0.7548776662466927, 0.5698402909980532];
/** Rejection sampling gives up on a region that accepts fewer than one in so many candidate points. */
const MAX_CANDIDATES_PER_PARTICLE = 2000;

export interface ParticleSeeding {
  readonly count: number;
  readonly value: Expression;
  /** The standard deviation of a normal distribution that is added to the values. */
  readonly spread: number;
  readonly displacement?: Expression;
  readonly where?: Expression;
}

/** A mesh of points. Two more vertices, which no cell uses, are the corners of the box that they move in. */
function cloudMesh(host: Mesh, positions: ArrayLike<number>): Mesh {
  const { dimension, coordinates } = host;
  const { min, max } = meshBounds(host);
  const count = positions.length / dimension;
  const nodes = new Float64Array(positions.length + 2 * dimension);
  nodes.set(positions);
  nodes.set([...min.slice(0, dimension), ...max.slice(0, dimension)], positions.length);
  const cells = [{ type: "point" as const, first: 0, count, vertices: identityPermutation(count) }];
  return {
    name: "particles",
    dimension,
    mapDimension: 0,
    order: 1,
    coordinates,
    vertexCount: count + 2,
    nodes,
    cells,
    domains: [],
  };
}

export function isCloud(field: Field): field is LagrangeField {
  const { space } = field;
  return space.mesh.mapDimension === 0 && space.valued === "scalar" && isLagrange(space) && !space.continuous;
}

/** Particles are a field like any other: a value on each point of a mesh. */
export function cloudField(
  name: string,
  host: Mesh,
  positions: ArrayLike<number>,
  values: Float64Array,
): LagrangeField {
  return { name, space: lagrangeSpace(cloudMesh(host, positions), { degree: 0, continuous: false }), values };
}

export function particlePositions({ space: { mesh } }: LagrangeField): Float64Array {
  const { dimension, nodes } = mesh;
  const vertices = mesh.cells.flatMap((block) => [...block.vertices]);
  return new Float64Array(countOf(mesh.cells) * dimension).map(
    (_, at) => nodes[vertices[Math.floor(at / dimension)] * dimension + (at % dimension)],
  );
}

function valuesAt(host: Mesh, positions: ArrayLike<number>, expression: Expression): Float64Array[] {
  return sampleCells(cloudMesh(host, positions), [[0, 0, 0]], expression);
}

/** Points in the mesh's bounding box: equally spaced on a line, and from a low-discrepancy sequence in the plane. */
function candidatePoints(mesh: Mesh, count: number): number[][] {
  const { min, max } = meshBounds(mesh);
  return Array.from({ length: count }, (_, index) => {
    const fractions =
      mesh.dimension === 1 ? [(index + 0.5) / count] : R2_INCREMENTS.map((step) => (0.5 + index * step) % 1);
    return fractions.map((weight, axis) => min[axis] + weight * (max[axis] - min[axis]));
  });
}

function evenPositions(mesh: Mesh, { count, where }: ParticleSeeding): number[] {
  for (let candidates = count; candidates <= Math.min(MAX_CANDIDATES_PER_PARTICLE * count, 4e6); ) {
    const inside = candidatePoints(mesh, candidates).filter((point) => locateInside(mesh, vectorOf(point)));
    const [holds] = where && inside.length > 0 ? valuesAt(mesh, inside.flat(), where) : [];
    const taken = inside.filter((_, index) => holds?.[index] !== 0);
    if (taken.length >= count) return taken.slice(0, count).flat();
    candidates = Math.ceil(candidates * Math.min(count / taken.length, 16));
  }
  throw new InputError("There is no room for the particles: their region is empty, or a very small part of the mesh.");
}

/** Particles spread evenly over a line or a plane mesh. Their values are taken before they are displaced. */
export function seedParticles(mesh: Mesh, seeding: ParticleSeeding): LagrangeField {
  if (mesh.dimension > 2 || mesh.mapDimension !== mesh.dimension) {
    throw new InputError("Particles need a line, or a mesh in the plane.");
  }
  const { count, value, spread, displacement } = seeding;
  const { dimension } = mesh;
  const positions = evenPositions(mesh, seeding);
  const [own] = valuesAt(mesh, positions, value);
  const deviates = spread === 0 ? new Float64Array(count) : quietNormals(count);
  const values = deviates.map((deviate, index) => own[index] + spread * deviate);
  const shifts = displacement && valuesAt(mesh, positions, displacement);
  if (shifts && shifts.length !== dimension) {
    throw new InputError(`The displacement needs ${dimension === 1 ? "1 component" : "2 components"}.`);
  }
  const moved = positions.map((position, at) => position + (shifts?.[at % dimension][Math.floor(at / dimension)] ?? 0));
  if (!values.every(Number.isFinite) || !moved.every(Number.isFinite)) {
    throw new InputError("The value or the displacement of some particles is NaN or infinite.");
  }
  return cloudField("", mesh, moved, values);
}

/** The mean of a scalar over some particles. Their own field stands for their values in it. */
export function particleMean(particles: LagrangeField, expression: Expression): number {
  const { mesh: points } = particles.space;
  const count = countOf(points.cells);
  if (count === 0) throw new InputError("There are no particles left to take a mean over.");
  // Kernels need cells that have a dimension, so each particle becomes an edge of no length.
  const vertices = Int32Array.from(points.cells.flatMap((block) => [...block.vertices].flatMap((end) => [end, end])));
  const mesh: Mesh = { ...points, mapDimension: 1, cells: [{ type: "edge", first: 0, count, vertices }] };
  const onEdges = memoPerObject((part: Expression): Expression => {
    if (part.kind === "field" && part.mesh === points) {
      return fieldExpression({ ...part.field, space: spaceOn(mesh, part.field.space) });
    }
    if (part.kind !== "apply" || !part.mesh) return part;
    const operands = part.operands.map((operand) => onEdges(operand));
    return apply(part.operator, operands, part.span);
  });
  const [values] = sampleCells(mesh, [[0, 0, 0]], onEdges(expression));
  return values.reduce((total, value) => total + value, 0) / count;
}
