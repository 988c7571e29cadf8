import { Unsupported } from "../../kernels/support.ts";

/** A range of a problem's text, as offsets. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The position of an error. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly span?: Span;
}

/** An error in the user's input, as opposed to a bug. Its message is a plain sentence. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly place: SourceLocation = {},
  ) {
    super(message);
  }
}

/** An error as plain data, which can cross to another thread. */
export interface SerializedError extends SourceLocation {
  readonly message: string;
}

export function serializeError(error: unknown, file?: string): SerializedError {
  if (error instanceof InputError) return { file, ...error.place, message: error.message };
  if (error instanceof Unsupported) return { file, message: error.message };
  const cause = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /alloc|memory|array length/i.test(cause)) {
    return { file, message: "There is not enough memory for this. Try a coarser mesh or a lower degree." };
  }
  return { file, message: `Weakform failed unexpectedly: ${cause}` };
}

/** `file:line:column: message`, the form that editors and terminals link. */
export function formatError({ file, line, column, message }: SerializedError): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return place ? `${place}: ${message}` : message;
}

/** Gives an input error the position `span`, unless it already has a more precise one. */
export function atSpan(error: unknown, span: Span | undefined): unknown {
  if (error instanceof InputError && !error.place.span) Object.assign(error.place, { span });
  return error;
}

export function withSpan<Result>(span: Span | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw atSpan(error, span);
  }
}
