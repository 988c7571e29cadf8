import { FileBox, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { type Kept, thumbnailOf } from "../../store/work/database.ts";
import { forgetWork, openRecent, recentWork } from "../../store/work/recent.ts";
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

function Entry({ work: { id, title, savedAt, isEdited }, onGone }: { work: Kept; onGone(): void }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const forget = (): void => void forgetWork(id).then(onGone);
  return (
    <li>
      <button type="button" className="recent-work" onClick={() => void openRecent(id)}>
        <Thumbnail id={id} />
        <strong title={title}>{title}</strong>
        <span className="muted">{`${DATES.format(savedAt)}${isEdited ? " · edited" : ""}`}</span>
      </button>
      <IconButton
        icon={Trash2}
        label={isAsking ? "Remove for good" : `Remove ${title}`}
        hasText={isAsking}
        onClick={isEdited && !isAsking ? () => setAsking(true) : forget}
        onBlur={() => setAsking(false)}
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
          <Entry key={work.id} work={work} onGone={() => setVersion(version + 1)} />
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
