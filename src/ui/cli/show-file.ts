// A cue file named on the command line.
import { parse } from 'node:path';
import { at } from '../../engine/cues/checks.js';
import { SHOW_LIMITS } from '../../engine/cues/show.js';
import type { ImportOptions } from '../../media/cues/draft.js';
import { type ImportPreview, importShow } from '../../media/cues/import.js';
import { readSmallFile } from '../../media/text/file.js';
import { oneLine } from './columns.js';

export class ShowFile {
  private readonly bytes: Uint8Array;

  constructor(readonly path: string) {
    this.bytes = readSmallFile(path, SHOW_LIMITS.fileBytes);
  }

  read(options: ImportOptions): ImportPreview {
    return at(this.path, () => importShow(this.bytes, this.path === '-' ? '' : parse(this.path).name, options));
  }

  /** Names each row that was left out, on standard error. */
  warn({ problems }: ImportPreview): void {
    for (const { line, message } of problems) console.error(`warning: ${this.path}: line ${line}: ${oneLine(message)}`);
  }
}
