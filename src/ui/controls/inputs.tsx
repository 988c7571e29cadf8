import { type ReactNode, useState } from "react";
import type { Choice } from "../../core/analysis/quantity.ts";
import { clamp } from "../../core/base/vector.ts";
import { isComposing, VERBATIM } from "./keyboard.ts";

interface TextBoxProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly className?: string;
  /** Gives false to refuse the text, which then stays in the box. */
  onCommit(text: string): boolean | undefined;
}

/** What is typed counts only on Enter or on leaving the box. */
export function TextBox({ label, value, onCommit, ...rest }: TextBoxProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; isRefused?: boolean }>();
  const commit = (): void =>
    setDraft(draft && onCommit(draft.text) === false ? { ...draft, isRefused: true } : undefined);
  return (
    <input
      {...rest}
      aria-label={label}
      aria-invalid={draft?.isRefused}
      {...VERBATIM}
      value={draft?.text ?? value}
      onChange={({ target }) => setDraft({ text: target.value })}
      onBlur={commit}
      onKeyDown={({ key, nativeEvent }) => {
        if (isComposing(nativeEvent)) return;
        if (key === "Enter") commit();
        if (key === "Escape") setDraft(undefined);
      }}
    />
  );
}

interface NumberBoxProps {
  readonly label: string;
  readonly value: number | null;
  /** With one, an empty box means `null`. */
  readonly placeholder?: string;
  accepts?(value: number): boolean;
  onChange(value: number | null): void;
}

export function NumberBox({ value, accepts, onChange, ...rest }: NumberBoxProps): ReactNode {
  const commit = (text: string): boolean => {
    const number = text.trim() === "" ? null : Number(text.replaceAll("−", "-").replace(",", "."));
    const isValid =
      number === null ? rest.placeholder !== undefined : Number.isFinite(number) && accepts?.(number) !== false;
    if (isValid) onChange(number);
    return isValid;
  };
  return (
    <TextBox
      {...rest}
      className="number"
      value={value === null ? "" : String(Number(value.toPrecision(12)))}
      onCommit={commit}
    />
  );
}

interface SliderProps {
  readonly label: string;
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly log?: boolean;
  readonly isWhole?: boolean;
  onChange(value: number): void;
}

const ARROW_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** It gives round numbers: a few hundred steps, each of few digits. */
export function Slider({ label, value, low, high, log, isWhole, onChange }: SliderProps): ReactNode {
  const [min, max, position] = [low, high, clamp(value, low, high)].map((number) =>
    log ? Math.log10(number) : number,
  );
  const step = isWhole && !log ? 1 : 10 ** Math.floor(Math.log10((max - min) / 100));
  const valueAt = (at: number): number => {
    if (!log) return Number(at.toPrecision(12));
    return clamp(isWhole ? Math.round(10 ** at) : Number((10 ** at).toPrecision(3)), low, high);
  };
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={String(value)}
      min={min}
      max={max}
      step={log ? "any" : step}
      value={position}
      style={{ "--filled": `${(100 * (position - min)) / (max - min || 1)}%` } as object}
      onChange={({ target }) => onChange(valueAt(Number(target.value)))}
      onKeyDown={(event) => {
        // On a logarithmic scale the browser's own step may round back to the same whole number.
        const by = ARROW_STEPS[event.key];
        if (!by || !log || !isWhole || valueAt(position + (by * (max - min)) / 100) !== value) return;
        event.preventDefault();
        onChange(clamp(value + by, low, high));
      }}
    />
  );
}

interface MenuProps {
  readonly label: string;
  readonly value: string;
  readonly choices: readonly Choice[];
  onChange(value: string): void;
}

export function Menu({ label, value, choices, onChange }: MenuProps): ReactNode {
  const all = choices.some((choice) => choice.value === value) ? choices : [{ value, label: value }, ...choices];
  return (
    <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
      {all.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

export function choicesOf(names: readonly (string | number)[]): Choice[] {
  return names.map((name) => ({ value: String(name), label: String(name) }));
}
