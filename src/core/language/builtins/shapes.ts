import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/wording.ts";
import { coordinateOperator } from "../../form/symbolic/calculus.ts";
import { apply } from "../../form/symbolic/expression.ts";
import { compileFormula } from "../../form/symbolic/formula.ts";
import {
  type Arc,
  type ArcOptions,
  ellipseArc,
  type Point,
  rectangleArcs,
  straightArc,
} from "../../mesh/planar/outline.ts";
import {
  type CallArguments,
  itemsOf,
  toDomainName,
  toExpression,
  toInterval,
  toKind,
  toNumber,
  toPositive,
  type Value,
  wrongKind,
} from "../value.ts";
import { type Builtin, builtin, type Call } from "./builtin.ts";
import { callKey } from "./mesh-cache.ts";

const MAX_POINTS = 20_000;

function toPoint(value: Value, what: string): Point {
  if (value.kind !== "list" || value.items.length !== 2) throw wrongKind(what, "two numbers, such as [0, 1]", value);
  return [toNumber(value.items[0], what), toNumber(value.items[1], what)];
}

/** `name` is one for all the arcs, or one for each. */
function labelled(arcs: readonly Arc[], { name, size }: CallArguments): Arc[] {
  const names = name ? itemsOf(name).map((item) => toDomainName(item, "name")) : [];
  if (name?.kind === "list" && names.length !== arcs.length) {
    throw new InputError(`This shape has ${counted(arcs.length, "side")}, but ${counted(names.length, "name")}.`);
  }
  const optionsOf = (index: number): ArcOptions => ({
    name: names[index] ?? names[0],
    size: size && toPositive(size, "size"),
  });
  return arcs.map((arc, index) => ({ ...arc, ...optionsOf(index) }));
}

function shapeMaker(signature: string, help: string, make: (given: CallArguments) => Arc[]): Builtin {
  const defined: Builtin = builtin(signature, help, (given) => ({
    kind: "shape",
    arcs: labelled(make(given), given),
    key: callKey(defined.name, given),
  }));
  return defined;
}

function straightArcs(list: Value, isClosed: boolean): Arc[] {
  const points = toKind("list", list, "points").items.map((item) => toPoint(item, "A point"));
  const fewest = isClosed ? 3 : 2;
  if (points.length < fewest || points.length > MAX_POINTS) {
    throw new InputError(`This needs from ${fewest} to ${MAX_POINTS} points, not ${points.length}.`);
  }
  if (isClosed && points[0].join() !== points[points.length - 1].join()) points.push(points[0]);
  return points.slice(1).map((point, index) => straightArc(points[index], point));
}

function circle({ centre, radius }: CallArguments): Arc[] {
  const radii = radius ? itemsOf(radius).map((item) => toPositive(item, "radius")) : [1];
  if (radii.length < 1 || radii.length > 2) throw new InputError("radius must be one number, or two for an ellipse.");
  return [ellipseArc(centre ? toPoint(centre, "centre") : [0, 0], [radii[0], radii[1] ?? radii[0]])];
}

async function curve({ f, ...given }: CallArguments, { invoke }: Call): Promise<Value> {
  const wanted = "a function from a number to a point, such as f(t) = [cos(t), sin(t)]";
  if (f.kind !== "function") throw wrongKind("The first argument of curve()", wanted, f);
  const image = toExpression(await invoke(f, [apply(coordinateOperator(0), [])]), "A point of the curve");
  const formula = compileFormula(image, 1);
  if (image.rank !== 1 || formula.size !== 2) throw new InputError(`The first argument of curve() must be ${wanted}.`);
  const [start, end] = given.t ? toInterval(given.t, "t") : [0, 1];
  const at = (share: number): Point => {
    const t = share === 1 ? end : start + share * (end - start);
    const [x, y] = formula.at([t]);
    if (Number.isFinite(x + y)) return [x, y];
    throw new InputError(`The curve ${f.name} has no finite point at t = ${Number(t.toPrecision(6))}.`);
  };
  return {
    kind: "shape",
    arcs: labelled([{ isStraight: false, at }], given),
    key: callKey(`curve ${formula.key}`, given),
  };
}

export const SHAPE_BUILTINS: Builtin[] = [
  shapeMaker(
    "rectangle(x = [0, 1], y = [0, 1], name?, size?)",
    "A rectangle. As an outline, its sides are `bottom`, `right`, `top` and `left` unless they are named.",
    ({ x, y }) => rectangleArcs(x ? toInterval(x, "x") : [0, 1], y ? toInterval(y, "y") : [0, 1]),
  ),
  shapeMaker("circle(centre = [0, 0], radius = 1, name?, size?)", "A circle, or with two radii an ellipse.", circle),
  shapeMaker(
    "polygon(points, name?, size?)",
    "A closed chain of straight sides. `name` may list one for each.",
    ({ points }) => straightArcs(points, true),
  ),
  shapeMaker("polyline(points, name?, size?)", "An open chain of straight sides.", ({ points }) =>
    straightArcs(points, false),
  ),
  builtin("curve(f, t = [0, 1], name?, size?)", "The points f(t) of a smooth curve, open or closed.", curve),
];
