import "@fontsource-variable/jetbrains-mono";
import "../styles/problem.css";
import "../styles/teaching.css";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { closeExplorer } from "../../store/basis.ts";
import { LESSONS, leaveTopic, useTeaching } from "../../store/teaching.ts";
import { IconButton } from "../controls/buttons.tsx";
import { BasisPanel } from "./BasisPanel.tsx";
import { LessonPanel } from "./LessonPanel.tsx";

export default function TeachingPanel(): ReactNode {
  const { topic, step } = useTeaching();
  if (!topic) return null;
  return (
    <div className="teaching">
      <header>
        <h2>{topic === "basis" ? "Basis explorer" : LESSONS[topic].title}</h2>
        <IconButton
          icon={X}
          label={topic === "basis" ? "Close the explorer" : "Close the lesson"}
          onClick={() => void (topic === "basis" ? closeExplorer() : leaveTopic())}
        />
      </header>
      {topic === "basis" ? <BasisPanel /> : <LessonPanel name={topic} index={step} />}
    </div>
  );
}
