import type { Arena } from "../../kernels/arena.ts";
import { InputError, withSpan } from "../base/errors.ts";
import { counted } from "../base/wording.ts";
import type { LagrangeField } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { isZero } from "../form/symbolic/expression.ts";
import { boxTypeOf, collocate, fieldFromNodes } from "./elements/collocation.ts";
import type { Evolution } from "./evolution.ts";
import type { Law, LawMethod } from "./law.ts";
import { type Breakdown, blowUpError, findNegativeQuantity, initialStateError } from "./scheme/blow-up.ts";
import { STAGE, StateLayout } from "./scheme/layout.ts";
import { PositivityLimiter } from "./scheme/positivity.ts";
import { copyLoop, RUNGE_KUTTA_SCHEMES, type RungeKuttaCoefficients, stageLoop } from "./scheme/runge-kutta.ts";
import { SpatialOperator } from "./scheme/spatial-operator.ts";
import { TimeStepController } from "./scheme/time-step.ts";
import { runAll, type SweepLoop } from "./sweep/loop.ts";
import { LawSystem } from "./system.ts";

/** How often a step is halved when it makes a cell mean negative, which the limiter cannot correct. */
const MAX_HALVINGS = 8;
/** With steps that have become this much shorter than the first, the run will never end. */
const MAX_STEP_REDUCTION = 1e7;
const UNBOUNDED = "it is NaN or grows without bound";

function checkMesh({ mesh }: Law): void {
  boxTypeOf(mesh);
  if (mesh.mapDimension !== mesh.dimension) {
    throw new InputError(
      `A conservation law needs a mesh that fills its space, but ${mesh.name} is a curve or surface.`,
    );
  }
  if (mesh.coordinates !== "cartesian") {
    throw new InputError("A conservation law needs Cartesian coordinates. Write the axisymmetric terms as a source.");
  }
}

/** Integrates a conservation law in time. Its state is in `arena`, and a step allocates no array. */
export class LawSolver implements Evolution {
  readonly operator: SpatialOperator;
  private readonly layout: StateLayout;
  private readonly stepController: TimeStepController;
  private readonly limiter: PositivityLimiter | undefined;
  private readonly coefficients: RungeKuttaCoefficients;
  private readonly stage: readonly SweepLoop[];
  private readonly copies: Record<"save" | "restore" | "saveCheckpoint" | "restoreCheckpoint", readonly SweepLoop[]>;
  private checkpointTime: number;
  private firstFrequency = 0;

  constructor(
    private readonly law: Law,
    private readonly method: LawMethod,
    public time: number,
    arena: Arena,
  ) {
    checkMesh(law);
    const layout = new StateLayout(new LawSystem(law), arena);
    const { state, start, checkpoint } = layout.slots;
    this.layout = layout;
    this.checkpointTime = time;
    this.operator = new SpatialOperator(layout, method);
    this.stepController = new TimeStepController(layout, this.operator.sides);
    this.limiter = law.hasLimiter ? new PositivityLimiter(layout) : undefined;
    this.coefficients = RUNGE_KUTTA_SCHEMES[method.scheme];
    this.stage = [stageLoop(layout, method.scheme), ...(this.limiter?.factorLoops ?? [])];
    this.copies = {
      save: [copyLoop(layout, state, start)],
      restore: [copyLoop(layout, start, state)],
      saveCheckpoint: [copyLoop(layout, state, checkpoint)],
      restoreCheckpoint: [copyLoop(layout, checkpoint, state)],
    };
    this.initialise();
  }

  stableStep(): number {
    return this.method.cfl / this.stepController.frequency[0];
  }

  advance(until: number, halvings: number = 0): void {
    const { layout, stepController } = this;
    runAll(this.copies.save, layout.cells);
    layout.stageData[STAGE.step] = until - this.time;
    let isPositive = true;
    for (let stage = 0; isPositive && stage < this.coefficients.times.length; stage++)
      isPositive = this.runStage(stage);
    layout.stageData[STAGE.time] = until;
    if (isPositive && stepController.update()) {
      this.time = until;
      this.checkStepCollapse();
      return;
    }
    runAll(this.copies.restore, layout.cells);
    if (isPositive || halvings === MAX_HALVINGS) throw blowUpError(layout, this.method, until, this.locateBreakdown());
    this.advance((this.time + until) / 2, halvings + 1);
    this.advance(until, halvings + 1);
  }

