// The cues in time order. Only the rows in sight exist, so a show of any size scrolls alike.

import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatActions } from '../../../../../engine/cues/action-text.js';
import type { CompiledCue } from '../../../../../engine/cues/compile.js';
import { clamp } from '../../../../clamp.js';
import { CueLabel } from '../../components/cue-label.js';

const ROW_PX = 44;
/** Enough for the tallest that the table gets, and some to spare on each side. */
const [DRAWN_ROWS, SPARE_ROWS] = [50, 10];
const PAGE_ROWS = 10;

interface CueTableProps {
  label: string;
  rows: readonly CompiledCue[];
  selected: number;
  onSelect(row: number): void;
  onOpen?(entry: CompiledCue): void;
  onDelete?(entry: CompiledCue): void;
}

export function CueTable({ label, rows, selected, onSelect, onOpen, onDelete }: CueTableProps): JSX.Element {
  const [id, scroller] = [useId(), useRef<HTMLDivElement>(null)];
  const [topRow, setTopRow] = useState(0);
  const first = clamp(topRow - SPARE_ROWS, 0, Math.max(0, rows.length - DRAWN_ROWS));
  useLayoutEffect(() => {
    const box = scroller.current;
    if (box) box.scrollTop = clamp(box.scrollTop, (selected + 1) * ROW_PX - box.clientHeight, selected * ROW_PX);
  }, [selected]);

  function onKeyDown(event: KeyboardEvent): void {
    const moves = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE_ROWS,
      PageUp: -PAGE_ROWS,
      End: Infinity,
      Home: -Infinity,
    };
    const act = { Enter: onOpen, Delete: onDelete, Backspace: onDelete }[event.key];
    if (event.key in moves) onSelect(clamp(selected + moves[event.key as keyof typeof moves], 0, rows.length - 1));
    else if (act && rows[selected] && !event.repeat) act(rows[selected]);
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={scroller}
      class="cue-table"
      role="listbox"
      aria-label={label}
      aria-activedescendant={`${id}-${selected}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / ROW_PX))}
    >
      <div style={{ height: `${rows.length * ROW_PX}px`, paddingTop: `${first * ROW_PX}px` }}>
        {rows.slice(first, first + DRAWN_ROWS).map((entry, i) => {
          const { cue, timecode } = entry;
          const row = first + i;
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list box has the focus and the keys
            <div
              key={row}
              id={`${id}-${row}`}
              role="option"
              aria-selected={row === selected}
              aria-posinset={row + 1}
              aria-setsize={rows.length}
              style={{ height: `${ROW_PX}px` }}
              onClick={() => {
                onSelect(row);
                onOpen?.(entry);
              }}
            >
              <span class="mono quiet">{timecode}</span> <CueLabel cue={cue} />{' '}
              <span class="quiet">{'song' in cue ? `${cue.song} ${cue.position}` : cue.note}</span>{' '}
              <code class="quiet">{formatActions(cue.actions)}</code>
            </div>
          );
        })}
      </div>
    </div>
  );
}
