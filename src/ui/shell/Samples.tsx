import "../styles/samples.css";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { filesOfSample, SAMPLE_DRAG_TYPE, SAMPLES, type Sample, sampleAddress } from "../../store/samples.ts";
import { chooseSample } from "../../store/work/address.ts";

function SampleCard({ sample }: { sample: Sample }): ReactNode {
  const { file, summary } = sample;
  return (
    <li draggable onDragStart={({ dataTransfer }) => dataTransfer.setData(SAMPLE_DRAG_TYPE, file)}>
      <button type="button" onClick={() => void chooseSample(sample)}>
        <img src={sampleAddress(`${file}.webp`)} alt="" width={96} height={72} draggable={false} />
        <strong>{file}</strong> <span className="muted">{summary}</span>
      </button>
      <div className="downloads">
        {filesOfSample(sample).map((name) => (
          <a
            key={name}
            href={sampleAddress(name)}
            download={name}
            aria-label={`Download ${name}`}
            title={`Download ${name}`}
          >
            <Download />
            {name.slice(name.lastIndexOf("."))}
          </a>
        ))}
      </div>
    </li>
  );
}

export function Samples(): ReactNode {
  return (
    <section className="samples">
      <h3>No file at hand? Try one of these</h3>
      <ul aria-label="Sample files">
        {SAMPLES.map((sample) => (
          <SampleCard key={sample.file} sample={sample} />
        ))}
      </ul>
    </section>
  );
}
