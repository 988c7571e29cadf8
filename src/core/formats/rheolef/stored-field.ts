import { InputError } from "../../base/errors.ts";
import { memo } from "../../base/memo.ts";
import { approximationName, elementOf } from "../../element/approximation.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import type { FamilyName } from "../../element/families.ts";
import { lattice, latticePoints } from "../../element/lattice.ts";
import { asLagrange } from "../../field/as-lagrange.ts";
import { dofCount } from "../../field/dofs.ts";
import type { Field, LagrangeField } from "../../field/field.ts";
import { componentValues, mapCellwise } from "../../field/resample.ts";
import { lagrangeSpace, type Valued } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { type Basis, parseBasis } from "./basis.ts";
import { fluxDofCount, fromFluxes } from "./raviart-thomas.ts";

export interface StoredSpace {
  readonly mesh: Mesh;
  readonly basis: Basis;
  readonly valued: Valued;
}

/** A field in the basis that its file has. Everything else works on the same function in a Lagrange space. */
export interface StoredField extends StoredSpace {
  readonly name: string;
  readonly values: Float64Array;
}

/** Of a cell whose matrix of Warburton's nodes is inverted. */
const MAX_CELL_NODES = 1000;

/** By the Lagrange values that each became, so that a field with other values has none. */
const originals = new WeakMap<Float64Array, Pick<StoredField, "basis" | "values">>();

export function storedDofCount({ mesh, basis, valued }: StoredSpace): number {
  return basis.family === "raviart-thomas"
    ? fluxDofCount(mesh, basis.degree)
    : dofCount(lagrangeSpace(mesh, basis, valued));
}

/** The functions of a basis at the Lagrange nodes of a degree: a row for each node. */
const conversion = memo((family: FamilyName, type: CellType, degree: number): Float64Array => {
  const element = elementOf({ family, degree }, type);
  const table = element.tabulate(latticePoints(type, degree), [], 0);
  return family === "bubble" ? table.filter((_, at) => at % element.size === element.size - 1) : table;
});

function inLagrangeSpace({ mesh, basis, valued, values }: StoredField): Omit<LagrangeField, "name"> {
  const { family, degree } = basis;
  if (family === "raviart-thomas") return fromFluxes(mesh, degree, values);
  const own = lagrangeSpace(mesh, basis, valued);
  if (family === "lagrange") return { space: own, values: values.subarray() };
  const types = mesh.cells.map(({ type }) => type);
  const unfit = types.find((type) =>
    family === "bubble"
      ? !CELLS[type].isSimplex || type === "point"
      : family === "warburton" && lattice(type, degree).length > MAX_CELL_NODES,
  );
  if (unfit) throw new InputError(`The approximation ${basis.name} is not supported on a ${unfit}.`);
  const space =
    family === "bubble" ? lagrangeSpace(mesh, { degree: mesh.mapDimension + 1, continuous: true }, valued) : own;
  return { space, values: mapCellwise(values, own, space, (type) => conversion(family, type, space.degree)) };
}

export function fieldOfStored(stored: StoredField): LagrangeField {
  const { space, values } = inLagrangeSpace(stored);
  originals.set(values, { basis: stored.basis, values: stored.values });
  return { name: stored.name, space, values };
}

/** A field as its file had it, if it came from one of Rheolef's; otherwise as it is. */
export function storedForm({ name, space, values }: LagrangeField): StoredField {
  const original = originals.get(values) ?? { basis: parseBasis(approximationName(space)), values };
  return { name, mesh: space.mesh, valued: space.valued, ...original };
}

/** The Lagrange form of a field, which keeps its own basis for saving if Rheolef's files have that basis. */
export function asStorable(field: Field): LagrangeField {
  const { name, space, values } = field;
  if (space.family !== "bernstein" && space.family !== "warburton") return asLagrange(field);
  return fieldOfStored({
    name,
    mesh: space.mesh,
    basis: parseBasis(approximationName(space)),
    valued: space.valued,
    values,
  });
}

/** One component of a vector or tensor, in the basis that its file had if that is a scalar one. */
export function storedComponentOf(field: LagrangeField, component: number): LagrangeField {
  const { name, space, values } = field;
  const stored = storedForm(field);
  if (stored.basis.family === "raviart-thomas") {
    return { name, space: lagrangeSpace(space.mesh, space), values: componentValues(values, space, component) };
  }
  return fieldOfStored({ ...stored, valued: "scalar", values: componentValues(stored.values, space, component) });
}
