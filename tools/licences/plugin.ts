import type { Plugin } from "vite";
import { LICENCES } from "../../src/store/licences.ts";
import { noticesOf } from "./notices.ts";

/** Adds to `modules` what goes into a bundle. A style sheet counts, although it leaves no script. */
export function recordModules(modules: Set<string>, environment: string = "client"): Plugin {
  return {
    name: "record-modules",
    apply: "build",
    applyToEnvironment: ({ name }) => name === environment,
    renderChunk(_code, chunk): void {
      for (const [id, { renderedLength }] of Object.entries(chunk.modules)) {
        if (renderedLength > 0 || id.endsWith(".css")) modules.add(id);
      }
    },
  };
}

/** Writes the notices of `modules` beside the bundle. */
export function licenceFile(modules: ReadonlySet<string>, environment: string): Plugin {
  return {
    name: "licence-file",
    apply: "build",
    applyToEnvironment: ({ name }) => name === environment,
    generateBundle(): void {
      // The byte order mark tells the encoding where a host does not.
      this.emitFile({ type: "asset", fileName: LICENCES.file, source: `\ufeff${noticesOf(modules)}` });
    },
  };
}
