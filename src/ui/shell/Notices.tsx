import { CircleAlert, Info, TriangleAlert, X } from "lucide-react";
import type { ReactNode } from "react";
import { dismiss } from "../../store/notices.ts";
import { update, useStudio } from "../../store/state.ts";
import { IconButton } from "../controls/buttons.tsx";

const ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };

export function Notices(): ReactNode {
  const notices = useStudio((state) => state.notices);
  return (
    <div className="notices">
      {notices.length > 2 && (
        <button type="button" onClick={() => update({ notices: [] })}>
          Dismiss all {notices.length}
        </button>
      )}
      {notices.map(({ key, level, file, line, message }) => {
        const Icon = ICONS[level];
        return (
          <div key={key} className={`notice ${level}`} role={level === "error" ? "alert" : "status"}>
            <Icon />
            <div>
              {file && <strong>{line === undefined ? file : `${file}, line ${line}`}</strong>}
              <p>{message}</p>
            </div>
            <IconButton icon={X} label="Dismiss" onClick={() => dismiss(key)} />
          </div>
        );
      })}
    </div>
  );
}
