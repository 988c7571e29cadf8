import "../styles/workspace.css";
import { type ReactNode, useState } from "react";
import { serializeError } from "../../core/base/errors.ts";
import { checkSettings, type ResultSequence } from "../../core/verify/convergence.ts";
import { useTable } from "../../store/tables.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { MeaningMenu, StudyResults } from "./StudyResults.tsx";

function TableAnalysis({ title, table }: { title: string; table: ResultSequence }): ReactNode {
  const [meaning, setMeaning] = useState(table.meaning);
  const sequence = { ...table, meaning };
  let errorMessage: string | undefined;
  try {
    checkSettings(sequence);
  } catch (error) {
    errorMessage = serializeError(error).message;
  }
  return (
    <div className="study">
      <span className="study-bar option">
        {table.parameter} is
        <MeaningMenu parameter={table.parameter} value={meaning} onChange={setMeaning} />
      </span>
      {errorMessage ? (
        <p className="chart error-message">{errorMessage}</p>
      ) : (
        <StudyResults title={title} sequences={[sequence]} />
      )}
    </div>
  );
}

/** The study of a table that has been dropped. */
export default function TableDialog(): ReactNode {
  const { name, table } = useTable();
  return (
    <Dialog title={`Convergence of ${name}`} isWide>
      {table && <TableAnalysis key={JSON.stringify(table)} title={name} table={table} />}
    </Dialog>
  );
}
