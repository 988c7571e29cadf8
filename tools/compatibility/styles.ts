// Finds the CSS that a supported browser lacks.
import { type AtRule, type ChildNode, type Declaration, parse } from "postcss";
import { type Finding, isKnown, isLacking, namesUnder } from "./support.ts";

/** Functions are listed by themselves, or under the type that they give. */
const FUNCTION_PLACES = ["css.types", ...namesUnder("css.types").map((type) => `css.types.${type}`)];

function matches(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1]);
}

function declarationFeatures({ prop, value, parent }: Declaration): string[] {
  const atRule = parent?.type === "atrule" && `css.at-rules.${(parent as AtRule).name}.${prop}`;
  if (atRule && isKnown(atRule)) return [atRule];
  const property = `css.properties.${prop}`;
  const plain = value.replace(/"[^"]*"|'[^']*'|url\([^)]*\)|--[\w-]+|#\w+/g, "");
  const keywords = matches(plain, /([a-z][\w-]*)/g).map((word) => `${property}.${word}`);
  const units = matches(plain, /\d([a-z]+)/g).map((unit) => `css.types.length.${unit}`);
  const functions = matches(plain, /([a-z][\w-]*)\(/g).flatMap(
    (name) => FUNCTION_PLACES.flatMap((place) => [`${place}.${name}`, `${place}.${name}-function`]).find(isKnown) ?? [],
  );
  const relative = matches(plain, /(\w+)\(from /g).map((name) => `css.types.color.${name}.relative_syntax`);
  return [property, ...keywords, ...units, ...functions, ...relative];
}

function featuresOf(node: ChildNode): string[] {
  // What has a vendor's prefix is meant for some browsers only.
  if (node.type === "decl") return /^-[a-z]/.test(node.prop) ? [] : declarationFeatures(node);
  if (node.type === "atrule") {
    const conditions = matches(node.params, /([a-z][\w-]*)/g).map((word) => `css.at-rules.${node.name}.${word}`);
    return [`css.at-rules.${node.name}`, ...conditions];
  }
  if (node.type !== "rule") return [];
  const nesting = node.parent?.type === "rule" ? ["css.selectors.nesting"] : [];
  return [...matches(node.selector, /:([a-z][\w-]*)/g).map((name) => `css.selectors.${name}`), ...nesting];
}

/** The prefixes with which the same rule repeats a property. */
function prefixesOf(node: ChildNode): string[] {
  if (node.type !== "decl") return [];
  const isRepeated = (prefix: string): boolean =>
    node.parent?.some((other) => other.type === "decl" && other.prop === prefix + node.prop) ?? false;
  return ["-webkit-", "-moz-"].filter(isRepeated);
}

export function checkStyles(file: string, text: string): Finding[] {
  const findings: Finding[] = [];
  parse(text).walk((node) => {
    const lacking = featuresOf(node).filter((feature) => isLacking(feature, prefixesOf(node)));
    findings.push(...lacking.map((feature) => ({ feature, file, line: node.source?.start?.line ?? 1 })));
  });
  return findings;
}
