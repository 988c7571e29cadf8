import { type ReactNode, Suspense, use } from "react";
import { gallerySections } from "../../store/gallery.ts";
import { chooseExample } from "../../store/work/address.ts";
import { LessonList } from "../teaching/LessonList.tsx";

function Sections(): ReactNode {
  return use(gallerySections()).map(({ heading, entries }) => (
    <section key={heading} className="gallery">
      <h2>{heading}</h2>
      <ul>
        {entries.map((entry) => (
          <li key={entry.name}>
            <button type="button" onClick={() => void chooseExample(entry)}>
              <img src={`gallery/${entry.name}.webp`} alt="" loading="lazy" width={480} height={320} />
              <span>{entry.title}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  ));
}

export function Gallery(): ReactNode {
  return (
    <Suspense>
      <LessonList />
      <Sections />
    </Suspense>
  );
}
