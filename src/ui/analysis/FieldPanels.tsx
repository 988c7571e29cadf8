import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Vector, vectorOf } from "../../core/base/vector.ts";
import { formatNumber } from "../../core/figure/ticks.ts";
import { type Picture, probeName } from "../../core/scene/picture.ts";
import { type ChartRequest, STATISTICS, type ViewRequest } from "../../session/view/requests.ts";
import { shownRequestOf } from "../../store/painting.ts";
import { playedBranch } from "../../store/playback/frames.ts";
import { seek } from "../../store/player.ts";
import { studio, update, useStudio } from "../../store/state.ts";
import { toggleTool } from "../../store/view.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { IconButton } from "../controls/buttons.tsx";
import { useLatest } from "../controls/hooks.ts";
import { choicesOf, Menu, NumberBox } from "../controls/inputs.tsx";
import { formatPosition } from "../picture/Readout.tsx";
import { ChartView } from "./ChartView.tsx";

/** Queries the viewer worker about what the active pane shows, again whenever that or `query` changes. */
function useViewQuery<Result>(query: unknown, send: (viewRequest: ViewRequest) => Promise<Result>): Result | undefined {
  const key = useStudio((state) =>
    JSON.stringify([
      query,
      shownRequestOf(state),
      state.items.map(({ version }) => version),
      playedBranch(state)?.values.length,
    ]),
  );
  return useLatest(key, () => {
    const viewRequest = shownRequestOf(studio());
    return viewRequest && send(viewRequest);
  });
}

function FieldChart({ request, picture }: { request: ChartRequest; picture: Picture }): ReactNode {
  const outcome = useViewQuery(request, async (viewRequest) => viewer.chart(viewRequest, request));
  if (!outcome?.result) return <p className="chart muted">{outcome?.fault.message ?? "Measuring…"}</p>;
  const isHistory = request.kind === "history" || request.kind === "probes";
  return (
    <ChartView
      chart={isHistory ? { ...outcome.result, cursor: picture.frame?.value } : outcome.result}
      onPick={isHistory && picture.frame?.item === picture.subject.item ? seek : undefined}
    />
  );
}

export function StatisticsPanel({ picture, isOneOfSeveral }: { picture: Picture; isOneOfSeveral: boolean }): ReactNode {
  const outcome = useViewQuery("statistics", async (viewRequest) => ({
    value: playedBranch(studio())?.values[viewRequest.frame],
    ...(await viewer.statistics(viewRequest)),
  }));
  // While frames play, the numbers come after their picture, and are those of a whole frame.
  const isPlaying = useStudio((state) => state.isPlaying);
  const value = isPlaying && !picture.view.average ? outcome?.value : undefined;
  const [statistic, setStatistic] = useState<(typeof STATISTICS)[number]>(STATISTICS[0]);
  return (
    <>
      <div className="facts">
        <table aria-label="Statistics">
          {(isOneOfSeveral || picture.view.colourBy) && (
            <caption className="muted">
              Of {picture.view.formula || picture.view.mark || picture.subject.files[0]}
            </caption>
          )}
          <tbody>
            {outcome?.result?.rows.map(({ name, value, place }) => (
              <tr key={name}>
                <th>{name}</th>
                <td>{formatNumber(value, 9)}</td>
                <td className="muted">{place && `at ${formatPosition(picture, place)}`}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {picture.frame && value !== undefined && (
          <p className="muted">{`At ${picture.frame.parameter} = ${formatNumber(value)}`}</p>
        )}
        {picture.subject.isAxisymmetric && <p className="muted">Integrals carry the weight r, without 2π.</p>}
        {picture.frame && (
          <Menu
            label="Statistic to plot"
            value={statistic}
            choices={choicesOf(STATISTICS)}
            onChange={(chosen) => setStatistic(chosen as typeof statistic)}
          />
        )}
      </div>
      {picture.frame && <FieldChart request={{ kind: "history", statistic }} picture={picture} />}
    </>
  );
}

function PointBoxes({
  name,
  point,
  picture,
  onChange,
}: {
  name: string;
  point: Vector;
  picture: Picture;
  onChange(point: Vector): void;
}): ReactNode {
  const { coordinates, dimension } = picture.subject;
  return [...coordinates]
    .slice(0, dimension)
    .map((letter, axis) => (
      <NumberBox
        key={letter}
        label={`${name} ${letter}`}
        value={Number(point[axis].toPrecision(9))}
        onChange={(part) => onChange(vectorOf(point.with(axis, part ?? 0)))}
      />
    ));
}

export function ProfilePanel({ picture }: { picture: Picture }): ReactNode {
  const line = useStudio((state) => state.line);
  const curves = picture.subject.domains.filter(({ dimension }) => dimension === 1).map(({ name }) => name);
  const [chosen, setDomain] = useState<{ name: string; line: readonly Vector[] }>();
  const domain = chosen?.line === line && curves.includes(chosen.name) ? chosen.name : "";
  const [from, to] = line;
  const request: ChartRequest | undefined = domain
    ? { kind: "boundary", domain }
    : to && { kind: "line", ends: [from, to] };
  return (
    <>
      <div className="facts">
        <Menu
          label="Plot along"
          value={domain}
          choices={[{ value: "", label: "a line" }, ...choicesOf(curves)]}
          onChange={(name) => setDomain({ name, line })}
        />
        {!domain &&
          ["From", "To"].slice(0, line.length).map((name, end) => (
            <div key={name} className="point">
              <span>{name}</span>
              <PointBoxes
                name={name}
                point={line[end]}
                picture={picture}
                onChange={(point) => update({ line: line.with(end, point) })}
              />
            </div>
          ))}
        {!domain && (
          <button type="button" onClick={() => toggleTool("line")}>
            Draw a line
          </button>
        )}
      </div>
      {request ? (
        <FieldChart request={request} picture={picture} />
      ) : (
        <p className="chart muted">Draw a line on the picture, or choose a boundary.</p>
      )}
    </>
  );
}

const PROBE_CHARTS = [
  { value: "probes", label: "history" },
  { value: "spectrum", label: "spectrum" },
];

export function ProbesPanel({ picture }: { picture: Picture }): ReactNode {
  const probes = useStudio((state) => state.probes);
  const [kind, setKind] = useState<"probes" | "spectrum">("probes");
  const hasChart = picture.frame !== undefined && probes.length > 0;
  return (
    <>
      <div className="facts">
        {probes.map((probe, index) => (
          <div key={probeName(index)} className="point">
            <span>{probeName(index)}</span>
            <PointBoxes
              name={probeName(index)}
              point={probe}
              picture={picture}
              onChange={(point) => update({ probes: probes.with(index, point) })}
            />
            <IconButton
              icon={X}
              label={`Remove ${probeName(index)}`}
              onClick={() => update({ probes: probes.toSpliced(index, 1) })}
            />
          </div>
        ))}
        <div className="button-row">
          <button type="button" onClick={() => update({ tool: "probe" })}>
            Pin a probe
          </button>
          {hasChart && (
            <Menu
              label="Chart of the probes"
              value={kind}
              choices={PROBE_CHARTS}
              onChange={(chosen) => setKind(chosen as typeof kind)}
            />
          )}
        </div>
      </div>
      {hasChart ? (
        <FieldChart request={{ kind, probes }} picture={picture} />
      ) : (
        <p className="chart muted">A probe shows the value at a point. On a branch, its history is plotted here.</p>
      )}
    </>
  );
}
