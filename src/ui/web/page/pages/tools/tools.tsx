import './tools.css';
import type { JSX } from 'preact';
import { useValue } from '../../box/observable.js';
import { route } from '../../box/route.js';
import { Calculator } from './calculator.js';
import { Checker } from './checker/checker.js';
import { Generator } from './generator/generator.js';
import { Player } from './player/player.js';

const TOOLS = [
  { id: 'calculator', title: 'Calculator', Tool: Calculator },
  { id: 'generator', title: 'LTC file', Tool: Generator },
  { id: 'checker', title: 'Checker', Tool: Checker },
  { id: 'player', title: 'Player', Tool: Player },
];

/** The tools that are not on show are only hidden, so that each keeps what it was given. */
export default function ToolsPage(): JSX.Element {
  const wanted = useValue(route).split('/')[1];
  const current = TOOLS.find(({ id }) => id === wanted) ?? TOOLS[0];
  return (
    <div class="tools stack">
      <nav aria-label="Tools">
        {TOOLS.map(({ id, title }) => (
          <a key={id} href={`#/tools/${id}`} aria-current={id === current.id ? 'true' : undefined}>
            {title}
          </a>
        ))}
      </nav>
      {TOOLS.map(({ id, Tool }) => (
        <div key={id} hidden={id !== current.id}>
          <Tool shown={id === current.id} />
        </div>
      ))}
    </div>
  );
}
