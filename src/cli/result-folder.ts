import { mkdir } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Recipe } from "../core/formats/recipe.ts";
import { ResultWriter } from "../core/formats/rheolef/results.ts";
import { type FileSink, safeFileName } from "../core/formats/text.ts";
import type { Frame, Shown } from "../core/language/host.ts";
import { onDisk } from "./disk.ts";
import { extendFile, ignoresCase, replaceFile } from "./output.ts";

/** Where `weakform run --out` puts its files. The branch grows frame by frame, so it can be opened meanwhile. */
export class ResultFolder {
  private constructor(
    private readonly writer: ResultWriter,
    private readonly stem: string,
  ) {}

  static async create(folder: string, problem: string, recipe: Recipe): Promise<ResultFolder> {
    await onDisk(folder, () => mkdir(folder, { recursive: true }));
    const stem = safeFileName(basename(problem).replace(/\.\w+(\.gz)?$/, ""));
    const sink: FileSink = (name, text, isMore) => (isMore ? extendFile : replaceFile)(join(folder, name), text);
    const writer = new ResultWriter(recipe, stem, sink, await ignoresCase(folder));
    return new ResultFolder(writer, stem);
  }

  record(frame: Frame): Promise<void> {
    return this.writer.frame(this.stem, frame);
  }

  async finish(shown: readonly Shown[]): Promise<void> {
    for (const { name, subject } of shown) {
      if ("values" in subject) await this.writer.field(subject);
      else if ("cells" in subject) await this.writer.mesh(subject);
      else for (const frame of subject.frames) await this.writer.frame(`${this.stem}-${safeFileName(name)}`, frame);
    }
  }
}
