/** The comment that opens a problem: a title, then paragraphs of Markdown with TeX. */
export interface Note {
  readonly title: string;
  readonly paragraphs: readonly string[];
}

export function noteOf(text: string): Note | undefined {
  const comment = /^\s*((?:#.*\n?)+)/.exec(text)?.[1];
  if (!comment) return undefined;
  const [title, ...rest] = comment.split("\n").map((line) => line.replace(/^#+ ?/, ""));
  const paragraphs = rest
    .join("\n")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.trim());
  return { title: title.trim(), paragraphs: paragraphs.filter(Boolean) };
}
