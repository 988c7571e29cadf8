import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Graph, Scalar } from "../../compiler/graph.ts";
import { buildMatrix, type Tensor, transpose } from "../../compiler/tensor.ts";
import { CELLS } from "../../element/cell.ts";
import { tensorComponent } from "../../field/components.ts";
import type { Field } from "../../field/field.ts";
import { isOnSides, lagrangeSpace, type Space, typicalElement } from "../../field/space.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import { radialAxis } from "../../mesh/mesh.ts";
import { sideOrientations } from "../../mesh/submesh.ts";
import type { Argument, Expression, Scope } from "../symbolic/expression.ts";
import { BaseScope } from "../symbolic/scope.ts";
import { mean } from "../symbolic/sides.ts";
import { CellJacobian } from "./cell-jacobian.ts";
import { cellMeasureField } from "./cell-measures.ts";
import type { Group } from "./groups.ts";
import { type Lookup, type SampledFunction, Samples } from "./samples.ts";
import { neighbourFor } from "./supports.ts";

/** Of the largest radius: a smaller one is 0. */
const AXIS_ROUNDING = 1e-14;

/** A scalar, vector or matrix from the stored components of a space. */
function fromComponents(graph: Graph, space: Space, component: (index: number) => Scalar): Tensor {
  const { dimension } = space.mesh;
  if (space.valued === "scalar") return component(0);
  if (space.valued === "vector") return indices(dimension).map(component);
  const size = radialAxis(space.mesh) === undefined ? dimension : 3;
  return buildMatrix(size, size, (row, column) => {
    const stored = tensorComponent(space, row, column);
    return stored < 0 ? graph.zero : component(stored);
  });
}

/** The points of a group, seen from one of its neighbours. */
export class CellScope extends BaseScope {
  readonly dimension: number;
  private knownGeometry: CellJacobian | undefined;
  private unitNormal: Scalar[] | undefined;

  private constructor(
    readonly samples: Samples,
    private readonly neighbour: number,
    private readonly all: readonly CellScope[],
    /** Nodes, unlike quadrature points, may lie on the axis of symmetry. */
    private readonly mayTouchAxis: boolean,
  ) {
    super(samples.graph, radialAxis(samples.group.mesh));
    this.dimension = samples.group.mesh.dimension;
  }

  get geometry(): CellJacobian {
    this.knownGeometry ??= new CellJacobian(this.samples, this.neighbour);
    return this.knownGeometry;
  }

  /** The scope of the inner neighbour, in a new graph. */
  static on(group: Group, mayTouchAxis: boolean): CellScope {
    const samples = new Samples(group);
    const all: CellScope[] = [];
    for (const neighbour of group.neighbours.keys()) all.push(new CellScope(samples, neighbour, all, mayTouchAxis));
    return all[0];
  }

  /** What an integrand is multiplied by at each quadrature point. */
  measure(): Scalar {
    const { graph } = this;
    const radius = this.radialAxis === undefined ? graph.one : this.coordinate(this.radialAxis);
    return graph.multiply(graph.multiply(this.samples.weight, radius), this.geometry.partMeasure());
  }

  coordinate(axis: number): Scalar {
    if (axis >= this.dimension) return this.graph.zero;
    return this.samples.sample(this.samples.geometry(this.neighbour), axis, []);
  }

  /** On the axis, the limit by l'Hôpital's rule. */
  override overRadius(value: Scalar): Scalar {
    if (!this.mayTouchAxis) return super.overRadius(value);
    const axis = this.radialAxis ?? 0;
    const { graph } = this;
    // A node that was placed by r cos(π/2), or a point that was located, misses the axis by rounding.
    const rounding = graph.input(AXIS_ROUNDING * Math.abs(meshBounds(this.samples.group.mesh).max[axis]));
    const isOffAxis = graph.apply("less", rounding, graph.apply("abs", this.coordinate(axis)));
    return graph.apply("select", isOffAxis, super.overRadius(value), this.derivative(value, axis) as Scalar);
  }

  override field(field: Field): Tensor {
    const { space, values } = field;
    if (space.mesh !== this.samples.group.mesh) return lookedUp(this.samples, { field, neighbour: this.neighbour });
    return this.expand({ role: "field", space, values }, field.name);
  }

  override argument({ role, space, slot, name }: Argument): Tensor {
    if (space.mesh !== this.samples.group.mesh) {
      throw new InputError(`${name} lives on the mesh ${space.mesh.name}, so it cannot be integrated over another.`);
    }
    return this.expand({ role, space, slot }, name);
  }

