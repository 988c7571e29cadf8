import "../styles/meshing.css";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Outcome } from "../../session/outcome.ts";
import type { MeshPreview } from "../../session/run/background-runs.ts";
import { BackgroundSolver } from "../../store/background-solver.ts";
import { openProblem, setText } from "../../store/problem.ts";
import { update, useStudio } from "../../store/state.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { Menu } from "../controls/inputs.tsx";
import { VERBATIM } from "../controls/keyboard.ts";
import { Tabs } from "../controls/Tabs.tsx";
import { DrawingView } from "../picture/DrawingView.tsx";
import { type InputTexts, MESH_TEMPLATES, type MeshTemplate } from "./templates.ts";

const PREVIEW_SIZE = { width: 340, height: 260 };
const TYPING_PAUSE_MILLISECONDS = 150;
const TABS = Object.fromEntries(MESH_TEMPLATES.map(({ label }) => [label, label]));
const YES_AND_NO: InputTexts = { true: "yes", false: "no" };
/** The first line that makes a mesh, with the lines that continue it. */
const MESH_LINE = /^(\w+) *= *(grid|ugrid|ball|triangulate|extrude|glue|load)\(.*(?:(?<=[,([])\n.*)*\)[ \t]*$/m;

/** A mesh that takes long is abandoned as soon as another is wanted. */
function useMeshPreview(lines: string): Outcome<MeshPreview> | undefined {
  const theme = useStudio((state) => state.theme);
  const [preview, setPreview] = useState<Outcome<MeshPreview>>();
  const idle = useRef<BackgroundSolver>(undefined);
  useEffect(() => {
    let busy: BackgroundSolver | undefined;
    const timer = setTimeout(async () => {
      const worker = idle.current ?? new BackgroundSolver();
      [busy, idle.current] = [worker, undefined];
      const outcome = await worker.call((background) =>
        background.previewMesh(`${lines}\nshow omega`, PREVIEW_SIZE, theme),
      );
      if (!busy) return;
      [busy, idle.current] = [undefined, worker];
      setPreview(outcome);
    }, TYPING_PAUSE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      busy?.close();
      busy = undefined;
    };
  }, [lines, theme]);
  useEffect(
    () => () => {
      idle.current?.close();
      idle.current = undefined;
    },
    [],
  );
  return preview;
}

function Preview({ preview: { result, fault } = {} }: { preview?: Partial<Outcome<MeshPreview>> }): ReactNode {
  return (
    <figure className="mesh-preview">
      <div style={PREVIEW_SIZE}>
        {result?.drawing && (
          <DrawingView drawing={result.drawing} size={PREVIEW_SIZE} label={`A mesh of ${result.cells}`} />
        )}
        {result && !result.drawing && <p className="muted">It is too fine to sketch.</p>}
        {fault && (
          <p className="error-message" role="alert">
            {fault.message}
          </p>
        )}
      </div>
      <figcaption className="muted">
        {result && `${result.cells}. Domains: ${result.domains.join(", ") || "none"}.`}
      </figcaption>
    </figure>
  );
}

function TemplateInputs({
  template,
  texts,
  onChange,
}: {
  template: MeshTemplate;
  texts: InputTexts;
  onChange(change: InputTexts): void;
}): ReactNode {
  return (
    <div className="mesh-entries">
      {Object.entries(template.entries).map(([key, { label, choices, placeholder }]) => (
        <div key={key} className="option">
          <span>{label}</span>
          {choices ? (
            <Menu
              label={label}
              value={texts[key]}
              choices={choices.map((value) => ({ value, label: YES_AND_NO[value] ?? value }))}
              onChange={(text) => onChange({ [key]: text })}
            />
          ) : (
            <input
              aria-label={label}
              value={texts[key]}
              placeholder={placeholder}
              {...VERBATIM}
              onChange={({ target }) => onChange({ [key]: target.value })}
            />
          )}
        </div>
      ))}
    </div>
  );
}

function starterOn(lines: string, { domains }: MeshPreview): string {
  const isClosed = domains.length === 0;
  return `# A new mesh
#
# Change anything: it is meshed and solved again as you type.
${lines}
V = space(omega, "P2")

solve u in V for v {
${isClosed ? "  integrate(dot(grad(u), grad(v)) + u*v) = integrate(x*v)" : '  integrate(dot(grad(u), grad(v))) = integrate(v)\n  u = 0 on "boundary"'}
}

report peak = max(u)
show u "-edges"
`;
}

export default function MeshDialog(): ReactNode {
  const [label, setLabel] = useState(MESH_TEMPLATES[0].label);
  const [typed, setTyped] = useState<Record<string, InputTexts>>({});
  const problemText = useStudio(({ problem }) => problem?.text ?? "");
  const template = MESH_TEMPLATES.find((each) => each.label === label) as MeshTemplate;
  const texts = {
    ...Object.fromEntries(Object.entries(template.entries).map(([key, { defaultText }]) => [key, defaultText])),
    ...typed[label],
  };
  const lines = template.write(texts);
  const preview = useMeshPreview(lines);
  const made = preview?.result;
  const replace = (): void => {
    setText(problemText.replace(MESH_LINE, (_, name) => lines.replace(/^omega/m, name)));
    update({ dialog: undefined, sidebar: "problem" });
  };
  return (
    <Dialog title="New mesh" isWide>
      <div className="new-mesh">
        <Tabs tabs={TABS} selected={label} onSelect={setLabel} />
        <TemplateInputs
          template={template}
          texts={texts}
          onChange={(change) => setTyped({ ...typed, [label]: { ...typed[label], ...change } })}
        />
        <Preview preview={preview} />
        <pre>
          <code>{lines}</code>
        </pre>
        <footer className="button-row">
          {MESH_LINE.test(problemText) && (
            <button type="button" disabled={!made} onClick={replace}>
              Use in this problem
            </button>
          )}
          <button
            type="button"
            className="primary"
            disabled={!made}
            onClick={() =>
              made && openProblem("mesh.wf", { text: starterOn(lines, made), settings: {} }, { isUnsaved: true })
            }
          >
            Start a problem on it
          </button>
        </footer>
      </div>
    </Dialog>
  );
}
