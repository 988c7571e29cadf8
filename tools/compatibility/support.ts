// Questions to MDN's compatibility data. A feature is named by its path there, as in "api.URL.canParse_static".
import { createRequire } from "node:module";
import type { Identifier, SimpleSupportStatement } from "@mdn/browser-compat-data";
import { OLDEST_BROWSERS } from "../browsers.ts";

const DATA: Identifier = createRequire(import.meta.url)("@mdn/browser-compat-data");
const VERSION_ORDER = new Intl.Collator("en", { numeric: true });

/** A use of a feature that some supported browser lacks. */
export interface Finding {
  readonly feature: string;
  readonly file: string;
  readonly line: number;
}

function entryOf(feature: string): Identifier | undefined {
  let entry = DATA;
  for (const key of feature.split(".")) {
    if (!Object.hasOwn(entry, key)) return undefined;
    entry = entry[key];
  }
  return entry;
}

export function isKnown(feature: string): boolean {
  return entryOf(feature)?.__compat !== undefined;
}

export function namesUnder(feature: string): string[] {
  return Object.keys(entryOf(feature) ?? {}).filter((name) => name !== "__compat");
}

function isAtMost(version: string | false, limit: string): boolean {
  if (version === false || version === "preview") return false;
  return VERSION_ORDER.compare(version.replace("≤", ""), limit) <= 0;
}

/** The browsers that lack a feature in some supported version. `prefixes` are those with which it is written too. */
export function browsersLacking(feature: string, prefixes: readonly string[] = []): string[] {
  const support = entryOf(feature)?.__compat?.support;
  if (!support) return [];
  const isUsable = ({ flags, alternative_name, prefix }: SimpleSupportStatement): boolean =>
    !flags && !alternative_name && (!prefix || prefixes.includes(prefix));
  return Object.entries(OLDEST_BROWSERS).flatMap(([browser, oldest]) => {
    const ranges = [support[browser as keyof typeof OLDEST_BROWSERS] ?? []].flat().filter(isUsable);
    const hadIt = ranges.some(({ version_added }) => isAtMost(version_added, oldest));
    const stillHasIt = ranges.some(({ version_added, version_removed }) => version_added && !version_removed);
    return hadIt && stillHasIt ? [] : `${browser} ${oldest}`;
  });
}

export function isLacking(feature: string, prefixes?: readonly string[]): boolean {
  return browsersLacking(feature, prefixes).length > 0;
}
