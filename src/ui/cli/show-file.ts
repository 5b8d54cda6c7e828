// A cue file named on the command line.

import { parse } from 'node:path';
import { SHOW_LIMITS } from '../../engine/cues/show.js';
import { at } from '../../engine/errors.js';
import type { ImportOptions, ImportPreview } from '../../media/cues/draft.js';
import { importShow } from '../../media/cues/import.js';
import { readSmallFile } from '../../media/text/file.js';
import { oneLine } from './columns.js';

export class ShowFile {
  private readonly bytes: Uint8Array;
  private readonly warned = new Set<number>();

  constructor(readonly path: string) {
    this.bytes = readSmallFile(path, SHOW_LIMITS.fileBytes);
  }

  read(options: ImportOptions): ImportPreview {
    return at(this.path, () => importShow(this.bytes, this.path === '-' ? '' : parse(this.path).name, options));
  }

  /** Names each row that was left out, on standard error, and once however often the file is read. */
  warn({ problems }: ImportPreview): void {
    for (const { line, message } of problems.filter(({ line }) => !this.warned.has(line))) {
      this.warned.add(line);
      console.error(`warning: ${this.path}: line ${line}: ${oneLine(message)}`);
    }
  }
}
