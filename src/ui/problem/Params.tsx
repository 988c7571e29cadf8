import "../styles/params.css";
import { Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Param, ParamValue } from "../../core/language/host.ts";
import { setParam } from "../../store/problem.ts";
import type { ProblemState } from "../../store/state.ts";
import { IconButton } from "../controls/buttons.tsx";
import { choicesOf, Menu, NumberBox, Slider, TextBox } from "../controls/inputs.tsx";

function Control({ param: { name, range, choices, written }, value }: { param: Param; value: ParamValue }): ReactNode {
  const set = (chosen: ParamValue | null): void =>
    setParam(name, chosen === written || chosen === null ? undefined : chosen);
  if (choices) {
    return (
      <Menu
        label={name}
        value={String(value)}
        choices={choicesOf(choices)}
        onChange={(text) => set(choices.find((choice) => String(choice) === text) ?? text)}
      />
    );
  }
  if (typeof written === "string")
    return <TextBox label={name} value={String(value)} onCommit={(text) => void set(text)} />;
  return (
    <>
      {range && <Slider label={name} value={Number(value)} {...range} onChange={set} />}
      <NumberBox label={name} value={Number(value)} onChange={set} />
    </>
  );
}

export function Params({ problem: { params, settings } }: { problem: ProblemState }): ReactNode {
  if (params.length === 0) return null;
  return (
    <div className="params">
      {params.map((param) => {
        const { name, written } = param;
        const isSet = Object.hasOwn(settings, name);
        return (
          <div key={name} className="param">
            <code title={name}>{name}</code>
            <div>
              <Control param={param} value={isSet ? settings[name] : written} />
            </div>
            <IconButton
              icon={Undo2}
              label={`Set ${name} back to ${written}`}
              disabled={!isSet}
              onClick={() => setParam(name, undefined)}
            />
          </div>
        );
      })}
    </div>
  );
}
