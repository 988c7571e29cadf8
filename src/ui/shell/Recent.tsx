import { FileBox, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { thumbnailOf, type WorkRecord } from "../../store/work/database.ts";
import { deleteWork, openRecent, recentWork } from "../../store/work/recent.ts";
import { IconButton } from "../controls/buttons.tsx";
import { useLatest } from "../controls/hooks.ts";

const SHOWN_AT_FIRST = 6;
const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function Thumbnail({ id }: { id: string }): ReactNode {
  const image = useLatest(id, () => thumbnailOf(id).catch(() => undefined));
  const [source, setSource] = useState<string>();
  useEffect(() => {
    const url = image && URL.createObjectURL(image);
    setSource(url);
    return () => void (url && URL.revokeObjectURL(url));
  }, [image]);
  return <span className="thumbnail">{source ? <img src={source} alt="" /> : <FileBox />}</span>;
}

function RecentItem({
  work: { id, title, savedAt, isEdited },
  onDeleted,
}: {
  work: WorkRecord;
  onDeleted(): void;
}): ReactNode {
  const [isConfirming, setConfirming] = useState(false);
  const remove = (): void => void deleteWork(id).then(onDeleted);
  return (
    <li>
      <button type="button" className="recent-work" onClick={() => void openRecent(id)}>
        <Thumbnail id={id} />
        <strong title={title}>{title}</strong>
        <span className="muted">{`${DATES.format(savedAt)}${isEdited ? " · edited" : ""}`}</span>
      </button>
      <IconButton
        icon={Trash2}
        label={isConfirming ? "Remove for good" : `Remove ${title}`}
        hasText={isConfirming}
        onClick={isEdited && !isConfirming ? () => setConfirming(true) : remove}
        onBlur={() => setConfirming(false)}
      />
    </li>
  );
}

/** The work that this browser has kept. */
export function Recent(): ReactNode {
  const [version, setVersion] = useState(0);
  const [showsAll, setShowsAll] = useState(false);
  const works = useLatest(String(version), recentWork) ?? [];
  useEffect(() => {
    // Another tab may have added some.
    const refresh = (): void => setVersion((count) => count + 1);
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, []);
  if (works.length === 0) return null;
  return (
    <section className="recent">
      <h2>Recent work</h2>
      <ul aria-label="Recent work">
        {works.slice(0, showsAll ? undefined : SHOWN_AT_FIRST).map((work) => (
          <RecentItem key={work.id} work={work} onDeleted={() => setVersion(version + 1)} />
        ))}
      </ul>
      {works.length > SHOWN_AT_FIRST && (
        <button type="button" className="link" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show fewer" : `Show all ${works.length}`}
        </button>
      )}
    </section>
  );
}
