import type { Arena } from "../../kernels/arena.ts";
import { InputError, withSpan } from "../base/errors.ts";
import { counted } from "../base/wording.ts";
import type { Field } from "../field/field.ts";
import { spaceOn } from "../field/space.ts";
import { isZero } from "../form/symbolic/expression.ts";
import { boxTypeOf, collocate, fieldFromNodes } from "./elements/collocation.ts";
import type { Evolution } from "./evolution.ts";
import type { Law, Method } from "./law.ts";
import { blowUp, negativeSymptom, type Symptom, unsoundStart } from "./scheme/blow-up.ts";
import { CLOCK, StateLayout } from "./scheme/layout.ts";
import { Limiter } from "./scheme/positivity.ts";
import { Rates } from "./scheme/rates.ts";
import { copyLoop, stageLoop, TABLEAUS, type Tableau } from "./scheme/runge-kutta.ts";
import { TimeStepController } from "./scheme/time-step.ts";
import { runAll, type SweepLoop } from "./sweep/loop.ts";
import { LawSystem } from "./system.ts";

/** How often a step that the limiter cannot mend is halved. */
const MAX_HALVINGS = 8;
/** With steps that have become this much shorter than the first, the run will never end. */
const STALLED = 1e7;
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

/** A conservation law on its way through time. It lives in `arena`, and a step allocates no array. */
export class LawSolver implements Evolution {
  readonly rates: Rates;
  private readonly layout: StateLayout;
  private readonly pace: TimeStepController;
  private readonly limiter: Limiter | undefined;
  private readonly tableau: Tableau;
  private readonly stage: readonly SweepLoop[];
  private readonly copies: Record<"save" | "restore" | "mark" | "rewind", readonly SweepLoop[]>;
  private markedTime: number;
  private firstFrequency = 0;

  constructor(
    private readonly law: Law,
    private readonly method: Method,
    public time: number,
    arena: Arena,
  ) {
    checkMesh(law);
    const layout = new StateLayout(new LawSystem(law), arena);
    const { state, start, marked } = layout.slots;
    this.layout = layout;
    this.markedTime = time;
    this.rates = new Rates(layout, method);
    this.pace = new TimeStepController(layout, this.rates.sides);
    this.limiter = law.keepsPositive ? new Limiter(layout) : undefined;
    this.tableau = TABLEAUS[method.scheme];
    this.stage = [stageLoop(layout, method.scheme), ...(this.limiter?.survey ?? [])];
    this.copies = {
      save: [copyLoop(layout, state, start)],
      restore: [copyLoop(layout, start, state)],
      mark: [copyLoop(layout, state, marked)],
      rewind: [copyLoop(layout, marked, state)],
    };
    this.begin();
  }

  stableStep(): number {
    return this.method.cfl / this.pace.frequency[0];
  }

  advance(until: number, halvings: number = 0): void {
    const { layout, pace } = this;
    runAll(this.copies.save, layout.cells);
    layout.clock[CLOCK.step] = until - this.time;
    let isPositive = true;
    for (let stage = 0; isPositive && stage < this.tableau.times.length; stage++) isPositive = this.runStage(stage);
    layout.clock[CLOCK.time] = until;
    if (isPositive && pace.survey()) {
      this.time = until;
      this.checkPace();
      return;
    }
    runAll(this.copies.restore, layout.cells);
    if (isPositive || halvings === MAX_HALVINGS) throw blowUp(layout, this.method, until, this.firstSymptom());
    this.advance((this.time + until) / 2, halvings + 1);
    this.advance(until, halvings + 1);
  }

  mark(): void {
    this.markedTime = this.time;
    runAll(this.copies.mark, this.layout.cells);
  }

  rewind(): void {
    this.time = this.markedTime;
    runAll(this.copies.rewind, this.layout.cells);
    this.layout.clock[CLOCK.time] = this.time;
    this.pace.survey();
  }

  fields(): Field[] {
    const { layout, law } = this;
    return law.unknowns.map(({ name, isVector }, slot) => {
      const components = layout.system.symbols.components[slot].map((index) => layout.fetch(layout.slots.state[index]));
      return { ...fieldFromNodes(law.mesh, law.degree, components, Number(isVector)), name };
    });
  }

  /** Each cell's share of finite volumes. */
  blendingField(): Field {
    this.rates.blending?.update();
    const space = spaceOn(this.law.mesh, { degree: 0, continuous: false });
    return { name: "", space, values: this.layout.fetch(this.layout.slots.blending, 1) };
  }

  private begin(): void {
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
    layout.clock[CLOCK.time] = this.time;
    if (limiter) runAll(limiter.survey, layout.cells);
    limiter?.limit();
    const symptom = this.symptom("it or its wave speed is NaN or infinite");
    if (symptom) throw unsoundStart(layout, symptom);
  }

  private runStage(stage: number): boolean {
    const { clock, cells } = this.layout;
    const { times, first, second } = this.tableau;
    clock[CLOCK.time] = this.time + times[stage] * clock[CLOCK.step];
    clock[CLOCK.first] = first[stage];
    clock[CLOCK.second] = second[stage];
    this.rates.compute();
    runAll(this.stage, cells);
    return this.limiter === undefined || this.limiter.limit();
  }

  private checkPace(): void {
    const { frequency, cell } = this.pace;
    if (this.firstFrequency === 0) {
      this.firstFrequency = Math.max(frequency[0], 1 / this.layout.clock[CLOCK.step]);
      // Not before the first step, since a state that starts from 0 has the size of its sources and inflows.
      this.pace.calibrate();
    }
    if (frequency[0] <= STALLED * this.firstFrequency) return;
    throw blowUp(this.layout, this.method, this.time, { cell, description: "its waves get faster without bound" });
  }

  private symptom(otherwise: string): Symptom | undefined {
    const { pace } = this;
    return negativeSymptom(this.layout) ?? (pace.survey() ? undefined : { cell: pace.cell, description: otherwise });
  }

  /** Repeats the step that failed, and looks after each stage, before NaN has spread. */
  private firstSymptom(): Symptom {
    for (const stage of this.tableau.times.keys()) {
      this.runStage(stage);
      const symptom = this.symptom(UNBOUNDED);
      if (symptom) return symptom;
    }
    return { cell: this.pace.cell, description: UNBOUNDED };
  }
}
