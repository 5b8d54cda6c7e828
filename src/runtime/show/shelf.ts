// The two shows that a box can hold: its own, and its copy of a host's. Loaded only once there is one.
import { createHash } from 'node:crypto';
import { checkShow } from '../../engine/cues/check-show.js';
import { SHOW_FORMAT, SHOW_LIMITS, SHOW_VERSION, type Show } from '../../engine/cues/show.js';
import { messageOf } from '../../engine/errors.js';
import type { DocumentFormat } from '../store/document-format.js';
import { type Report, StoredDocument } from '../store/stored-document.js';

interface HostCopy {
  /** False once the box has joined a host that has no show. */
  readonly inUse: boolean;
  readonly show: Show;
}

/** Stored with every key and indented, a show is larger than the file that it came from. */
const MAX_STORED_BYTES = 4 * SHOW_LIMITS.fileBytes;

const OWN_FORMAT: DocumentFormat<Show> = {
  name: SHOW_FORMAT,
  version: SHOW_VERSION,
  maxBytes: MAX_STORED_BYTES,
  parse: (fields, version) => checkShow({ ...fields, format: SHOW_FORMAT, version }),
};

const COPY_FORMAT: DocumentFormat<HostCopy> = {
  name: 'timekeeper-host-show',
  version: 1,
  maxBytes: MAX_STORED_BYTES,
  parse: ({ inUse, show }) => ({ inUse: inUse !== false, show: checkShow(show) }),
};

export class ShowShelf {
  /** It stands in while the box has no show of its own, and is not stored. */
  offered: Show | null = null;
  copy: HostCopy | null;

  private constructor(
    private readonly ownFile: StoredDocument<Show>,
    private readonly copyFile: StoredDocument<HostCopy>,
    private readonly report: Report,
  ) {
    this.copy = copyFile.content ?? null;
  }

  static async open(ownPath: string, copyPath: string, report: Report): Promise<ShowShelf> {
    const own = await StoredDocument.open(ownPath, OWN_FORMAT, report);
    return new ShowShelf(own, await StoredDocument.open(copyPath, COPY_FORMAT, report), report);
  }

  get own(): Show | null {
    return this.ownFile.content ?? null;
  }

  /** The same for the same show, on any box and after any restart. */
  revisionOf(show: Show): string {
    return createHash('sha256').update(JSON.stringify(show)).digest('hex').slice(0, 16);
  }

  /** Rejects, with nothing changed, unless it is a valid show and has reached the disk. */
  async saveOwn(unchecked: unknown): Promise<void> {
    await this.ownFile.save(checkShow(unchecked));
  }

  /** Throws for a document that is no show. The copy changes at once, even on a failed disk; null sets it aside. */
  takeFromHost(document: unknown): Promise<void> {
    const inUse = document !== null;
    const show = inUse ? checkShow(document) : this.copy?.show;
    const isSame = show && this.copy?.inUse === inUse && this.revisionOf(show) === this.revisionOf(this.copy.show);
    if (!show || isSame) return Promise.resolve();
    this.copy = { inUse, show };
    return this.copyFile.save(this.copy).catch((error) => {
      const message = `The host's show will not outlast a restart: ${messageOf(error)}`;
      this.report({ kind: 'storage', severity: 'error', message });
    });
  }
}
