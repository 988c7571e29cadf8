import { Download } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { formatError, serializeError } from "../../core/base/errors.ts";
import { Cancelled, Task } from "../../core/base/task.ts";
import { download } from "../../store/disk.ts";

interface Props {
  readonly label: string;
  readonly fileName: string;
  make(task: Task): Promise<Blob>;
}

/** Closing the dialog cancels the work. */
export function SaveButton({ label, fileName, make }: Props): ReactNode {
  const [progress, setProgress] = useState<number>();
  const [errorMessage, setErrorMessage] = useState<string>();
  const task = useRef<Task>(undefined);
  useEffect(() => () => task.current?.cancel(), []);
  const save = async (): Promise<void> => {
    if (progress !== undefined) return;
    task.current = new Task(setProgress);
    setProgress(0);
    setErrorMessage(undefined);
    try {
      download(await make(task.current), fileName);
    } catch (error) {
      if (!(error instanceof Cancelled)) setErrorMessage(formatError(serializeError(error)));
    }
    setProgress(undefined);
  };
  return (
    <>
      <button type="button" onClick={() => void save()}>
        <Download /> {label}
      </button>
      {progress !== undefined && <progress aria-label="Saving" value={progress || undefined} />}
      {errorMessage && (
        <p className="error-message" role="alert">
          {errorMessage}
        </p>
      )}
    </>
  );
}
