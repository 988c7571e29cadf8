import { FlipHorizontal2 } from "lucide-react";
import type { ReactNode } from "react";
import { length, scale, type Vector, vectorOf } from "../../core/base/vector.ts";
import { valueAtFraction } from "../../core/figure/axis-scale.ts";
import { formatWithin } from "../../core/figure/ticks.ts";
import { numberError } from "../../core/scene/flags.ts";
import type { NumberType, Option } from "../../core/scene/options/option.ts";
import { OPTIONS } from "../../core/scene/options.ts";
import type { Picture } from "../../core/scene/picture.ts";
import type { View } from "../../core/scene/view.ts";
import { setViewOptions } from "../../store/view.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Menu, NumberBox, Slider, TextBox } from "../controls/inputs.tsx";
import { movePlane, planeTravel } from "../picture/CutHandle.tsx";

interface Props {
  readonly name: keyof View;
  readonly view: View;
  readonly picture: Picture;
}

/** The value that the picture uses for an option that is set to automatic. */
function automaticValue({
  name,
  picture: {
    layers: [{ scale: colours }],
  },
}: Props): number | undefined {
  if (!colours) return undefined;
  const { low, high, levels } = colours;
  const values: Partial<Record<keyof View, number>> = {
    min: low,
    max: high,
    isolines: levels.last - levels.first + 1,
    isoValue: valueAtFraction(colours, 0.5),
  };
  return values[name];
}

function NumberControl(props: Props & { type: NumberType }): ReactNode {
  const { name, view, picture, type } = props;
  const { label, default: fallback } = OPTIONS[name];
  const value = view[name] as number | null;
  const automatic = automaticValue(props);
  const { low = 0, high = 1, log } = picture.layers[0].scale ?? {};
  const slider = name === "isoValue" ? { low, high, log } : type.slider;
  const placeholder = automatic === undefined ? "auto" : formatWithin(automatic, low, high, 3);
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

function VectorControl({
  name,
  view,
  picture: {
    subject,
    placement,
    layers: [{ plane }],
  },
}: Props): ReactNode {
  const isNormal = name === "normal";
  const vector = (view[name] as Vector | null) ?? plane?.origin ?? placement.centre;
  const letters = [...subject.coordinates].slice(0, subject.dimension);
  const withPart = (axis: number, part: number): Vector => vectorOf(vector.with(axis, part));
  const travel = plane && planeTravel(placement, plane);
  return (
    <div className="vector">
      <div>
        {isNormal &&
          letters.map((letter, axis) => (
            <button
              key={letter}
              type="button"
              aria-label={`Normal along ${letter}`}
              aria-pressed={Math.abs(vector[axis]) === length(vector)}
              onClick={() =>
                setViewOptions({
                  normal: vectorOf([0, 0, 0].with(axis, letter === "y" && letters.length > 2 ? -1 : 1)),
                })
              }
            >
              {letter}
            </button>
          ))}
        {isNormal && (
          <IconButton
            icon={FlipHorizontal2}
            label="Keep the other side"
            onClick={() => setViewOptions({ normal: scale(vector, -1) })}
          />
        )}
        {!isNormal && plane && travel && (
          <Slider
            label="Position of the plane"
            {...travel}
            value={travel.offset}
            onChange={(offset) => movePlane(placement, plane, offset)}
          />
        )}
      </div>
      <div>
        {letters.map((letter, axis) => (
          <NumberBox
            key={letter}
            label={`${OPTIONS[name].label} ${letter}`}
            value={vector[axis]}
            accepts={(part) => !isNormal || length(withPart(axis, part)) > 0}
            onChange={(part) => setViewOptions({ [name]: withPart(axis, part ?? 0) })}
          />
        ))}
      </div>
    </div>
  );
}

/** The control of one row of the options table. */
export function OptionControl(props: Props): ReactNode {
  const { name, view, picture } = props;
  const { label, flag, help, type }: Option = OPTIONS[name];
  const title = `${flag}: ${help.replaceAll("`", "")}`;
  const value = view[name];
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
          choices={type.choices(picture.subject)}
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
      {type.kind === "vector" && <VectorControl {...props} />}
    </div>
  );
}
