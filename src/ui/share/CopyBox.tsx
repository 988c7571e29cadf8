import { Check, Copy } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";

/** Without text, it is still being made. */
export function CopyBox({ label, text }: { label: string; text: string | undefined }): ReactNode {
  const box = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string>();
  const isCopied = text !== undefined && copied === text;
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text ?? "");
      setCopied(text);
    } catch {
      // A page that is served over plain http has only the older way.
      box.current?.select();
      if (document.execCommand("copy")) setCopied(text);
    }
  };
  return (
    <div className="copy-box">
      <input
        ref={box}
        aria-label={label}
        readOnly
        value={text ?? ""}
        onFocus={({ target }) => target.setSelectionRange(0, target.value.length, "backward")}
      />
      <button
        type="button"
        aria-label={`${isCopied ? "Copied" : "Copy"} the ${label.toLowerCase()}`}
        disabled={text === undefined}
        onClick={() => void copy()}
      >
        {isCopied ? <Check /> : <Copy />}
        {isCopied ? "Copied" : "Copy"}
      </button>
    </div>
  );
}
