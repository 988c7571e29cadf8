import { Pause, Play, Repeat, SkipBack, StepBack, StepForward } from "lucide-react";
import type { ReactNode } from "react";
import { formatNumber } from "../../core/figure/ticks.ts";
import { COMMANDS } from "../../store/commands.ts";
import { seek } from "../../store/player.ts";
import { activeItem, update, useStudio } from "../../store/state.ts";
import { CommandButton } from "../controls/buttons.tsx";
import { Menu, Slider } from "../controls/inputs.tsx";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8].map((speed) => ({ value: String(speed), label: `${speed}×` }));

export function Player(): ReactNode {
  const item = useStudio(activeItem);
  const wanted = useStudio((state) => state.frame);
  const isPlaying = useStudio((state) => state.isPlaying);
  const speed = useStudio((state) => state.speed);
  if (item?.kind !== "branch") return null;
  const { values, parameter } = item;
  const frame = Math.min(wanted, values.length - 1);
  return (
    <div className="player" role="toolbar" aria-label="Player">
      <CommandButton command={COMMANDS.first} icon={SkipBack} />
      <CommandButton command={COMMANDS.previous} icon={StepBack} />
      <CommandButton
        command={COMMANDS.play}
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? "Pause" : "Play"}
        className="primary icon round"
      />
      <CommandButton command={COMMANDS.next} icon={StepForward} />
      <Slider label="Frame" value={frame} low={0} high={values.length - 1} isWhole onChange={seek} />
      <output aria-label="Present frame" aria-live="off">
        <strong>{`${parameter} = ${formatNumber(values[frame])}`}</strong>{" "}
        <span>{`${frame + 1} / ${values.length}`}</span>
      </output>
      <Menu
        label="Speed"
        value={String(speed)}
        choices={SPEEDS}
        onChange={(chosen) => update({ speed: Number(chosen) })}
      />
      <CommandButton command={COMMANDS.loop} icon={Repeat} />
    </div>
  );
}
