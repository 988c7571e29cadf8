// Finds the functions of JavaScript and of the DOM that a supported browser lacks.
import * as ast from "typescript/ast";
import { API, type Symbol as Declared, type Program } from "typescript/sync";
import { memo } from "../../src/core/base/memo.ts";
import { type Finding, isKnown, isLacking, namesUnder } from "./support.ts";

const ROOTS = ["javascript.builtins", "api"];
const GLOBAL_OBJECTS = ["window", "self", "globalThis"];
const COMMON_OWNER =
  /^javascript|^api\.(Node|Element|HTML\w*Element|Document|ShadowRoot|Selection|Range|Blob|Response|URL\w*|\w*Stream)\./;
const OPTIONS = {
  allowJs: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  strict: true,
  lib: ["lib.esnext.d.ts", "lib.dom.d.ts"],
  types: [],
};

/** Every feature of the given name, whatever it is a member of. */
const MEMBERS = new Map<string, string[]>();
for (const owner of ROOTS.flatMap((root) => namesUnder(root).map((name) => `${root}.${name}`))) {
  for (const key of namesUnder(owner)) {
    const name = key.replace(/_static$/, "");
    MEMBERS.set(name, [...(MEMBERS.get(name) ?? []), `${owner}.${key}`]);
  }
}

const isEverLacking = memo((name: string): boolean => MEMBERS.get(name)?.some((each) => isLacking(each)) ?? false);

function firstKnown(paths: readonly string[]): string | undefined {
  return paths.flatMap((path) => ROOTS.map((root) => `${root}.${path}`)).find(isKnown);
}

/** What MDN may call one of TypeScript's interfaces. */
function ownerNames(type: string): string[] {
  const name = type.replace(/^Readonly|Constructor$|Object$/g, "") || type;
  return /^(Big)?(Int|Uint|Float)\d+\w*Array$/.test(name) ? [name, "TypedArray"] : [type, name];
}

const globalFeature = memo((name: string): string | undefined => firstKnown([name, `Window.${name}`]));

/** How a kind of file tells what its names refer to. */
interface Resolver {
  isGlobal(node: ast.Identifier): boolean;
  /** The feature that a member of something other than a global is. */
  memberOf(receiver: ast.Node, name: string): string | undefined;
}

/** A member whose owner is unknown counts if it belongs to something common, and whatever has it is too new. */
function featureByName(name: string): string | undefined {
  const namesakes = MEMBERS.get(name) ?? [];
  return namesakes.every((each) => isLacking(each)) ? namesakes.find((each) => COMMON_OWNER.test(each)) : undefined;
}

function typedResolver(program: Program): Resolver {
  const { checker } = program.getProject();
  const isBuiltIn = ({ declarations }: Declared): boolean =>
    declarations.every(({ path }) => program.getSourceFileMetadata(path)?.isDefaultLibrary);
  return {
    isGlobal(node: ast.Identifier): boolean {
      const symbol = checker.getSymbolAtLocation(node);
      return !symbol || isBuiltIn(symbol);
    },
    memberOf(receiver: ast.Node, name: string): string | undefined {
      const type = checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(receiver)));
      const symbol = checker.getPropertyOfType(type, name);
      if (symbol && (symbol.declarations.length === 0 || !isBuiltIn(symbol))) return undefined;
      const owners = [type.getSymbol()?.name, symbol?.getParent()?.name].flatMap((owner) => ownerNames(owner ?? ""));
      return firstKnown(owners.map((owner) => `${owner}.${name}`)) ?? featureByName(name);
    },
  };
}

/** Minified code has no types, but its own variables have short names. */
function minifiedResolver(nodes: readonly ast.Node[]): Resolver {
  const methods = new Set(nodes.filter(ast.isMethodDeclaration).map(({ name }) => name.getText()));
  return {
    isGlobal: ({ text }: ast.Identifier): boolean => text.length > 2,
    memberOf(receiver: ast.Node, name: string): string | undefined {
      if (!ast.isCallExpression(receiver.parent.parent) || receiver.parent.parent.expression !== receiver.parent) {
        return undefined;
      }
      if (ast.isNewExpression(receiver) && ast.isIdentifier(receiver.expression)) {
        return firstKnown(ownerNames(receiver.expression.text).map((owner) => `${owner}.${name}`));
      }
      const isIterator = ast.isCallExpression(receiver) && /\.(keys|values|entries)\(\)$/.test(receiver.getText());
      if (isIterator) return firstKnown([`Iterator.${name}`]);
      return methods.has(name) ? undefined : featureByName(name);
    },
  };
}

