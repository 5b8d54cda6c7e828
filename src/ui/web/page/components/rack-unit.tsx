import './rack-unit.css';
import type { ComponentChildren, JSX } from 'preact';

interface RackUnitProps {
  name: string;
  legend: string;
  class: string;
  children: ComponentChildren;
}

/** A faceplate with its ears. */
export function RackUnit({ name, legend, class: extra, children }: RackUnitProps): JSX.Element {
  return (
    <section class="unit" aria-label={name}>
      <div class={`face ${extra}`}>
        <header>
          <h2>{name}</h2>
          <p>{legend}</p>
        </header>
        {children}
      </div>
    </section>
  );
}
