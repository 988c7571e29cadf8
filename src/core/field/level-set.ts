import { GrowingArray, indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import {
  addScaled,
  between,
  boxDiagonal,
  cross,
  dot,
  normalize,
  subtract,
  type Vector,
  vectorOf,
} from "../base/vector.ts";
import { CELLS, embed, sideType } from "../element/cell.ts";
import { latticePoints } from "../element/lattice.ts";
import { signedMeasure } from "../element/orientation.ts";
import { subdivision } from "../element/subdivision.ts";
import { CellMap, isAffine, meshBounds, nodePosition, roundingIn } from "../mesh/geometry.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { componentCount } from "./components.ts";
import { cellNodes, dofCount } from "./dofs.ts";
import { evaluateInCell, type LagrangeField } from "./field.ts";
import { nodeCoordinates } from "./resample.ts";
import { type LagrangeSpace, lagrangeSpace } from "./space.ts";

const MAX_CUT_DEGREE = 8;

/** Where a level crosses the segment between two nodes. */
interface Crossing {
  /** The same in every cell that has the segment. */
  readonly key: string;
  readonly reference: Vector;
  readonly position: Vector;
}

/** A simplex of the level set, within one cell. */
interface Facet {
  readonly cell: number;
  readonly corners: readonly Crossing[];
}

/** Marching simplices on the lattice of a space's nodes, at which `levels` are given. Facets face upwards. */
function facetsAtZero(space: LagrangeSpace, levels: Float64Array): Facet[] {
  const { mesh, degree } = space;
  const map = new CellMap(mesh);
  const size = mesh.mapDimension + 1;
  const facets: Facet[] = [];
  for (const [block, { type, first, count }] of mesh.cells.entries()) {
    const { points, simplices } = subdivision(type, degree);
    for (let cell = first; cell < first + count; cell++) {
      const nodes = cellNodes(space).tables[block].subarray(
        (cell - first) * points.length,
        (cell - first + 1) * points.length,
      );
      if (nodes.every((node) => levels[node] < 0) || nodes.every((node) => levels[node] >= 0)) continue;
      const positions = points.map((point) => map.select(cell).position(point));
      const crossing = (low: number, high: number): Crossing => {
        const share = levels[nodes[high]] / (levels[nodes[high]] - levels[nodes[low]]);
        const key = share === 0 ? `${nodes[high]}` : `${nodes[high]} ${nodes[low]}`;
        return {
          key,
          reference: between(points[high], points[low], share),
          position: between(positions[high], positions[low], share),
        };
      };
      for (let start = 0; start < simplices.length; start += size) {
        const locals = simplices.slice(start, start + size);
        const below = locals.filter((local) => levels[nodes[local]] < 0);
        const above = locals.filter((local) => levels[nodes[local]] >= 0);
        if (below.length === 0 || above.length === 0 || below.length + above.length < size) continue;
        const all = below.flatMap((low) => above.map((high) => crossing(low, high)));
        const upwards = subtract(positions[above[0]], positions[below[0]]);
        for (const corners of all.length === 4
          ? [
              [all[0], all[1], all[3]],
              [all[0], all[3], all[2]],
            ]
          : [all]) {
          if (new Set(corners.map(({ key }) => key)).size < corners.length) continue;
          const tangents = corners.slice(1).map(({ position }) => subtract(position, corners[0].position));
          facets.push({
            cell,
            corners: signedMeasure([...tangents, upwards], mesh.dimension) < 0 ? corners.toReversed() : corners,
          });
        }
      }
    }
  }
  return facets;
}

/** A level that a function only touches from above, as a plane on the boundary does, is met from the other side. */
function facetsOf(space: LagrangeSpace, levels: Float64Array, complaint: string): Facet[] {
  const upright = space.mesh.mapDimension > 0 ? facetsAtZero(space, levels) : [];
  const facets =
    upright.length > 0 || space.mesh.mapDimension === 0
      ? upright
      : facetsAtZero(
          space,
          levels.map((level) => -level),
        );
  if (facets.length === 0) throw new InputError(complaint);
  return facets;
}

function meshOfFacets(facets: readonly Facet[], like: Pick<Mesh, "name" | "dimension" | "coordinates">): Mesh {
  const numbers = new Map<string, number>();
  const nodes = new GrowingArray<Float64Array>(Float64Array);
  const numberOf = ({ key, position }: Crossing): number => {
    if (!numbers.has(key)) {
      numbers.set(key, numbers.size);
      for (let axis = 0; axis < like.dimension; axis++) nodes.push(position[axis]);
    }
    return numbers.get(key) as number;
  };
  const vertices = Int32Array.from(facets.flatMap(({ corners }) => corners.map(numberOf)));
  const type = sideType(facets[0].corners.length);
  const { name, dimension, coordinates } = like;
  const cells = [{ type, first: 0, count: facets.length, vertices }];
  return {
    name,
    dimension,
    coordinates,
    mapDimension: CELLS[type].dimension,
    order: 1,
    vertexCount: numbers.size,
    nodes: nodes.finish(),
    cells,
    domains: [],
  };
}

/** Where a scalar field has a value, as points, edges or triangles. It is linear between the field's nodes. */
export function isoMesh({ space, values }: LagrangeField, level: number): Mesh {
  const levels = values.map((value) => value - level);
  return meshOfFacets(facetsOf(space, levels, `The field does not take the value ${level}.`), space.mesh);
}

/** The same facets in the plane's own coordinates: the mesh's other axes if it faces one, else from its origin. */
function flattened(facets: readonly Facet[], dimension: number, origin: Vector, normal: Vector): Facet[] {
  const unit = (axis: number): Vector => vectorOf(indices(3).map((each) => Number(each === axis)));
  const others = indices(dimension).filter((axis) => normal[axis] === 0);
  const isAligned = others.length === dimension - 1;
  const level = normalize([-normal[1], normal[0], 0]);
  const axes = isAligned ? others.map(unit) : [level, cross(normal, level)].slice(0, dimension - 1);
  const flatten = (corner: Crossing): Crossing => {
    const offset = isAligned ? corner.position : subtract(corner.position, origin);
    return { ...corner, position: vectorOf(axes.map((axis) => dot(axis, offset))) };
  };
  return facets.map(({ cell, corners: inSpace }) => {
    const corners = inSpace.map(flatten);
    const tangents = corners.slice(1).map(({ position }) => subtract(position, corners[0].position));
    return { cell, corners: signedMeasure(tangents, dimension - 1) < 0 ? corners.toReversed() : corners };
  });
}

function fieldOnFacets(field: LagrangeField, facets: readonly Facet[], mesh: Mesh): LagrangeField {
  const { continuous, valued, mesh: whole } = field.space;
  // Along a slanting line, a product of polynomials has the sum of their degrees.
  const factors = Math.max(...whole.cells.map(({ type }) => CELLS[type].factors.length));
  const degree = Math.max(Math.min(field.space.degree * factors, MAX_CUT_DEGREE), field.space.degree);
  const space = lagrangeSpace(mesh, { degree, continuous }, valued);
  const values = new Float64Array(dofCount(space));
  const [table] = cellNodes(space).tables;
  const points = latticePoints(mesh.cells[0].type, degree);
  for (const [row, { cell, corners }] of facets.entries()) {
    const origin = corners[0].reference;
    const axes = corners.slice(1).map(({ reference }) => subtract(reference, origin));
    for (const [local, point] of points.entries()) {
      const own = evaluateInCell(field, { cell, reference: embed({ origin, axes }, point) });
      values.set(own, table[row * points.length + local] * componentCount(space));
    }
  }
  return { name: field.name, space, values };
}

/**
 * A field on its section by a plane: exactly, where the cells are affine. A scalar gets a mesh of one dimension
 * less; a vector or tensor stays in space, where its components have their axes.
 */
export function cutField(field: LagrangeField, origin: Vector, direction: Vector): LagrangeField {
  const { mesh, valued } = field.space;
  const { dimension } = mesh;
  const normal = normalize(vectorOf(direction.slice(0, dimension)));
  const lattice = lagrangeSpace(mesh, { degree: isAffine(mesh) ? 1 : 2 * mesh.order, continuous: true });
  const sampled = { ...mesh, nodes: nodeCoordinates(mesh, lattice) };
  const noise = 1e-12 * boxDiagonal(meshBounds(mesh)) + roundingIn(meshBounds(mesh));
  const levels = new Float64Array(dofCount(lattice)).map((_, node) => {
    const height = dot(addScaled(nodePosition(sampled, node), origin, -1), normal);
    return Math.abs(height) < noise ? 0 : height;
  });
  const inSpace = facetsOf(lattice, levels, "The plane does not cut the mesh. Check -origin and -normal.");
  const isFlattened = valued === "scalar" && dimension === mesh.mapDimension && dimension > 1;
  const facets = isFlattened ? flattened(inSpace, dimension, origin, normal) : inSpace;
  const like = isFlattened ? { name: mesh.name, dimension: dimension - 1, coordinates: "cartesian" as const } : mesh;
  return fieldOnFacets(field, facets, meshOfFacets(facets, like));
}
