import { withScratch } from "../../../kernels/arena.ts";
import { listOf } from "../../../kernels/call.ts";
import { InputError } from "../../base/errors.ts";
import { addScaled, between, dot, dualBasis, length, subtract, type Vector, vectorOf } from "../../base/vector.ts";
import { numberOf, type Scalar, topologicalOrder } from "../../compiler/graph.ts";
import { describeShape, entriesOf } from "../../compiler/tensor.ts";
import { CELLS, contains } from "../../element/cell.ts";
import { asLagrange } from "../../field/as-lagrange.ts";
import { evaluateInCell, type LagrangeField, locateOrFail } from "../../field/field.ts";
import { typicalElement } from "../../field/space.ts";
import { CellMap, referenceRounding } from "../../mesh/geometry.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { locateInside, locateNearby } from "../../mesh/locate.ts";
import { Walker } from "../../mesh/walk.ts";
import { type Expression, hasArgument } from "../symbolic/expression.ts";
import { evaluateFormula, type Numbers, numbersOf } from "../symbolic/scope.ts";
import { BoundKernel, inCell, type KernelInputs } from "./bound-kernel.ts";
import { CellScope } from "./cell-scope.ts";
import { type Group, memberCount, singleCell } from "./groups.ts";
import type { Lookup } from "./samples.ts";

export function requireKnown(expression: Expression, use: string): void {
  if (!hasArgument(expression)) return;
  throw new InputError(`${use} needs known values, so it cannot depend on an unknown or a test function.`);
}

/** For each of some scalars, its value at every point of every member of the group. */
export function valuesAtPoints(
  scope: CellScope,
  points: readonly Vector[],
  scalars: readonly Scalar[],
): Float64Array[] {
  const { group } = scope.samples;
  const count = memberCount(group) * points.length;
  const isUniform = topologicalOrder(scalars).every(({ operation }) => operation !== "leaf");
  if (isUniform) return scalars.map((scalar) => new Float64Array(count).fill(numberOf(scalar)));
  const bound = new BoundKernel(
    scope.samples,
    { points },
    scalars.map((coefficient) => [{ coefficient }]),
  );
  return withScratch((scratch) => {
    const results = scalars.map(() => scratch.floats(count));
    bound.run(lookupInputs(group, points), ["computeCells", "storeOutputs"], (slice) => [
      listOf(results.map((result) => slice.partOf(result, points.length))),
      points.length,
    ]);
    return results.map((result) => result.slice());
  });
}

/** Of the way to the centre of its cell: how far a point on a side is moved to tell which cell of another mesh it is in. */
const NUDGE = 1e-6;

function mayJump({ field: { space }, axis }: Lookup): boolean {
  return typicalElement(space).sobolevSpace !== "H1" || axis !== undefined;
}

/** Where a point of the selected cell is on another mesh. For what may jump there, it is approached from the cell. */
function pointOnOtherMesh(other: CellMap, map: CellMap, reference: Vector, lookup: Lookup): CellPoint {
  const { mesh } = other;
  const position = map.position(reference);
  if (mayJump(lookup) && !contains(map.type, reference, -NUDGE)) {
    const nudge = Math.max(NUDGE, 4 * referenceRounding(map.mesh));
    const inside = map.position(between(reference, CELLS[map.type].centre, nudge));
    const found = locateInside(mesh, inside);
    const back = subtract(position, inside);
    if (found && found.distance <= length(back) / 1000) {
      const inverseJacobian = dualBasis(other.select(found.cell).jacobian(found.reference));
      return {
        cell: found.cell,
        reference: addScaled(found.reference, vectorOf(inverseJacobian.map((row) => dot(row, back))), 1),
      };
    }
  }
  return locateNearby(mesh, position) ?? locateOrFail(mesh, position);
}

/** Where each point of a group is on a field's mesh, after its displacement if it has one. */
function lookupPoints(group: Group, points: readonly Vector[], lookup: Lookup): CellPoint[] {
  const { field, displacement } = lookup;
  const { mesh } = asLagrange(field).space;
  const neighbour = group.neighbours[lookup.neighbour];
  const references = inCell(points, neighbour);
  const [map, other] = [new CellMap(group.mesh), new CellMap(mesh)];
  const starts = Array.from(neighbour.rows, (row) => group.mesh.cells[neighbour.block].first + row).flatMap((cell) =>
    references.map(
      (reference): CellPoint =>
        mesh === group.mesh ? { cell, reference } : pointOnOtherMesh(other, map.select(cell), reference, lookup),
    ),
  );
  if (!displacement) return starts;

  const scope = CellScope.on(group, true);
  const step = scope.lower(displacement) as Scalar[];
  if (step.length !== mesh.dimension) {
    throw new InputError(`characteristic() needs a vector of length ${mesh.dimension}, not ${describeShape(step)}.`);
  }
  const steps = valuesAtPoints(scope, points, step);
  const walker = new Walker(mesh);
  return starts.map(({ cell, reference }, at) => walker.walk(cell, reference, vectorOf(steps.map((axis) => axis[at]))));
}

function derivativeAt(field: LagrangeField, map: CellMap, point: CellPoint, component: number, axis: number): number {
  const inverseJacobian = dualBasis(map.select(point.cell).jacobian(point.reference));
  const slopes = inverseJacobian.map((_, along) => evaluateInCell(field, point, [along])[component]);
  return dot(vectorOf(slopes), vectorOf(inverseJacobian.map((row) => row[axis])));
}

/** Finds the values of fields on other meshes, and at displaced points. */
export function lookupInputs(group: Group, points: readonly Vector[]): KernelInputs {
  const known: { lookup: Lookup; found: CellPoint[] }[] = [];
  const pointsFor = (wanted: Lookup): CellPoint[] => {
    const { mesh } = asLagrange(wanted.field).space;
    const isSame = (lookup: Lookup): boolean =>
      asLagrange(lookup.field).space.mesh === mesh &&
      lookup.neighbour === wanted.neighbour &&
      lookup.displacement === wanted.displacement &&
      (mesh === group.mesh || mayJump(lookup) || !mayJump(wanted));
    const found = known.find(({ lookup }) => isSame(lookup))?.found ?? lookupPoints(group, points, wanted);
    known.push({ lookup: wanted, found });
    return found;
  };
  return {
    lookup(lookup: Lookup): Float64Array {
      const { component, axis } = lookup;
      const field = asLagrange(lookup.field);
      const map = new CellMap(field.space.mesh);
      return Float64Array.from(pointsFor(lookup), (point) =>
        axis === undefined ? evaluateInCell(field, point)[component] : derivativeAt(field, map, point, component, axis),
      );
    },
  };
}

/** The value of a field or an expression at a point. */
export function evaluateAt(expression: Expression, point: readonly number[]): Numbers {
  requireKnown(expression, "A value at a point");
  const { mesh } = expression;
  if (!mesh) return evaluateFormula(expression, point);
  if (point.length !== mesh.dimension) {
    throw new InputError(`A point of the mesh ${mesh.name} has ${mesh.dimension} coordinates, not ${point.length}.`);
  }
  const { cell, reference } = locateOrFail(mesh, vectorOf(point));
  const scope = CellScope.on(singleCell(mesh, cell), true);
  const tensor = scope.lower(expression);
  const entries = entriesOf(tensor);
  const values = valuesAtPoints(scope, [reference], entries);
  return numbersOf(tensor, (entry) => values[entries.indexOf(entry)][0]);
}
