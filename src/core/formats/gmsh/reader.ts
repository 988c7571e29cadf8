import { listNames, quote } from "../../base/wording.ts";
import { Scanner } from "../bytes/scanner.ts";
import { type ByteSource, readAll } from "../bytes/source.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { documentOf } from "../dataset/fields.ts";
import { openSeries } from "../dataset/series.ts";
import type { Document, OpenContext } from "../document.ts";
import type { FileType } from "../format-table.ts";
import { skipToHeader } from "../header.ts";
import type { Reader } from "../reader.ts";
import { GmshInput } from "./input.ts";
import { MeshSections } from "./mesh-sections.ts";
import { readScheme, type Scheme } from "./schemes.ts";
import { arrayOfParts, readViewPart, VIEW_SECTIONS, type ViewPart } from "./views.ts";

/** Sections that change neither the mesh nor the values. */
const IGNORED_SECTIONS = ["$Comments", "$Periodic", "$GhostElements", "$Parametrizations"];

interface Content {
  readonly mesh: MeshSections;
  readonly parts: readonly ViewPart[];
  readonly warnings: readonly string[];
  readonly version: number;
}

async function readSections(bytes: Uint8Array, { task }: OpenContext): Promise<Content> {
  const scanner = new Scanner(bytes);
  skipToHeader(scanner);
  scanner.expect("$MeshFormat");
  let input = new GmshInput(scanner);
  scanner.expect("$EndMeshFormat");
  const mesh = new MeshSections(bytes.length, task);
  const parts: ViewPart[] = [];
  const schemes = new Map<string, Scheme>();
  const unknown = new Set<string>();
  while (scanner.peek() >= 0) {
    if (!scanner.peekWord().startsWith("$")) scanner.failExpecting('a section, such as "$Nodes"');
    const section = scanner.word("a section");
    if (section === "$MeshFormat") input = new GmshInput(scanner);
    else if (section === "$PhysicalNames") mesh.entities.readNames(input);
    else if (/^\$(Partitioned)?Entities$/.test(section)) mesh.entities.readEntities(input, section !== "$Entities");
    else if (/^\$(Parametric)?Nodes$/.test(section)) await mesh.readNodes(input, section !== "$Nodes");
    else if (section === "$Elements") await mesh.readElements(input);
    else if (section === "$InterpolationScheme") schemes.set(input.name(), readScheme(scanner));
    else if (Object.hasOwn(VIEW_SECTIONS, section)) {
      parts.push(readViewPart(input, section, mesh, schemes));
      await task.checkpoint(scanner.position / bytes.length);
    } else {
      if (!IGNORED_SECTIONS.includes(section)) unknown.add(section);
      input.skipSection(section);
    }
    const ending = `$End${section.slice(1)}`;
    if (!scanner.accept(ending)) scanner.failExpecting(`${quote(ending)} after as many entries as were declared`);
  }
  const warnings = unknown.size > 0 ? [`Passed over as unknown sections: ${listNames([...unknown])}.`] : [];
  return { mesh, parts, warnings, version: input.version };
}

/** The parts of each view by step. */
function viewsOf(parts: readonly ViewPart[]): Map<number, ViewPart[]>[] {
  const views: Map<number, ViewPart[]>[] = [];
  const latest = new Map<string, Map<number, ViewPart[]>>();
  for (const part of parts) {
    const key = JSON.stringify([part.name, part.location, part.components]);
    const view = latest.get(key) ?? new Map<number, ViewPart[]>();
    if (!latest.has(key)) views.push(view);
    latest.set(key, view);
    // Some programs write every time as step 0.
    let { step } = part;
    while (view.has(step) && view.get(step)?.[0].time !== part.time) step++;
    view.set(step, [...(view.get(step) ?? []), part]);
  }
  return views;
}

/** Reads versions 2, 4.0 and 4.1, as text or binary. Views with several steps make a branch. */
async function read(source: ByteSource, _type: FileType, context: OpenContext): Promise<Document> {
  const bytes = await readAll(source, context.task);
  const { mesh, parts, warnings, version } = await readSections(bytes, context);
  const views = viewsOf(parts);
  const geometry = {
    points: mesh.points.finish(),
    elements: mesh.elements,
    groups: mesh.entities.groups(!context.onlyNamedDomains),
    repeatsCells: version === 2,
    isStray: mesh.entities.isStray.bind(mesh.entities),
    warnings,
  };
  const datasetAt = (step: number): Dataset => {
    const arrays = views.map((view) => {
      const [first] = view.values();
      return arrayOfParts(first[0], view.size === 1 ? first : (view.get(step) ?? []), mesh);
    });
    return { ...geometry, arrays };
  };
  const changing = views.filter((view) => view.size > 1);
  if (changing.length === 0) return documentOf(datasetAt(0), context);

  const times = new Map(changing.flatMap((view) => [...view].map(([step, [{ time }]]) => [step, time])));
  const hasTimes = new Set(times.values()).size > 1;
  const steps = [...times]
    .sort(([a], [b]) => a - b)
    .map(([number, time]) => ({ number, time: hasTimes ? time : undefined, read: async () => datasetAt(number) }));
  return openSeries(steps, context);
}

export const reader: Reader = { read };
