import { InputError } from "../../core/base/errors.ts";
import { Task } from "../../core/base/task.ts";
import { counted } from "../../core/base/wording.ts";
import { CELLS } from "../../core/element/cell.ts";
import { THEMES } from "../../core/figure/colour-maps.ts";
import type { Drawing, Size } from "../../core/figure/shapes.ts";
import { RunCache } from "../../core/language/context.ts";
import { outlineOf, settingsFor } from "../../core/language/outline.ts";
import { type RunResult, run } from "../../core/language/run.ts";
import type { Reports } from "../../core/language/study.ts";
import { sketchOf } from "../../core/scene/annotation/sketch.ts";
import { outcomeOf } from "../outcome.ts";
import type { Outcome, RunRequest } from "../protocol.ts";
import { Loader } from "./loader.ts";

export type BackgroundRun = Omit<RunRequest, "problem">;

export interface Sketch {
  readonly drawing: Drawing | undefined;
  readonly cells: string;
  readonly domains: readonly string[];
}

/** Runs whose results do not go to the viewer. */
export class BackgroundRuns {
  private readonly session = new RunCache();
  private readonly loader = new Loader();

  reports(errand: BackgroundRun, onProgress: (fraction: number) => void): Promise<Outcome<Reports>> {
    return outcomeOf(async () => (await this.run(errand, new Task(onProgress))).reports);
  }

  /** Of the mesh that a text shows. */
  sketch(text: string, size: Size, theme: keyof typeof THEMES): Promise<Outcome<Sketch>> {
    return outcomeOf(async () => {
      const mesh = (await this.run({ text, path: "", settings: {}, files: [] }, new Task())).shown[0]?.subject;
      if (!mesh || !("cells" in mesh)) throw new InputError("This makes no mesh.");
      return {
        drawing: sketchOf(mesh, size, THEMES[theme]),
        cells: mesh.cells.map(({ type, count }) => counted(count, type, CELLS[type].plural)).join(" and "),
        domains: mesh.domains.map(({ name }) => name),
      };
    });
  }

  private run({ text, path, files, settings: all }: BackgroundRun, task: Task): Promise<RunResult> {
    const settings = settingsFor(outlineOf(text), all);
    this.loader.setFiles(files);
    return run(text, { task, settings, load: (name) => this.loader.load(name, path) }, this.session);
  }
}
