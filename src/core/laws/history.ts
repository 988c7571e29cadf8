import { InputError } from "../base/errors.ts";
import type { Branch, LagrangeField } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { grid } from "../mesh/grid.ts";

/** The values that a number has taken, at increasing times. */
export class History {
  private readonly times: number[] = [];
  private readonly values: number[] = [];

  constructor(private readonly timeName: string) {}

  /** Drops any values at this time or later, and appends the new one. */
  add(time: number, value: number): void {
    const kept = this.times.findLastIndex((earlier) => earlier < time) + 1;
    this.times.splice(kept, Infinity, time);
    this.values.splice(kept, Infinity, value);
  }

  /** On a line whose coordinate is the time. It needs two values. */
  field(): LagrangeField | undefined {
    if (this.times.length < 2) return undefined;
    const { cells, vertexCount } = grid({ cell: "edge", counts: [this.times.length - 1] });
    const shape = { dimension: 1, mapDimension: 1, order: 1, coordinates: "cartesian" } as const;
    const nodes = Float64Array.from(this.times);
    const mesh = { ...shape, name: "history", abscissa: this.timeName, vertexCount, nodes, cells, domains: [] };
    return {
      name: "",
      space: lagrangeSpace(mesh, { degree: 1, continuous: true }),
      values: Float64Array.from(this.values),
    };
  }
}

/** A field of a branch, linear in the parameter between its frames, and constant before and after them. */
export async function fieldBetweenFrames(branch: Branch, mark: string, time: number): Promise<LagrangeField> {
  const { values: times } = branch;
  if (times.some((later, frame) => later < times[frame - 1])) {
    throw new InputError(`The frames of this branch are not in the order of ${branch.parameter}.`);
  }
  const next = times.findIndex((later) => later > time);
  if (next <= 0) return branch.field(next === 0 ? 0 : times.length - 1, mark);
  const [before, after] = [await branch.field(next - 1, mark), await branch.field(next, mark)];
  if (before.space !== after.space)
    throw new InputError("The mesh or space of this branch changes from frame to frame.");
  const fraction = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return { ...before, values: before.values.map((value, dof) => value + fraction * (after.values[dof] - value)) };
}
