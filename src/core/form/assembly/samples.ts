import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Degree } from "../../compiler/degree.ts";
import { Graph, type Scalar } from "../../compiler/graph.ts";
import { CELLS } from "../../element/cell.ts";
import type { Field } from "../../field/field.ts";
import { lagrangeSpace, type Space } from "../../field/space.ts";
import { isAffine } from "../../mesh/geometry.ts";
import type { Expression } from "../symbolic/expression.ts";
import { localElement } from "./cell-dofs.ts";
import type { Group } from "./groups.ts";

/** A finite element function as seen from one neighbour of a group. */
export interface SampledFunction {
  readonly role: "geometry" | "field" | "unknown" | "test";
  readonly space: Space;
  readonly neighbour: number;
  /** Of the geometry or a field. */
  readonly values?: Float64Array;
  /** Of an unknown or a test function. */
  readonly slot?: number;
}

/** One component of a source, differentiated along some reference axes. */
export interface Sample {
  readonly source: SampledFunction;
  readonly component: number;
  readonly axes: readonly number[];
}

/** A field that is looked up at each point: it lives on another mesh, or the point is displaced. */
export interface Lookup {
  readonly field: Field;
  /** The cell from which a point on a side is approached. */
  readonly neighbour: number;
  readonly displacement?: Expression;
  readonly component: number;
  /** The coordinate axis along which it is differentiated. */
  readonly axis?: number;
}

/** The leaves of one graph on one group, and what each of them stands for. */
export class Samples {
  readonly graph = new Graph();
  readonly weight = this.graph.leaf();
  readonly eigenvalue = this.graph.input(0);
  readonly samples = new Map<Scalar, Sample>();
  readonly lookups = new Map<Scalar, Lookup>();
  /** Degrees that are known better than the graph would estimate them. */
  readonly knownDegrees = new Map<Scalar, Degree>();
  readonly isAffine: boolean;
  readonly sources: SampledFunction[] = [];
  private readonly leaves = new Map<string, Scalar>();

  constructor(readonly group: Group) {
    this.isAffine = isAffine(group.mesh);
  }

  source(wanted: SampledFunction): SampledFunction {
    const keys = ["role", "space", "neighbour", "values", "slot"] as const;
    const known = this.sources.find((source) => keys.every((key) => source[key] === wanted[key]));
    if (!known) this.sources.push(wanted);
    return known ?? wanted;
  }

  geometry(neighbour: number): SampledFunction {
    const { mesh } = this.group;
    const space = lagrangeSpace(mesh, { degree: mesh.order, continuous: true }, "vector");
    return this.source({ role: "geometry", space, neighbour, values: mesh.nodes });
  }

  sample(source: SampledFunction, component: number, axes: readonly number[]): Scalar {
    const sample = { source, component, axes: axes.toSorted() };
    const degree = this.degreeOf(sample);
    if (degree < 0) return this.graph.zero;
    const key = `${this.sources.indexOf(source)} ${component} ${sample.axes}`;
    const leaf = this.leaves.get(key) ?? this.graph.leaf();
    this.leaves.set(key, leaf);
    this.samples.set(leaf, sample);
    this.knownDegrees.set(leaf, { degree, isPolynomial: true });
    return leaf;
  }

  lookup(wanted: Lookup): Scalar {
    const keys = ["field", "neighbour", "displacement", "component", "axis"] as const;
    const [known] = [...this.lookups].find(([, lookup]) => keys.every((key) => lookup[key] === wanted[key])) ?? [];
    const leaf = known ?? this.graph.leaf();
    this.lookups.set(leaf, wanted);
    this.knownDegrees.set(leaf, { degree: wanted.field.space.degree, isPolynomial: false });
    return leaf;
  }

  lookupDerivative(lookup: Lookup, axis: number): Scalar {
    if (lookup.displacement) throw new InputError("compose() cannot be differentiated. Interpolate it first.");
    if (lookup.axis !== undefined) {
      throw new InputError("A field from another mesh can be differentiated only once. Interpolate it first.");
    }
    return this.lookup({ ...lookup, axis });
  }

  /** The derivatives of a sample along each reference axis. */
  referenceGradient({ source, component, axes }: Sample): Scalar[] {
    return indices(this.group.mesh.mapDimension).map((axis) => this.sample(source, component, [...axes, axis]));
  }

  /** The largest degree on any simplex factor of the cell; negative if the sample is identically 0. */
  degreeOf({ source, axes }: Sample): number {
    if (source.role === "geometry" && this.isAffine) return 1 - axes.length;
    const { cell, degree } = localElement(source.space, this.group.neighbours[source.neighbour]);
    const byFactor = CELLS[cell].factors.map((factor) => degree - axes.filter((axis) => factor.includes(axis)).length);
    return Math.min(...byFactor) < 0 ? -1 : Math.max(0, ...byFactor);
  }
}
