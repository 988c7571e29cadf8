import { posix } from "node:path";
import { parseSync, Visitor } from "vite";
import { LAYERS, type Layer, PLATFORMS, type Platform } from "./layers.ts";

interface Import {
  readonly specifier: string;
  readonly line: number;
}

/** Every module that a file names: in `import`, `export … from` and `import()`, for values or for types. */
function importsOf(path: string, code: string): Import[] {
  const { program, errors } = parseSync(path, code);
  if (errors.length > 0) throw new Error(`${path}: ${errors[0].message}`);
  const imports: Import[] = [];
  const collect = ({ source }: { source: { start: number; value?: unknown } | null }): void => {
    if (typeof source?.value !== "string") return;
    imports.push({ specifier: source.value, line: code.slice(0, source.start).split("\n").length });
  };
  new Visitor({
    ImportDeclaration: collect,
    ImportExpression: collect,
    ExportNamedDeclaration: collect,
    ExportAllDeclaration: collect,
    TSImportType: collect,
  }).visit(program);
  return imports;
}

function layerOf(path: string): Layer | undefined {
  return LAYERS.find(({ folder }) => path.startsWith(`src/${folder}/`));
}

/** A layer and all those that it builds on. */
function importableFrom(layer: Layer | undefined): Layer[] {
  if (!layer) return [];
  const below = layer.buildsOn
    ? LAYERS.find(({ folder }) => folder === layer.buildsOn)
    : LAYERS[LAYERS.indexOf(layer) - 1];
  return [layer, ...importableFrom(below)];
}

function isAllowed(layer: Layer, path: string, specifier: string): boolean {
  if (specifier.startsWith(".")) {
    const target = posix.join(posix.dirname(path), specifier);
    // What is outside src/, such as the docs and package.json, is data that any layer may read.
    return !target.startsWith("src/") || importableFrom(layer).some((other) => other === layerOf(target));
  }
  const platform = (Object.keys(PLATFORMS) as Platform[]).find((name) => PLATFORMS[name].test(specifier));
  return platform === undefined || layer.platforms?.includes(platform) === true;
}

/** One message for each import of a source file that `LAYERS` forbids. `path` is from the root, with slashes. */
export function layerViolations(path: string, code: string): string[] {
  const layer = layerOf(path);
  if (!layer) return [`${path}: its folder is not in tools/layers/layers.ts.`];
  return importsOf(path, code)
    .filter(({ specifier }) => !isAllowed(layer, path, specifier))
    .map(({ specifier, line }) => `${path}:${line}: ${layer.folder} may not import "${specifier}".`);
}
