import type { WriteStream } from 'node:tty';
import type { Box } from '../box.js';
import { type Line, type Tone, terminalPicture } from './terminal-picture.js';

const REFRESH_MS = 80;
const COLOURS: Readonly<Record<Tone, number>> = { plain: 0, faint: 2, good: 32, warning: 33, error: 31 };
const ENTER_OWN_SCREEN = '\x1b[?1049h\x1b[?25l';
const LEAVE_OWN_SCREEN = '\x1b[?25h\x1b[?1049l';
const CLEAR_SCREEN = '\x1b[2J';

/** Shows the box live on a screen of its own. Returns a function that gives the terminal back. */
export function showTerminalView(box: Box, url: () => string, terminal: WriteStream): () => void {
  const paint = ({ text, tone }: Line): string =>
    terminal.hasColors() ? `\x1b[${COLOURS[tone]}m${text}\x1b[0m` : text;
  let shown: string[] = [];
  const draw = (): void => {
    const size = { columns: Math.max(20, (terminal.columns || 80) - 1), rows: terminal.rows || 24 };
    const lines = terminalPicture(box.status(), box.events(), url(), size).map(paint);
    const changes = Array.from({ length: Math.max(lines.length, shown.length) }, (_, row) =>
      lines[row] === shown[row] ? '' : `\x1b[${row + 1};1H${lines[row] ?? ''}\x1b[K`,
    ).join('');
    shown = lines;
    if (changes) terminal.write(changes);
  };
  const clear = (): void => {
    shown = [];
    terminal.write(CLEAR_SCREEN);
  };
  const leave = (): void => {
    clearInterval(timer);
    process.off('exit', leave);
    terminal.off('resize', clear).write(LEAVE_OWN_SCREEN);
  };
  const timer = setInterval(draw, REFRESH_MS);
  process.on('exit', leave);
  terminal.on('resize', clear).write(ENTER_OWN_SCREEN + CLEAR_SCREEN);
  draw();
  return leave;
}
