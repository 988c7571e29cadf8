import "../styles/study.css";
import { CircleAlert, CircleCheck, CircleX, Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { studyChart, studySvg } from "../../core/figure/study-chart.ts";
import { levelTable, studyCsv, studyMarkdown, summaryRows } from "../../core/figure/study-report.ts";
import { safeFileName } from "../../core/formats/text.ts";
import {
  type Assumptions,
  analyse,
  type Convergence,
  DEFAULT_GCI,
  type ResultSequence,
} from "../../core/verify/convergence.ts";
import { RESOLUTION_KINDS, RESOLUTION_SCALES, type ResolutionKind } from "../../core/verify/resolution.ts";
import { verdictOf } from "../../core/verify/verdict.ts";
import { download } from "../../store/disk.ts";
import { ChartView } from "../analysis/ChartView.tsx";
import { IconButton } from "../controls/buttons.tsx";
import { choicesOf, Menu, NumberBox } from "../controls/inputs.tsx";

const TONE_ICONS = { good: CircleCheck, doubtful: CircleAlert, bad: CircleX };
const MEANING_CHOICES = RESOLUTION_KINDS.map((value) => ({ value, label: RESOLUTION_SCALES[value].label }));

export function MeaningMenu({
  parameter,
  value,
  onChange,
}: {
  parameter: string;
  value: ResolutionKind;
  onChange(value: ResolutionKind): void;
}): ReactNode {
  return (
    <Menu
      label={`What ${parameter} is`}
      value={value}
      choices={MEANING_CHOICES}
      onChange={(meaning) => onChange(meaning as ResolutionKind)}
    />
  );
}

function Findings({ study, children }: { study: Convergence; children: ReactNode }): ReactNode {
  const { tone, headline, details } = verdictOf(study);
  const Icon = TONE_ICONS[tone];
  const [heading, ...rows] = levelTable(study);
  const keys = ["level", "value", "error", "order"].slice(0, heading.length);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which must work by keyboard.
    <section className="study-findings" aria-label="Findings" tabIndex={0}>
      <p className={`verdict ${tone}`} role="status">
        <Icon />
        <span>
          <strong>{headline}.</strong> {details}
        </span>
      </p>
      <table aria-label="Levels" className="levels">
        <thead>
          <tr>
            {keys.map((key, column) => (
              <th key={key}>{heading[column]}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row[0]}>
              {keys.map((key, column) => (
                <td key={key}>{row[column]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <table aria-label="Estimates">
        <tbody>
          {summaryRows(study).map(([name, text]) => (
            <tr key={name}>
              <th>{name}</th>
              <td>{text}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {children}
    </section>
  );
}

function Exports({
  title,
  studies,
  shown,
}: {
  title: string;
  studies: readonly Convergence[];
  shown: Convergence;
}): ReactNode {
  const files = [
    { label: "CSV", suffix: "csv", type: "text/csv", write: (): string => studyCsv(studies) },
    { label: "SVG", suffix: "svg", type: "image/svg+xml", write: (): string => studySvg([shown]) },
    { label: "Markdown", suffix: "md", type: "text/markdown", write: (): string => studyMarkdown(title, studies) },
  ];
  const stem = `${safeFileName(title.replace(/\.\w+$/, ""))}-study`;
  return (
    <span className="study-exports">
      {files.map(({ label, suffix, type, write }) => (
        <IconButton
          key={label}
          icon={Download}
          label={label}
          hasText
          title={`Save the study as ${label}`}
          onClick={() => download(new Blob([write()], { type }), `${stem}.${suffix}`)}
        />
      ))}
    </span>
  );
}

/** Every sequence must have valid settings. */
export function StudyResults({ title, sequences }: { title: string; sequences: readonly ResultSequence[] }): ReactNode {
  const [chosen, setChosen] = useState<string>();
  const [assumed, setAssumed] = useState<ReadonlyMap<string, Assumptions>>(new Map());
  const [wantedGci, setWantedGci] = useState(DEFAULT_GCI);
  const studies = sequences.map((sequence) => analyse(sequence, { ...assumed.get(sequence.name), wantedGci }));
  const study = studies.find(({ sequence }) => sequence.name === chosen) ?? studies[0];
  const { name } = study.sequence;
  const assume = (change: Assumptions): void =>
    setAssumed(new Map(assumed).set(name, { ...assumed.get(name), ...change }));
  const isPositive = (value: number): boolean => value > 0;
  return (
    <div className="study-results">
      <div className="study-bar">
        {sequences.length > 1 && (
          <Menu
            label="Report"
            value={name}
            choices={choicesOf(sequences.map((each) => each.name))}
            onChange={setChosen}
          />
        )}
        <span className="option">
          Expected order
          <NumberBox
            label="Expected order"
            placeholder="none"
            value={study.assumptions.order ?? null}
            accepts={isPositive}
            onChange={(order) => assume({ order: order ?? undefined })}
          />
        </span>
        <span className="option exact">
          Exact value
          <NumberBox
            label="Exact value"
            placeholder="unknown"
            value={study.assumptions.exact ?? null}
            onChange={(exact) => assume({ exact: exact ?? undefined })}
          />
        </span>
        <span className="option">
          Wanted GCI, %
          <NumberBox
            label="Wanted GCI, in per cent"
            value={100 * wantedGci}
            accepts={isPositive}
            onChange={(percent) => setWantedGci((percent ?? 0) / 100)}
          />
        </span>
      </div>
      <div className="study-body">
        <Findings study={study}>
          <Exports title={title} studies={studies} shown={study} />
        </Findings>
        <ChartView chart={studyChart(study)} hasCsv={false} />
      </div>
    </div>
  );
}
