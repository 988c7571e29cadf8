import "../styles/dialogs.css";
import type { ReactNode } from "react";
import { COMMAND_GROUPS, keysOf } from "../../store/commands.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { Keys } from "../controls/Keys.tsx";

export default function ShortcutDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" isWide>
      <div className="shortcuts">
        {Object.entries(COMMAND_GROUPS).map(([group, commands]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl>
              {Object.values(commands)
                .filter(({ key }) => key)
                .map((command) => (
                  <div key={command.label}>
                    <dt>{command.label}</dt>
                    <dd>
                      {keysOf(command)
                        .slice(0, 2)
                        .map((key) => (
                          <Keys key={key} shortcut={key} />
                        ))}
                    </dd>
                  </div>
                ))}
            </dl>
          </section>
        ))}
      </div>
      <p className="muted">
        Tab to the picture for a cursor: the arrow keys move it and read values, and Enter clicks. In a presentation the
        arrow keys step the named views too.
      </p>
    </Dialog>
  );
}
