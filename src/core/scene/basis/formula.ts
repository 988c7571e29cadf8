import { indices } from "../../base/arrays.ts";
import { factorial } from "../../element/bernstein.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange.ts";
import type { FamilyName } from "./families.ts";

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

/** A shape function as a product of barycentric factors, in TeX, for the families that have such a form. */
export function shapeTex(type: CellType, family: FamilyName, degree: number, node: number): string | undefined {
  if (family !== "lagrange" && family !== "discontinuous" && family !== "bernstein") return undefined;
  if (degree === 0) return "1";
  const powers = lagrangeBasis(type, degree).exponents[node];
  const below = powers.reduce((product, power) => product * factorial(power), 1);
  const present = powers.flatMap((power, index) => (power > 0 ? [{ power, lambda: `\\lambda_${index}` }] : []));
  if (family === "bernstein") {
    const factors = present.map(({ power, lambda }) => (power > 1 ? `${lambda}^{${power}}` : lambda));
    return [fraction(factorial(degree) ** CELLS[type].factors.length, below), ...factors].join(" ").trim();
  }
  const brackets = present.flatMap(({ power, lambda }) =>
    indices(power - 1).map((step) => `(${degree}${lambda} - ${step + 1})`),
  );
  const lead = [fraction(degree ** present.length, below), ...present.map(({ lambda }) => lambda)].join(" ").trim();
  return [lead, ...brackets].join("\\allowbreak");
}
