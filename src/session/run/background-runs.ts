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
import { wireframeOf } from "../../core/scene/annotation/wireframe.ts";
import { type Outcome, outcomeOf } from "../outcome.ts";
import { FileLoader } from "./loader.ts";
import type { RunRequest } from "./messages.ts";

export type BackgroundRun = Omit<RunRequest, "problem">;

export interface MeshPreview {
  readonly drawing: Drawing | undefined;
  readonly cells: string;
  readonly domains: readonly string[];
}

/** Runs whose fields are not collected: the levels of a study, and the preview of a new mesh. */
export class BackgroundRuns {
  private readonly cache = new RunCache();
  private readonly loader = new FileLoader();

  reports(request: BackgroundRun, onProgress: (fraction: number) => void): Promise<Outcome<Reports>> {
    return outcomeOf(async () => (await this.run(request, new Task(onProgress))).reports);
  }

  /** A drawing and a description of the mesh that a text shows. */
  previewMesh(text: string, size: Size, theme: keyof typeof THEMES): Promise<Outcome<MeshPreview>> {
    return outcomeOf(async () => {
      const mesh = (await this.run({ text, path: "", settings: {}, files: [] }, new Task())).shown[0]?.subject;
      if (!mesh || !("cells" in mesh)) throw new InputError("This makes no mesh.");
      return {
        drawing: wireframeOf(mesh, size, THEMES[theme]),
        cells: mesh.cells.map(({ type, count }) => counted(count, type, CELLS[type].plural)).join(" and "),
        domains: mesh.domains.map(({ name }) => name),
      };
    });
  }

  private run({ text, path, files, settings: all }: BackgroundRun, task: Task): Promise<RunResult> {
    const settings = settingsFor(outlineOf(text), all);
    this.loader.setFiles(files);
    return run(text, { task, settings, load: (name) => this.loader.load(name, path) }, this.cache);
  }
}
