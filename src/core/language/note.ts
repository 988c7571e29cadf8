/** The comment that opens a problem: a title, then paragraphs of Markdown with TeX. */
export interface Note {
  readonly title: string;
  readonly paragraphs: readonly string[];
}

const OPENING_COMMENT = /^\s*((?:#.*\n?)+)/;

/** Where the text goes on after its note. */
export function noteEnd(text: string): number {
  return OPENING_COMMENT.exec(text)?.[0].length ?? 0;
}

export function noteOf(text: string): Note | undefined {
  const comment = OPENING_COMMENT.exec(text)?.[1];
  if (!comment) return undefined;
  const [title, ...rest] = comment.split("\n").map((line) => line.replace(/^#+ ?/, ""));
  const paragraphs = rest
    .join("\n")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.trim());
  return { title: title.trim(), paragraphs: paragraphs.filter(Boolean) };
}
