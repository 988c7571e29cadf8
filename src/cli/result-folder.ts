import { mkdir, open, rename, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Recipe } from "../core/formats/problem.ts";
import { ResultWriter, safeFileName } from "../core/formats/rheolef/results.ts";
import type { Text } from "../core/formats/rheolef/write.ts";
import type { Frame, Shown } from "../core/language/host.ts";
import { onDisk } from "./disk.ts";

async function writeText(path: string, text: Text, mode: "w" | "a"): Promise<void> {
  const handle = await open(path, mode);
  try {
    for (const piece of text) await handle.writeFile(piece);
  } finally {
    await handle.close();
  }
}

/** Writes beside the file and then renames, so that a failure leaves no half file. */
async function replaceFile(path: string, text: Text): Promise<void> {
  const partial = `${path}.partial`;
  try {
    await writeText(partial, text, "w");
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}

/** Where `weakform run --out` puts its files. The branch grows frame by frame, so it can be opened meanwhile. */
export class ResultFolder {
  private constructor(
    private readonly writer: ResultWriter,
    private readonly stem: string,
  ) {}

  static async create(folder: string, problem: string, recipe: Recipe): Promise<ResultFolder> {
    await onDisk(folder, () => mkdir(folder, { recursive: true }));
    const stem = safeFileName(basename(problem).replace(/\.\w+(\.gz)?$/, ""));
    const writer = new ResultWriter(recipe, stem, (name, text, isMore) => {
      const path = join(folder, name);
      return onDisk(path, () => (isMore ? writeText(path, text, "a") : replaceFile(path, text)));
    });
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
