import { indices } from "../../base/arrays.ts";
import { approximationName } from "../../element/approximation.ts";
import { CELLS } from "../../element/cell.ts";
import { type Space, typicalElement } from "../../field/space.ts";
import { symmetricEigenpairs } from "../../linalg/dense.ts";
import { allZero } from "../../linalg/dense-vector.ts";
import { domainOf } from "../../mesh/domains.ts";
import { radialAxis } from "../../mesh/mesh.ts";
import type { Term } from "../assembly/bound-kernel.ts";
import { type Integral, lowerIntegral } from "../assembly/integral.ts";
import { valuesAtPoints } from "../assembly/pointwise.ts";
import type { Sample } from "../assembly/samples.ts";
import { type SplitIntegral, splitIntegral, withZero } from "../assembly/terms.ts";
import { unknownsOf } from "../assembly/unknowns.ts";
import { WeakForm } from "../assembly/weak-form.ts";
import type { Problem } from "./problem.ts";

// Vectors that are continuous only at some nodes, as Crouzeix-Raviart's are, give wrong answers in some forms whose
// matrices are not singular.

/** Of the largest eigenvalue: a smaller one counts as 0. */
const SINGULAR_RATIO = 1e-12;

function isNonconformingVector(space: Space): boolean {
  const { sobolevSpace, isBroken } = typicalElement(space);
  return space.valued === "vector" && sobolevSpace === "L2" && !isBroken;
}

function isDerivative(sample: Sample | undefined, slot: number): sample is Sample {
  return sample?.source.slot === slot && sample.axes.length === 1;
}

/** The coefficients of some terms at a state of 0, at the centre of each member of their group. */
function coefficientsAtCentres({ scope }: SplitIntegral, terms: readonly Term[]): Float64Array[] {
  const { graph, samples } = scope;
  const coefficients = terms.map(({ coefficient }) =>
    graph.substitute(withZero(samples, "unknown", coefficient), (node) =>
      node === samples.weight ? graph.one : undefined,
    ),
  );
  return valuesAtPoints(scope, [CELLS[samples.group.neighbours[0].part.type].centre], coefficients);
}

/** Whether the terms that pair two first derivatives of a slot are definite in a cell. */
function controlsGradient(integrals: readonly Integral[], slot: number, cell: number): boolean {
  const { mesh } = integrals[0];
  const size = mesh.dimension * mesh.mapDimension;
  const matrix = indices(size).map(() => new Float64Array(size));
  const indexOf = ({ component, axes }: Sample): number => component * mesh.mapDimension + axes[0];
  const domain = domainOf("", mesh.mapDimension, Int32Array.of(cell));
  for (const integral of integrals.filter((each) => each.domain.entities.includes(cell))) {
    const split = splitIntegral(lowerIntegral({ ...integral, domain })[0]);
    const terms = split.jacobian.filter(({ test, trial }) => isDerivative(test, slot) && isDerivative(trial, slot));
    for (const [at, [value]] of coefficientsAtCentres(split, terms).entries()) {
      const [row, column] = [indexOf(terms[at].test as Sample), indexOf(terms[at].trial as Sample)];
      matrix[row][column] += value;
      matrix[column][row] += value;
    }
  }
  // A nonlinear form may have no value at a state of 0, and then nothing can be told.
  if (!matrix.every((row) => row.every(Number.isFinite))) return true;
  const values = symmetricEigenpairs(matrix).map(({ value }) => value);
  const threshold = SINGULAR_RATIO * Math.max(...values.map(Math.abs));
  return values.every((value) => value > threshold) || values.every((value) => value < -threshold);
}

function hasJumpTerms({ integrals }: WeakForm, slot: number): boolean {
  const isAcrossSide = ({ test, trial }: Term): boolean =>
    test?.source.slot === slot && trial?.source.slot === slot && test.source.neighbour !== trial.source.neighbour;
  return integrals.some((integral) =>
    coefficientsAtCentres(integral, integral.jacobian.filter(isAcrossSide)).some((values) => !allZero(values)),
  );
}

/** Warnings for a problem that such a vector may not solve. */
export function nonconformingWarnings({ unknowns, integrals }: Problem): string[] {
  if (!unknowns.some(({ space }) => isNonconformingVector(space))) return [];
  const form = new WeakForm(unknownsOf(unknowns.map(({ space }) => space)), integrals);
  const { mesh } = form.unknowns;
  const onCells = integrals.filter(({ domain }) => domain.dimension === mesh.mapDimension);
  const sampledCells = [...new Set(onCells.flatMap(({ domain }) => [...domain.entities.subarray(0, 1)]))];
  return unknowns.flatMap(({ name, testName, space }, slot) => {
    const hasDerivatives = form.integrals.some(({ residual }) => residual.some(({ test }) => isDerivative(test, slot)));
    if (!isNonconformingVector(space) || !hasDerivatives) return [];
    const element = approximationName(space);
    const warnings: string[] = [];
    if (!hasJumpTerms(form, slot) && !sampledCells.every((cell) => controlsGradient(onCells, slot, cell))) {
      warnings.push(
        `This form does not control the whole gradient of ${name}, and Korn's inequality fails for ${element}, so the answer may be wrong on any mesh. Add integrate("internal_sides", mu*penalty()*dot(jump(${name}), jump(${testName}))), where mu is the shear modulus or the viscosity.`,
      );
    }
    if (radialAxis(mesh) !== undefined || mesh.order > 1) {
      warnings.push(
        `On ${mesh.order > 1 ? "a curved" : "an axisymmetric"} mesh, the flux of a ${element} vector through a side differs between its two cells. Even a constant pressure then moves ${name}, by an error that grows with that pressure. Use a continuous element, such as "P2".`,
      );
    }
    return warnings;
  });
}
