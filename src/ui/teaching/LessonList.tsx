import "../styles/lessons.css";
import { Shapes } from "lucide-react";
import type { ReactNode } from "react";
import { openTopic } from "../../store/open-topic.ts";
import { LESSONS, type LessonName } from "../../store/teaching.ts";

interface Props {
  readonly badge: ReactNode;
  readonly title: string;
  readonly summary: string;
  open(): Promise<void>;
}

function Card({ badge, title, summary, open }: Props): ReactNode {
  return (
    <li>
      <button type="button" onClick={() => void open()}>
        <i aria-hidden>{badge}</i>
        <strong>{title}</strong> <small>{summary}</small>
      </button>
    </li>
  );
}

export function LessonList(): ReactNode {
  return (
    <section className="lesson-list">
      <h2>Learn the method</h2>
      <ul>
        <Card
          badge={<Shapes />}
          title="Basis explorer"
          summary="Shape functions, nodes and quadrature points."
          open={() => openTopic("basis")}
        />
        {(Object.keys(LESSONS) as LessonName[]).map((name, index) => (
          <Card key={name} badge={index + 1} {...LESSONS[name]} open={() => openTopic(name)} />
        ))}
      </ul>
    </section>
  );
}
