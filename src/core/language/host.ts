import type { Span } from "../base/errors.ts";
import type { Task } from "../base/task.ts";
import type { LagrangeField } from "../field/field.ts";
import type { SolveSummary } from "../form/solve/problem.ts";
import type { Document } from "../formats/document.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { View } from "../scene/view.ts";

export type ParamValue = number | string;

/** A `param` statement as it ran: what a control for it needs. */
export interface Param {
  readonly name: string;
  readonly value: ParamValue;
  readonly written: ParamValue;
  readonly range?: { readonly low: number; readonly high: number; readonly isWhole: boolean; readonly log: boolean };
  readonly choices?: readonly ParamValue[];
}

export interface Frame {
  readonly parameter: string;
  readonly value: number;
  readonly fields: readonly LagrangeField[];
  /** For a frame of a continuation: its place on the bifurcation diagram. */
  readonly diagram?: { readonly height: number; readonly isTurningPoint: boolean };
}

export interface Shown {
  /** The text after `show`. */
  readonly name: string;
  readonly subject: LagrangeField | Mesh | { readonly frames: readonly Frame[] };
  readonly view: Partial<View>;
}

/** The world outside a running problem. Every field that it is given is a Lagrange field. */
export interface Host {
  readonly task: Task;
  /** Values for `param` statements. Text stands for a number where the param is one. */
  readonly settings: Readonly<Record<string, ParamValue>>;
  load(name: string): Promise<Document>;
  /** The frame that `load` takes from a branch by default, instead of the last. */
  readonly frame?: number;
  param?(param: Param): void;
  report?(name: string, value: number): void;
  record?(frame: Frame): void | Promise<void>;
  solved?(summary: SolveSummary): void;
  warn?(message: string, span: Span | undefined): void;
}