  override normal(): Scalar[] {
    const { mapDimension } = this.samples.group.mesh;
    if (this.neighbour > 0) return this.all[0].normal();
    if (this.codimension() === 0 && mapDimension === this.dimension - 1) return this.manifoldNormal();
    this.requireSides("normal");
    this.unitNormal ??= this.geometry.normal();
    return this.unitNormal;
  }

  override cellMeasure(quantity: "h_local" | "penalty"): Scalar {
    const field = cellMeasureField(this.samples.group.mesh, quantity);
    const [inner, outer = inner] = this.all.map((scope) => scope.field(field) as Scalar);
    if (inner === outer) return inner;
    return quantity === "penalty" ? this.graph.apply("max", inner, outer) : mean(this.graph, inner, outer);
  }

  override neighbours(name: string): readonly Scope[] {
    this.requireSides(name);
    return this.all;
  }

  override displaced(displacement: Expression): Scope {
    return new DisplacedScope(this, displacement);
  }

  override eigenvalue(): Scalar {
    return this.samples.eigenvalue;
  }

  protected leafDerivative(node: Scalar, axis: number): Scalar | undefined {
    const { graph, samples } = this;
    const lookup = samples.lookups.get(node);
    if (lookup) return samples.lookupDerivative(lookup, axis);
    const sample = samples.samples.get(node);
    if (!sample) return undefined;
    const isCoordinate = sample.source.role === "geometry" && sample.axes.length === 0;
    if (isCoordinate && samples.group.mesh.mapDimension === this.dimension) {
      return sample.component === axis ? graph.one : graph.zero;
    }
    if (isOnSides(sample.source.space)) throw new InputError("A function on sides has no gradient in the cells.");
    const { inverseJacobian } = this.all[sample.source.neighbour].geometry;
    return graph.dot(samples.referenceGradient(sample), transpose(inverseJacobian)[axis]);
  }

  private manifoldNormal(): Scalar[] {
    const { mesh } = this.samples.group;
    const normal = this.geometry.manifoldNormal();
    const values = sideOrientations(mesh);
    if (!values) return normal;
    const sign = this.field({
      name: "",
      space: lagrangeSpace(mesh, { degree: 0, continuous: false }),
      values,
    }) as Scalar;
    return normal.map((entry) => this.graph.multiply(sign, entry));
  }

  private codimension(): number {
    const { mesh, neighbours } = this.samples.group;
    return mesh.mapDimension - CELLS[neighbours[0].part.type].dimension;
  }

  private requireSides(name: string): void {
    if (this.codimension() === 1) return;
    throw new InputError(
      `${name}() has a value only on sides. Integrate over a boundary, "sides" or "internal_sides".`,
    );
  }

  private expand(wanted: Omit<SampledFunction, "neighbour">, name: string): Tensor {
    const { graph, samples } = this;
    const { space } = wanted;
    const neighbour = neighbourFor(samples.group, space, this.neighbour, name);
    const { geometry: frame } = this.all[neighbour];
    const source = samples.source({ ...wanted, neighbour });
    const component = (index: number): Scalar => samples.sample(source, index, []);
    const { map } = typicalElement(space);
    if (map === "identity") return fromComponents(graph, space, component);
    return frame.piola(map, indices(space.mesh.mapDimension).map(component));
  }
}

function lookedUp(samples: Samples, wanted: Omit<Lookup, "component">): Tensor {
  return fromComponents(samples.graph, wanted.field.space, (component) => samples.lookup({ ...wanted, component }));
}

/** The ends of straight steps from the points of a group. */
class DisplacedScope extends BaseScope {
  readonly dimension: number;

  constructor(
    private readonly start: CellScope,
    private readonly displacement: Expression,
  ) {
    super(start.graph, start.radialAxis);
    this.dimension = start.dimension;
  }

  coordinate(axis: number): Scalar {
    const step = this.start.lower(this.displacement) as Scalar[];
    return this.graph.add(this.start.coordinate(axis), step[axis] ?? this.graph.zero);
  }

  override field(field: Field): Tensor {
    return lookedUp(this.start.samples, { field, neighbour: 0, displacement: this.displacement });
  }

  override derivative(): never {
    return this.unavailable("A derivative");
  }

  protected leafDerivative(): undefined {
    return undefined;
  }

  protected override unavailable(what: string): never {
    throw new InputError(`${what} cannot be used inside compose(). Interpolate the expression first.`);
  }
}
