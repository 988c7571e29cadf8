import { InputError } from "../../core/base/errors.ts";
import { quote } from "../../core/base/wording.ts";
import { blobSource } from "../../core/formats/bytes/source.ts";
import type { Document } from "../../core/formats/document.ts";
import { DATA_SUFFIXES } from "../../core/formats/paths.ts";
import { safeFileName, type TextChunks } from "../../core/formats/text.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { ALL_FLAGS, takeFlag, viewOfChanges } from "../../core/scene/flags.ts";
import { OPTION_KEYS, OPTIONS } from "../../core/scene/options.ts";
import type { View } from "../../core/scene/view.ts";
import { FIGURE_FORMATS, type FigureFormat, type Launch } from "../../session/launch.ts";
import { type Flag, inform, type ParsedArguments } from "../command.ts";
import type { Disk } from "../disk.ts";
import type { Input } from "../input.ts";
import { WINDOW_FLAGS } from "../server/flags.ts";
import { takeNumbers } from "./flags.ts";
import { PLAYBACK_FLAGS, playbackFromFlags } from "./playback.ts";

const IMAGE_SIDE_LIMITS = [16, 16_384];
const DEFAULT_RESOLUTION = [1024, 768];
const ALIASES: Record<string, string[]> = { "-mark": ["-catch", "-catchmark"] };

/** They steer gnuplot and ParaView, and the files made for them. */
const IGNORED_FLAGS = ["-gnuplot", "-paraview", "-clean", "-noclean", "-verbose", "-execute", "-dump", "-skipvtk"];

function viewFlag(name: string): Flag {
  const take = (rest: string[]): string[] => {
    // Its value may be left out, and a file's name may follow.
    if (name === "-proj") return rest.splice(0, Number(/^(P\d+d?|lumped)$/.test(rest[0] ?? "")));
    const left = [...rest];
    takeFlag(name, left);
    return rest.splice(0, rest.length - left.length);
  };
  return { name, take, aliases: ALIASES[name] };
}

function takeImageFormat(rest: string[]): string[] {
  const given = rest.shift() ?? "";
  const format = FIGURE_FORMATS.find(
    (known) => known === given.toLowerCase().replace(/^\./, "").replace("jpeg", "jpg"),
  );
  if (format) return [format];
  throw new InputError(`-image-format cannot be ${quote(given)}. The choices are ${FIGURE_FORMATS.join(", ")}.`);
}

function takeResolution(rest: string[]): string[] {
  const sides = takeNumbers(2)(rest);
  const isSide = (side: number): boolean =>
    Number.isInteger(side) && side >= IMAGE_SIDE_LIMITS[0] && side <= IMAGE_SIDE_LIMITS[1];
  if (sides.length > 0 && sides.map(Number).every(isSide)) return sides;
  throw new InputError(`-resolution needs one or two whole numbers from ${IMAGE_SIDE_LIMITS.join(" to ")}.`);
}

export const DRAWING_FLAGS: readonly Flag[] = [
  {
    name: "-image-format",
    value: "FORMAT",
    take: takeImageFormat,
    help: `write NAME.FORMAT without a window: ${FIGURE_FORMATS.join(", ")}`,
  },
  { name: "-resolution", value: "W [H]", take: takeResolution, help: "the size of that image (default: 1024 768)" },
  { name: "-noexecute", help: "read and check the input, but open no window" },
  { name: "-noverbose", help: "do not say which files were written" },
  ...PLAYBACK_FLAGS,
  ...WINDOW_FLAGS,
  ...ALL_FLAGS.map(viewFlag),
  ...IGNORED_FLAGS.map((name) => ({ name })),
];

function wrapped(text: string): string {
  return text.replace(/(.{1,96})(?: |$)/g, "  $1\n");
}

export const DRAWING_NOTES = [
  "\nHow to draw; a switch is turned off by -no before its name:\n",
  wrapped([...OPTION_KEYS.map((key) => OPTIONS[key].flag), "-color", "-gray", "-bw"].join(" ")),
  "\nAccepted without effect:\n",
  wrapped(IGNORED_FLAGS.join(" ")),
].join("");

export function viewFromFlags(parsed: ParsedArguments): Partial<View> {
  const given = parsed.given.filter(({ name }) => ALL_FLAGS.includes(name));
  return viewOfChanges(given.map(({ name, words }) => takeFlag(name, [...words])));
}

/** The other files that a view names. A deformation or a colouring may be a formula instead. */
function filesNamedBy(view: Partial<View>, { disk, document }: DrawingInput): string[] {
  const marks = document.kind === "mesh" ? [] : document.marks;
  const isOfFile = (name: string | undefined): name is string => !!name && !marks.includes(name);
  const layers = [view, ...(view.layers ?? [])];
  const topographies = layers.map(({ topography }) => topography).filter(isOfFile);
  const fields = [view.deformBy, ...layers.map(({ colourBy }) => colourBy)].filter(isOfFile);
  return [
    ...topographies.map((name) => disk.find(name, [".field"]) ?? disk.findOperand(name, DATA_SUFFIXES)),
    ...layers.flatMap(({ file }) => (file ? disk.findOperand(file, DATA_SUFFIXES) : [])),
    ...fields.flatMap((name) => disk.find(name, [".field", ".branch", ""]) ?? []),
  ];
}

/** What the files that a command writes are named after. */
export function stemOfOutput(parsed: ParsedArguments, input: Input): string {
  return parsed.text("-name") ?? input.stem;
}

function imageRequestOf(parsed: ParsedArguments): Launch["image"] {
  const format = parsed.text("-image-format") as FigureFormat | undefined;
  const [width, height = width] = parsed.text("-resolution")?.split(" ").map(Number) ?? DEFAULT_RESOLUTION;
  return format && { format, pixels: { width, height } };
}

export interface DrawingInput {
  readonly disk: Disk;
  readonly input: Input;
  readonly document: Document;
  /** Of what is drawn first. */
  readonly mesh: Mesh;
  /** The mesh to draw instead of the input, where the command has changed it. */
  readonly replacement?: TextChunks;
}

/** Opens the studio on the view that the flags describe, or writes that view as an image. */
export async function draw(
  subject: DrawingInput,
  parsed: ParsedArguments,
  opening: Pick<Launch, "frame" | "plays"> = {},
): Promise<void> {
  const { disk, input, document, mesh, replacement } = subject;
  const view = viewFromFlags(parsed);
  const image = imageRequestOf(parsed);
  const playback = playbackFromFlags(parsed);
  const namedFiles = filesNamedBy(view, subject);
  if (!image && parsed.lastOf(["-execute", "-noexecute"]) === "-noexecute") return;

  const { ServedFiles } = await import("../server/served-files.ts");
  const served = new ServedFiles(disk);
  const stem = stemOfOutput(parsed, input);
  if (replacement) served.addBytes(`${safeFileName(stem)}.geo`, blobSource(new Blob([...replacement])));
  else if (input.piped) await served.addPiped(input, document, safeFileName(stem));
  await served.addOperands([...(replacement ? [] : input.files), ...namedFiles]);
  const launch = { ...opening, ...playback, view, subject: input.member ?? served.files[0].path };
  if (!image) return (await import("../server/open-studio.ts")).openStudio(served, parsed, launch, true);

  const path = `${stem}.${image.format}`;
  const { writeImage } = await import("../server/image.ts");
  await writeImage(served, { ...launch, image }, path, mesh.dimension < 3 && !view.elevation);
  inform(parsed, `Wrote ${path}.`);
}