  saveCheckpoint(): void {
    this.checkpointTime = this.time;
    runAll(this.copies.saveCheckpoint, this.layout.cells);
  }

  restoreCheckpoint(): void {
    this.time = this.checkpointTime;
    runAll(this.copies.restoreCheckpoint, this.layout.cells);
    this.layout.stageData[STAGE.time] = this.time;
    this.stepController.update();
  }

  fields(): LagrangeField[] {
    const { layout, law } = this;
    return law.unknowns.map(({ name, isVector }, slot) => {
      const components = layout.system.symbols.components[slot].map((index) => layout.fetch(layout.slots.state[index]));
      return { ...fieldFromNodes(law.mesh, law.degree, components, Number(isVector)), name };
    });
  }

  /** Each cell's blending factor: the weight of the finite volume scheme. */
  blendingField(): LagrangeField {
    this.operator.shockCapturing?.update();
    const space = lagrangeSpace(this.law.mesh, { degree: 0, continuous: false });
    return { name: "", space, values: this.layout.fetch(this.layout.slots.blending, 1) };
  }

  private initialise(): void {
    const { layout, law, limiter } = this;
    for (const [slot, { name, initial }] of law.unknowns.entries()) {
      if (isZero(initial)) continue;
      const components = layout.system.symbols.components[slot];
      const values = withSpan(initial.span, () => collocate(law.mesh, law.degree, initial));
      if (values.length !== components.length) {
        const needed = counted(components.length, "component");
        throw new InputError(`${name} has ${needed}, but its initial value has ${values.length}.`);
      }
      for (const [index, component] of components.entries()) layout.store(layout.slots.state[component], values[index]);
    }
    layout.stageData[STAGE.time] = this.time;
    if (limiter) runAll(limiter.factorLoops, layout.cells);
    limiter?.limit();
    const breakdown = this.findBreakdown("it or its wave speed is NaN or infinite");
    if (breakdown) throw initialStateError(layout, breakdown);
  }

  private runStage(stage: number): boolean {
    const { stageData, cells } = this.layout;
    const { times, first, second } = this.coefficients;
    stageData[STAGE.time] = this.time + times[stage] * stageData[STAGE.step];
    stageData[STAGE.first] = first[stage];
    stageData[STAGE.second] = second[stage];
    this.operator.compute();
    runAll(this.stage, cells);
    return this.limiter === undefined || this.limiter.limit();
  }

  private checkStepCollapse(): void {
    const { frequency, cell } = this.stepController;
    if (this.firstFrequency === 0) {
      this.firstFrequency = Math.max(frequency[0], 1 / this.layout.stageData[STAGE.step]);
      // Not before the first step, since a state that starts from 0 has the size of its sources and inflows.
      this.stepController.calibrate();
    }
    if (frequency[0] <= MAX_STEP_REDUCTION * this.firstFrequency) return;
    throw blowUpError(this.layout, this.method, this.time, { cell, description: "its waves get faster without bound" });
  }

  private findBreakdown(otherwise: string): Breakdown | undefined {
    const { stepController } = this;
    return (
      findNegativeQuantity(this.layout) ??
      (stepController.update() ? undefined : { cell: stepController.cell, description: otherwise })
    );
  }

  /** Repeats the step that failed, and looks after each stage, before NaN has spread. */
  private locateBreakdown(): Breakdown {
    for (const stage of this.coefficients.times.keys()) {
      this.runStage(stage);
      const breakdown = this.findBreakdown(UNBOUNDED);
      if (breakdown) return breakdown;
    }
    return { cell: this.stepController.cell, description: UNBOUNDED };
  }
}