function textOf(node: ast.Node): string {
  return ast.isIdentifier(node) ? node.text : "";
}

function memberFeature(receiver: ast.Node, name: string, resolver: Resolver): string | undefined {
  const isQualified = ast.isPropertyAccessExpression(receiver) && GLOBAL_OBJECTS.includes(textOf(receiver.expression));
  const last = isQualified ? receiver.name : receiver;
  const owner = ast.isIdentifier(last) ? last : undefined;
  if (owner && GLOBAL_OBJECTS.includes(owner.text) && resolver.isGlobal(owner)) return globalFeature(name);
  if (!isEverLacking(name)) return undefined;
  // The object `navigator` is a `Navigator`, and so on.
  const owners = owner ? [owner.text, owner.text.replace(/^./, (letter) => letter.toUpperCase())] : [];
  const feature = firstKnown(owners.flatMap((each) => [`${each}.${name}_static`, `${each}.${name}`]));
  return owner && feature && resolver.isGlobal(owner) ? feature : resolver.memberOf(receiver, name);
}

function identifierFeature(node: ast.Identifier, resolver: Resolver): string | undefined {
  const feature = node.text.length > 2 ? globalFeature(node.text) : undefined;
  if (!feature || !isLacking(feature)) return undefined;
  const { name, propertyName } = node.parent as { name?: ast.Node; propertyName?: ast.Node };
  const isValue = name !== node && propertyName !== node && !ast.isTypeReferenceNode(node.parent);
  return isValue && resolver.isGlobal(node) ? feature : undefined;
}

function featureAt(node: ast.Node, resolver: Resolver): string | undefined {
  if (ast.isIdentifier(node)) return identifierFeature(node, resolver);
  if (ast.isPropertyAccessExpression(node)) return memberFeature(node.expression, node.name.text, resolver);
  if (ast.isElementAccessExpression(node) && ast.isStringLiteral(node.argumentExpression)) {
    return memberFeature(node.expression, node.argumentExpression.text, resolver);
  }
  if (ast.isBindingElement(node) && ast.isObjectBindingPattern(node.parent)) {
    const { initializer } = node.parent.parent as { initializer?: ast.Node };
    return memberFeature(initializer ?? node.parent, (node.propertyName ?? node.name)?.getText() ?? "", resolver);
  }
  if (ast.isJsxAttribute(node)) return attributeFeature(node);
  return ast.isRegularExpressionLiteral(node) ? patternFeature(node.text) : undefined;
}

function attributeFeature({ name, parent }: ast.JsxAttribute): string | undefined {
  const tag = (parent.parent as ast.JsxOpeningElement).tagName.getText();
  if (!isKnown(`html.elements.${tag}`)) return undefined;
  const attribute = name.getText().toLowerCase();
  return [`html.elements.${tag}.${attribute}`, `html.global_attributes.${attribute}`].find(isKnown);
}

/** The bundler cannot rewrite these. */
function patternFeature(literal: string): string | undefined {
  if (/\/[a-z]*v[a-z]*$/.test(literal)) return "javascript.builtins.RegExp.unicodeSets";
  return /(?<!\\)\(\?[ims-]+:/.test(literal) ? "javascript.regular_expressions.modifier" : undefined;
}

function nodesOf(file: ast.SourceFile): ast.Node[] {
  const nodes: ast.Node[] = [file];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

/** Takes sources in TypeScript, and bundles in minified JavaScript. */
export function checkScripts(files: readonly string[]): Finding[] {
  const api = new API({ cwd: process.cwd() });
  try {
    const program = api.createProgram(files, OPTIONS);
    return files.flatMap((file) => {
      const source = program.getSourceFile(file);
      if (!source) throw new Error(`${file} could not be read.`);
      const nodes = nodesOf(source);
      const resolver = file.endsWith(".js") ? minifiedResolver(nodes) : typedResolver(program);
      return nodes.flatMap((node) => {
        const feature = featureAt(node, resolver);
        if (!feature || !isLacking(feature)) return [];
        return { feature, file, line: source.getLineAndCharacterOfPosition(node.getStart()).line + 1 };
      });
    });
  } finally {
    api.close();
  }
}
