import type { ReactNode } from "react";
import type { Choice } from "../../core/analysis/quantity.ts";
import { valueAtFraction } from "../../core/figure/axis-scale.ts";
import { formatNumber, formatWithin } from "../../core/figure/ticks.ts";
import { numberError, numbersError } from "../../core/scene/flags.ts";
import type { NumbersType, NumberType, Option } from "../../core/scene/options/option.ts";
import { OPTIONS } from "../../core/scene/options.ts";
import type { View } from "../../core/scene/view.ts";
import { setViewOptions } from "../../store/view.ts";
import { Menu, NumberBox, Slider, TextBox } from "../controls/inputs.tsx";
import { type ControlProps, VectorControl } from "./VectorControl.tsx";

/** The value that the picture uses for an option that is set to automatic. */
function automaticValue({ name, view, layer, picture: { placement } }: ControlProps): number | undefined {
  const { scale, range, seed, drawables, volume } = layer;
  const values: Partial<Record<keyof View, number>> = {
    min: scale?.low,
    max: scale?.high,
    isolines: scale && scale.levels.last - scale.levels.first + 1,
    isoValue: view.colourBy ? range && (range.min + range.max) / 2 : scale && valueAtFraction(scale, 0.5),
    above: range?.min,
    below: range?.max,
    opacity: volume ? 0.5 : (drawables.find(({ style }) => style.isSorted)?.style.opacity ?? 1),
    seedRadius: seed?.radius,
    deformFactor: placement.warpFactor * placement.size,
  };
  return values[name];
}

/** Levels and thresholds slide over the values of the field. */
function sliderOf({ name, view, layer: { scale, range } }: ControlProps, type: NumberType): NumberType["slider"] {
  if (name === "isoValue" && !view.colourBy) return scale && { low: scale.low, high: scale.high, log: scale.log };
  const isOfValues = name === "isoValue" || name === "above" || name === "below";
  return isOfValues && range && range.min < range.max ? { low: range.min, high: range.max } : type.slider;
}

function NumberControl(props: ControlProps & { type: NumberType }): ReactNode {
  const { name, view, type } = props;
  const { label, default: fallback } = OPTIONS[name];
  const value = view[name] as number | null;
  const automatic = automaticValue(props);
  const slider = sliderOf(props, type);
  const { low = 0, high = 0 } = name === "min" || name === "max" ? (props.layer.scale ?? {}) : (slider ?? {});
  const written = (number: number): string =>
    low < high ? formatWithin(number, low, high, 3) : formatNumber(number, 3);
  const placeholder = automatic !== undefined && Number.isFinite(automatic) ? written(automatic) : "auto";
  const onChange = (chosen: number | null): void => setViewOptions({ [name]: chosen });
  return (
    <>
      {slider && (
        <Slider
          label={label}
          value={value ?? automatic ?? slider.low}
          {...slider}
          isWhole={type.isWhole}
          onChange={onChange}
        />
      )}
      <NumberBox
        label={label}
        value={value}
        placeholder={fallback === null ? placeholder : undefined}
        accepts={(number) => !numberError(type, number)}
        onChange={onChange}
      />
    </>
  );
}

function NumbersControl({ name, view, type }: ControlProps & { type: NumbersType }): ReactNode {
  const commit = (text: string): boolean => {
    const numbers = (text.replaceAll("−", "-").match(/[^\s;]+/g) ?? []).map((word) =>
      Number(word.replace(/,$/, "").replace(",", ".")),
    );
    const isValid = numbers.every(Number.isFinite) && !numbersError(type, numbers);
    if (isValid) setViewOptions({ [name]: numbers });
    return isValid;
  };
  return (
    <TextBox
      label={OPTIONS[name].label}
      value={(view[name] as number[]).join(" ")}
      placeholder={type.placeholder}
      onCommit={commit}
    />
  );
}

function NamesControl({ name, view, choices }: ControlProps & { choices: readonly Choice[] }): ReactNode {
  const chosen = view[name] as readonly string[];
  const unlisted = chosen.filter((value) => choices.every((choice) => choice.value !== value));
  const toggled = (value: string): string[] =>
    chosen.includes(value) ? chosen.filter((each) => each !== value) : [...chosen, value];
  return (
    <div className="names">
      {[...choices, ...unlisted.map((value) => ({ value, label: value }))].map(({ value, label }) => (
        <button
          key={value}
          type="button"
          aria-label={`${OPTIONS[name].label} ${label}`}
          aria-pressed={chosen.includes(value)}
          onClick={() => setViewOptions({ [name]: toggled(value) })}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

/** The control of one row of the options table. */
export function OptionControl(props: ControlProps): ReactNode {
  const { name, view, picture, layer } = props;
  const { label, flag, help, type, isShared }: Option = OPTIONS[name];
  const title = `${flag}: ${help.replaceAll("`", "")}`;
  const { subject } = isShared ? picture : layer;
  const value = name === "file" ? subject.files[0] : view[name];
  if (type.kind === "toggle") {
    return (
      <label className="option toggle" title={title}>
        <span>{label}</span>
        <input
          type="checkbox"
          checked={value === true}
          onChange={({ target }) => setViewOptions({ [name]: target.checked })}
        />
      </label>
    );
  }
  return (
    <div className={`option ${type.kind}-option`} title={title}>
      <span>{label}</span>
      {type.kind === "choice" && (
        <Menu
          label={label}
          value={String(value)}
          choices={type.choices(subject)}
          onChange={(chosen) => setViewOptions({ [name]: chosen })}
        />
      )}
      {type.kind === "text" && (
        <TextBox
          label={label}
          value={String(value)}
          placeholder={type.placeholder}
          onCommit={(text) => void setViewOptions({ [name]: text })}
        />
      )}
      {type.kind === "number" && <NumberControl {...props} type={type} />}
      {type.kind === "numbers" && <NumbersControl {...props} type={type} />}
      {type.kind === "names" && <NamesControl {...props} choices={type.choices(subject)} />}
      {type.kind === "vector" && <VectorControl {...props} />}
    </div>
  );
}
