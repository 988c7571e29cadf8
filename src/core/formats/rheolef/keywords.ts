import { isDigit, type Scanner } from "../bytes/scanner.ts";

const KEYWORDS = ["mesh", "field", "mfield", "branch"] as const;
export type Keyword = (typeof KEYWORDS)[number];
const INITIALS = new Set(KEYWORDS.map((keyword) => keyword.charCodeAt(0)));

/**
 * The keyword that comes next, without consuming it. A log line may begin with the same word, so a
 * version number must follow, or the word must stand alone on its line.
 */
export function keywordAt(scanner: Scanner): Keyword | undefined {
  if (!INITIALS.has(scanner.peek())) return undefined;
  const { position, line } = scanner;
  const word = scanner.word("a keyword");
  const isAlone = scanner.atLineEnd();
  const hasVersion = isDigit(scanner.peek()) && scanner.peekWord().length === 1;
  scanner.position = position;
  scanner.line = line;
  return hasVersion || isAlone ? KEYWORDS.find((keyword) => keyword === word) : undefined;
}

/** Skips whatever comes before the line that begins with `keyword`, and the keyword too. */
export function skipPast(scanner: Scanner, keyword: Keyword): void {
  while (scanner.peek() >= 0 && keywordAt(scanner) !== keyword) scanner.skipLine();
  scanner.expect(keyword);
}
