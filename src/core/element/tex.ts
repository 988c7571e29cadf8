import { indices } from "../base/arrays.ts";
import { CELLS, type CellType } from "./cell.ts";
import { factorial } from "./families/bernstein.ts";
import { lagrangeBasis } from "./lagrange-basis.ts";

interface Factor {
  readonly lambda: string;
  readonly power: number;
}

function fraction(above: number, below: number): string {
  let [divisor, rest] = [above, below];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  if (below > divisor) return `\\tfrac{${above / divisor}}{${below / divisor}}`;
  return above > divisor ? String(above / divisor) : "";
}

/** The barycentric coordinates of a reference cell, in TeX. */
export function coordinatesTex(type: CellType): string[] {
  return CELLS[type].barycentrics.map(({ constant, slope }, index) => {
    const letters = [..."xyz"].filter((_, axis) => slope[axis] !== 0);
    return `\\lambda_${index} = ${(constant === 0 ? letters : [constant, ...letters]).join(" - ")}`;
  });
}

/** The barycentric coordinates that a node's function is a product of, and the product of their powers' factorials. */
function factorsOf(type: CellType, degree: number, node: number): { present: Factor[]; below: number } {
  const powers = lagrangeBasis(type, degree).exponents[node];
  return {
    present: powers.flatMap((power, index) => (power > 0 ? [{ power, lambda: `\\lambda_${index}` }] : [])),
    below: powers.reduce((product, power) => product * factorial(power), 1),
  };
}

export function lagrangeTex(type: CellType, degree: number, node: number): string {
  if (degree === 0) return "1";
  const { present, below } = factorsOf(type, degree, node);
  const brackets = present.flatMap(({ power, lambda }) =>
    indices(power - 1).map((step) => `(${degree}${lambda} - ${step + 1})`),
  );
  const lead = [fraction(degree ** present.length, below), ...present.map(({ lambda }) => lambda)].join(" ").trim();
  return [lead, ...brackets].join("\\allowbreak");
}

export function bernsteinTex(type: CellType, degree: number, node: number): string {
  const { present, below } = factorsOf(type, degree, node);
  const factors = present.map(({ power, lambda }) => (power > 1 ? `${lambda}^{${power}}` : lambda));
  return [fraction(factorial(degree) ** CELLS[type].factors.length, below), ...factors].join(" ").trim();
}
