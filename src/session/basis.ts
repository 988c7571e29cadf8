import { InputError } from "../core/base/errors.ts";
import { centroid, clamp, dot, normalize, type Vector } from "../core/base/vector.ts";
import { approximationName, existsOn } from "../core/element/approximation.ts";
import { CELLS, type CellType } from "../core/element/cell.ts";
import { FAMILY_NAMES } from "../core/element/families.ts";
import { lobattoQuadrature } from "../core/element/lobatto.ts";
import { type Quadrature, quadrature } from "../core/element/quadrature.ts";
import { evaluateInCell, type LagrangeField } from "../core/field/field.ts";
import { CellMap } from "../core/mesh/geometry.ts";
import type { CellPoint } from "../core/mesh/locate.ts";
import { type Mesh, typeOf } from "../core/mesh/mesh.ts";
import { GlobalBasis, referenceMesh } from "../core/scene/basis/basis.ts";
import { type BasisChoice, degreeLimits } from "../core/scene/basis/choice.ts";
import { liesOnSide } from "../core/scene/basis/dots.ts";
import { attachmentOf } from "../core/scene/geometry/patches.ts";
import { boundaryPatches, faceNormal } from "../core/scene/geometry/surface.ts";
import { summaryOf } from "../core/scene/subject.ts";
import type { View } from "../core/scene/view.ts";
import { BASIS_ITEM, type BasisFacts } from "./basis-facts.ts";
import type { Catalogue } from "./catalogue.ts";
import { fieldsDocument } from "./results/recording.ts";
import type { PointReading } from "./view/requests.ts";
import type { SceneInputs } from "./view/scene-inputs.ts";

const MARK = "phi";
const CUT_NORMAL: Vector = [0, -1, 0];
const PLACES = ["at a vertex", "on an edge", "on a face"];

function placeOf(type: CellType, reference: Vector): string {
  const { barycentrics, dimension } = CELLS[type];
  const sides = barycentrics.filter(({ constant, slope }) => Math.abs(constant + dot(slope, reference)) < 1e-9);
  return sides.length === 0 ? "inside its cell" : PLACES[dimension - sides.length];
}

/** The direction from which a node on the outside of a solid is seen best. */
function outwardAt(mesh: Mesh, support: readonly CellPoint[]): Vector | undefined {
  if (mesh.mapDimension < 3) return undefined;
  const map = new CellMap(mesh);
  const normals = boundaryPatches(mesh).flatMap((patches) =>
    support.flatMap(({ cell, reference }) => {
      const found: Vector[] = [];
      for (let at = patches.cells.indexOf(cell); at >= 0; at = patches.cells.indexOf(cell, at + 1)) {
        const face = attachmentOf(patches, at);
        if (liesOnSide(typeOf(mesh.cells, cell), face, reference)) found.push(faceNormal(map, face, reference));
      }
      return found;
    }),
  );
  return normals.length > 0 ? normalize(centroid(normals)) : undefined;
}

function sumOver({ points, weights }: Quadrature, field: LagrangeField): number {
  return points.reduce(
    (total, reference, at) => total + weights[at] * evaluateInCell(field, { cell: 0, reference })[0],
    0,
  );
}

function subscript(number: number): string {
  return String(number).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
}

/** Keeps one basis function in the catalogue, as a field like any other. */
export class BasisExplorer {
  private basis: GlobalBasis | undefined;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly inputs: SceneInputs,
  ) {}

  /** With `near`, it shows the function of the node that is nearest to that point, in its cell. */
  async show(wanted: BasisChoice, near?: Pick<PointReading, "cell" | "position">): Promise<BasisFacts> {
    const { source, rule, order } = wanted;
    const mesh = await this.meshOf(source);
    const cellTypes = mesh.cells.map(({ type }) => type);
    const families = FAMILY_NAMES.filter((each) => existsOn(each, cellTypes));
    const family = families.includes(wanted.family) ? wanted.family : families[0];
    const degree = clamp(wanted.degree, ...degreeLimits(family, mesh.mapDimension));
    const { basis: last } = this;
    const isSame = last?.mesh === mesh && last.family === family && last.degree === degree;
    const basis = isSame ? last : new GlobalBasis(mesh, family, degree);
    const node = near ? basis.nearestNode(near.cell, near.position) : clamp(wanted.node, 0, basis.size - 1);
    const support = basis.support(node);
    if (support.length === 0) throw new InputError(`Node ${node} belongs to no cell, so it has no function.`);
    const field = basis.field(node, MARK);
    this.basis = basis;

    const [{ cell, reference }] = support;
    const map = new CellMap(mesh).select(cell);
    const position = map.position(reference);
    const outward = outwardAt(mesh, support);
    const isScalar = basis.space.valued === "scalar";
    // The function of a node inside a solid is 0 on the outside.
    const cut = mesh.mapDimension === 3 && !outward && isScalar;
    const view: Partial<View> = {
      label: `φ${subscript(node)}`,
      edges: true,
      elevation: isScalar && "cell" in source && rule === "none",
      cut,
      origin: position,
      normal: CUT_NORMAL,
      velocity: !isScalar,
    };
    const ruleOf =
      rule === "none"
        ? undefined
        : (type: CellType) => (rule === "gauss" ? quadrature : lobattoQuadrature)(type, order);
    const entry = this.catalogue.add({
      id: BASIS_ITEM,
      name: "Basis function",
      document: fieldsDocument([field]),
      hints: new Map([[MARK, view]]),
      basisMarks: { basis, node, support, ruleOf },
    });
    entry.summary = `${approximationName(basis)} on ${summaryOf(mesh)}`;
    this.catalogue.announce(entry);

    const used = ruleOf?.(map.type);
    const hasIntegrals = used && isScalar && "cell" in source;
    return {
      choice: { ...wanted, family, degree, node },
      families,
      size: basis.size,
      mapDimension: mesh.mapDimension,
      position: position.slice(0, mesh.dimension),
      place: placeOf(map.type, reference),
      cells: support.length,
      outward: cut ? CUT_NORMAL : outward,
      rule: used,
      integrals: hasIntegrals
        ? { byRule: sumOver(used, field), exact: sumOver(quadrature(map.type, field.space.degree), field) }
        : undefined,
    };
  }

  private async meshOf(source: BasisChoice["source"]): Promise<Mesh> {
    if ("cell" in source) return referenceMesh(source.cell);
    return (
      await this.inputs.resolve({
        item: source.item,
        frame: source.frame,
        view: source.mark ? { mark: source.mark } : {},
      })
    ).whole;
  }
}
