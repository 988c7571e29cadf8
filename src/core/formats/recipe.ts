import { InputError } from "../base/errors.ts";
import { decodeText, plainBytes } from "./bytes/decode.ts";
import { type ByteSource, MEGABYTE } from "./bytes/source.ts";
import { strictFileTypeOf } from "./recognise.ts";

/** A problem's text and the values given to its params: all that is needed to compute a result again. */
export interface Recipe {
  readonly text: string;
  readonly settings: Readonly<Record<string, number | string>>;
}

const VERSION = 1;
const OPENING = "# weakform recipe ";
const SETTINGS = "# settings ";
/** The bar keeps Rheolef from taking a line of the problem for a mark or a keyword. */
const QUOTED = "# |";

/** The comment at the top of a saved result. */
export function recipeComment({ text, settings }: Recipe): string {
  const lines = text.split(/\r\n?|\n/).map((line) => `${QUOTED}${line}\n`);
  return `${OPENING}${VERSION}\n${SETTINGS}${JSON.stringify(settings)}\n${lines.join("")}`;
}

function parseSettings(line: string): Recipe["settings"] {
  try {
    const entries = Object.entries(JSON.parse(line.slice(SETTINGS.length)) as Record<string, unknown>);
    return Object.fromEntries(
      entries.map(([name, value]) => [name, typeof value === "number" ? value : String(value)]),
    );
  } catch {
    throw new InputError("The settings in this result's leading comment are damaged.", { line: 2 });
  }
}

export function recipeIn(head: string): Recipe | undefined {
  if (!head.startsWith(OPENING)) return undefined;
  const [opening, settings = "", ...rest] = head.split(/\r\n?|\n/);
  if (opening.trim() !== `${OPENING}${VERSION}`) {
    throw new InputError("This result was saved by a later version of Weakform, so its problem cannot be read.", {
      line: 1,
    });
  }
  const end = rest.findIndex((line) => !line.startsWith(QUOTED));
  const text = rest.slice(0, end < 0 ? undefined : end).map((line) => line.slice(QUOTED.length));
  return { text: text.join("\n"), settings: parseSettings(settings) };
}

/** The text at the start of a file, whatever its encoding, compression and line ends. */
export async function leadingText(file: ByteSource): Promise<string> {
  const bytes = await (await plainBytes(file)).read(0, MEGABYTE);
  return decodeText(bytes).replace(/\r\n?/g, "\n");
}

/** Reads a `.wf` file, or the recipe of a saved result. */
export async function readProblem(file: ByteSource): Promise<Recipe> {
  const text = await leadingText(file);
  const recipe = recipeIn(text);
  if (recipe) return recipe;
  if (strictFileTypeOf(new TextEncoder().encode(text)))
    throw new InputError("This file holds data, not a problem to run.");
  if (text.trim() === "") throw new InputError("The file is empty.");
  return { text, settings: {} };
}
