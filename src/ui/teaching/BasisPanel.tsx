import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { counted, formatCount } from "../../core/base/wording.ts";
import { approximationName } from "../../core/element/approximation.ts";
import { CELL_TYPES, type CellType } from "../../core/element/cell.ts";
import { FAMILIES, type FamilyName } from "../../core/element/families.ts";
import { coordinatesTex } from "../../core/element/tex.ts";
import { formatNumber } from "../../core/figure/ticks.ts";
import { type BasisChoice, degreeLimits, RULE_LABELS } from "../../core/scene/basis/choice.ts";
import { BASIS_ITEM, type BasisFacts } from "../../session/basis-facts.ts";
import { chooseBasis, sourceOf, useBasis } from "../../store/basis.ts";
import { activePane, useStudio } from "../../store/state.ts";
import { setViewOptions } from "../../store/view.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Menu, NumberBox, Slider } from "../controls/inputs.tsx";
import { Tex } from "../problem/Mathematics.tsx";

const REFERENCE_CELLS = CELL_TYPES.slice(1).map((type) => ({ value: type, label: `Reference ${type}` }));
const RULE_CHOICES = Object.entries(RULE_LABELS).map(([value, label]) => ({ value, label }));
/** Beyond it, `gauss_lobatto` gains nothing on a simplex. */
const MAX_ORDER = 12;

const choose = (change: Partial<BasisChoice>): void => void chooseBasis(change);

function written(numbers: readonly number[]): string {
  return numbers.map((number) => formatNumber(Math.abs(number) < 1e-14 ? 0 : number)).join(", ");
}

function Row({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="basis-row">
      <span>{label}</span>
      {children}
    </div>
  );
}

interface CountProps {
  readonly label: string;
  readonly value: number;
  readonly limits: readonly [number, number];
  onChange(value: number): void;
}

function Count({ label, value, limits: [low, high], onChange }: CountProps): ReactNode {
  if (low === high) return null;
  const stepTo = (next: number): void => onChange(low + ((next - low + high - low + 1) % (high - low + 1)));
  const name = label.toLowerCase();
  return (
    <Row label={label}>
      <Slider label={label} value={value} low={low} high={high} isWhole onChange={onChange} />
      <IconButton icon={ChevronLeft} label={`Previous ${name}`} onClick={() => stepTo(value - 1)} />
      <NumberBox
        label={label}
        value={value}
        accepts={(number) => Number.isInteger(number) && number >= low && number <= high}
        onChange={(number) => onChange(number ?? low)}
      />
      <IconButton icon={ChevronRight} label={`Next ${name}`} onClick={() => stepTo(value + 1)} />
    </Row>
  );
}

function SourceMenu({ source }: Pick<BasisChoice, "source">): ReactNode {
  const items = useStudio((state) => state.items);
  const meshes = items
    .filter(({ id, kind, missing }) => id !== BASIS_ITEM && kind && missing.length === 0)
    .map(({ id, name }) => ({ value: id, label: `The mesh of ${name}` }));
  const isCell = (value: string): value is CellType => REFERENCE_CELLS.some((each) => each.value === value);
  return (
    <Menu
      label="Cell or mesh"
      value={"cell" in source ? source.cell : source.item}
      choices={[...REFERENCE_CELLS, ...meshes]}
      onChange={(value) => choose({ source: isCell(value) ? { cell: value } : sourceOf(value), node: 0 })}
    />
  );
}

function ElevationSwitch(): ReactNode {
  const picture = useStudio((state) => activePane(state).picture);
  if (picture?.subject.dimension !== 2 || picture.subject.valued !== "scalar" || picture.plot) return null;
  return (
    <label className="basis-row">
      <span>As a height</span>
      <input
        type="checkbox"
        checked={picture.view.elevation}
        onChange={({ target }) => setViewOptions({ elevation: target.checked })}
      />
    </label>
  );
}

function FunctionFacts({ facts: { choice, size, position, place, cells } }: { facts: BasisFacts }): ReactNode {
  const { source, family, degree, node } = choice;
  const cell = "cell" in source ? source.cell : undefined;
  const formula = cell && FAMILIES[family].formula?.(cell, degree, node);
  return (
    <section className="basis-facts" aria-label="The function" aria-live="polite">
      <p>
        <code>{approximationName(choice)}</code> has {counted(size, "function")} here. Node {formatCount(node)} is{" "}
        {place}, at ({written(position)}).{!cell && ` Its function is 0 outside ${counted(cells, "cell")}.`}
      </p>
      {cell && formula && (
        <figure className="weak-form">
          <Tex source={`\\varphi_{${node}} = ${formula}`} />
          {degree > 0 && (
            <Tex
              source={coordinatesTex(cell)
                .map((each) => `{${each}}`)
                .join(",\\quad\\allowbreak ")}
            />
          )}
        </figure>
      )}
      <p className="muted">{FAMILIES[family].remark} Click a node in the picture to see its function.</p>
    </section>
  );
}

function RuleFacts({ facts: { rule, integrals, mapDimension } }: { facts: BasisFacts }): ReactNode {
  if (!rule) return null;
  return (
    <section className="basis-facts" aria-label="The rule">
      <p>
        {counted(rule.points.length, "point")} in a cell, drawn as diamonds whose area follows the weight.
        {rule.weights.some((weight) => weight < 1e-14) && " A hollow one has a weight of 0 or less."}
        {integrals &&
          ` For this function the rule gives ${written([integrals.byRule])}, and the integral is ${written([integrals.exact])}.`}
      </p>
      <details>
        <summary>Points and weights on the reference cell</summary>
        <table>
          <tbody>
            {rule.points.map((point, at) => (
              <tr key={point.join()}>
                <th>({written(point.slice(0, mapDimension))})</th>
                <td>{written([rule.weights[at]])}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </details>
    </section>
  );
}

export function BasisPanel(): ReactNode {
  const { choice, facts } = useBasis();
  const isShown = useStudio((state) => activePane(state).item === BASIS_ITEM);
  if (!facts) return null;
  const { source, family, degree, node, rule, order } = choice;
  return (
    <div className="basis">
      <Row label="On">
        <SourceMenu source={source} />
      </Row>
      <Row label="Family">
        <Menu
          label="Family"
          value={family}
          choices={facts.families.map((value) => ({ value, label: FAMILIES[value].label }))}
          onChange={(name) => choose({ family: name as FamilyName })}
        />
      </Row>
      <Count
        label="Degree"
        value={degree}
        limits={degreeLimits(family, facts.mapDimension)}
        onChange={(value) => choose({ degree: value })}
      />
      <Count label="Node" value={node} limits={[0, facts.size - 1]} onChange={(value) => choose({ node: value })} />
      {isShown && <ElevationSwitch />}
      {!isShown && (
        <button type="button" className="primary" onClick={() => choose({})}>
          Draw the function again
        </button>
      )}
      <FunctionFacts facts={facts} />
      <Row label="Quadrature">
        <Menu
          label="Quadrature"
          value={rule}
          choices={RULE_CHOICES}
          onChange={(name) => choose({ rule: name as BasisChoice["rule"] })}
        />
      </Row>
      {rule !== "none" && (
        <Count label="Order" value={order} limits={[1, MAX_ORDER]} onChange={(value) => choose({ order: value })} />
      )}
      <RuleFacts facts={facts} />
    </div>
  );
}
