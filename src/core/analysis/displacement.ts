import { memoPerObject } from "../base/memo.ts";
import { componentCount } from "../field/components.ts";
import type { LagrangeField } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import type { Quantity } from "./quantity.ts";

/** A field in three channels: a vector as it is, and a scalar along z. */
export const inThreeChannels = memoPerObject(({ space, values }: LagrangeField): Quantity => {
  const stored = componentCount(space);
  const first = space.valued === "scalar" ? 2 : 0;
  const channels = new Float64Array((3 * values.length) / stored);
  for (let dof = 0; dof < values.length; dof++)
    channels[3 * Math.floor(dof / stored) + first + (dof % stored)] = values[dof];
  return { space: lagrangeSpace(space.mesh, space), channels: 3, values: channels, reduce: "norm" };
});

/** A vector in the plane, with a scalar of the same approximation as its component along z. */
export const withDeflection = memoPerObject((inPlane: LagrangeField) =>
  memoPerObject((deflection: LagrangeField): Quantity => {
    const quantity = inThreeChannels(inPlane);
    const values = quantity.values.map((value, at) => (at % 3 === 2 ? deflection.values[(at - 2) / 3] : value));
    return { ...quantity, values };
  }),
);
