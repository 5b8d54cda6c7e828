// One versioned document on disk, with its last good copy. Opening it never fails, and never destroys anything.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError, messageOf } from '../../engine/errors.js';
import type { EventDescription } from '../../engine/sync/events.js';
import { codeOf, reasonOf } from '../../media/file-errors.js';
import { type DocumentFormat, formatDocument, openEnvelope } from './document-format.js';
import { StorageError, writeDurably } from './durable-file.js';

/** Something that the operator should know. It suits `Box.log`. */
export type Notice = Pick<EventDescription, 'kind' | 'severity' | 'message'>;

export type Report = (notice: Notice) => void;

type Reading<Content> =
  | { readonly state: 'missing'; readonly content?: undefined }
  | { readonly state: 'damaged'; readonly content?: undefined; readonly reason: string }
  | { readonly state: 'good'; readonly content: Content }
  | { readonly state: 'newer'; readonly content?: Content };

async function read<Content extends object>(path: string, format: DocumentFormat<Content>): Promise<Reading<Content>> {
  let newer = false;
  try {
    const found = statSync(path);
    if (!found.isFile()) throw new InputError('it is not a file');
    if (found.size > format.maxBytes) throw new InputError(`it is larger than ${format.maxBytes} bytes`);
    const { version, fields } = await openEnvelope(readFileSync(path), format);
    newer = version > format.version;
    return { state: newer ? 'newer' : 'good', content: format.parse(fields, version) };
  } catch (error) {
    if (newer) return { state: 'newer' };
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return { state: 'missing' };
    return { state: 'damaged', reason: reasonOf(error) };
  }
}

function freeNameBeside(path: string): string {
  for (let count = 1; ; count++) if (!existsSync(`${path}.damaged-${count}`)) return `${path}.damaged-${count}`;
}

export class StoredDocument<Content extends object> {
  /** As it was last read or saved; undefined if there is nothing usable. */
  content: Content | undefined;
  /** Damaged files and where they go. Nothing is written until they have gone there. */
  private readonly toSetAside = new Map<string, string>();
  private writing: Promise<unknown> = Promise.resolve();

  private constructor(
    private path: string,
    private readonly format: DocumentFormat<Content>,
    private readonly report: Report,
  ) {}

  /** `path` ends in `.json`. Its folder is made when there is something to save. */
  static async open<Content extends object>(
    path: string,
    format: DocumentFormat<Content>,
    report: Report,
  ): Promise<StoredDocument<Content>> {
    const document = new StoredDocument(path, format, report);
    await document.load();
    return document;
  }

  private get copyPath(): string {
    return `${this.path}.good`;
  }

  /** Resolves once `content` is on disk. Rejects with a StorageError, leaving the file as it was, if it cannot be. */
  async save(content: Content): Promise<void> {
    const text = formatDocument(this.format, content);
    if (Buffer.byteLength(text) > this.format.maxBytes)
      throw new InputError(`${basename(this.path)} would be larger than the limit of ${this.format.maxBytes} bytes`);
    const saved = this.writing.then(() => this.write(text));
    this.writing = saved.catch(() => undefined);
    await saved;
    this.content = content;
  }

  private async write(text: string): Promise<void> {
    await this.setAside();
    await writeDurably(this.path, text);
    await writeDurably(this.copyPath, text).catch((error) => this.say('warning', messageOf(error)));
  }

  private async setAside(): Promise<void> {
    for (const [path, aside] of this.toSetAside) {
      await rename(path, aside).catch((error) => {
        if (codeOf(error) !== 'ENOENT') throw new StorageError(path, error);
      });
      this.toSetAside.delete(path);
    }
  }

  private async load(): Promise<void> {
    const [main, copy] = [await read(this.path, this.format), await read(this.copyPath, this.format)];
    this.content = main.content ?? copy.content ?? this.content;
    if (main.state === 'newer' || copy.state === 'newer') return this.loadBesideNewer();
    const outcome = copy.content ? 'the last good copy is in use' : 'there is no good copy, so it starts afresh';
    if (main.state === 'damaged') this.markDamaged(this.path, main.reason, outcome);
    if (copy.state === 'damaged') this.markDamaged(this.copyPath, copy.reason, 'it was only the spare copy');
    if (main.state === 'missing' && copy.content) this.say('warning', `${this.path} is missing; ${outcome}`);
    const repair = this.content && (main.state !== 'good' || copy.state !== 'good');
    await (this.content && repair ? this.save(this.content) : this.setAside()).catch((error) =>
      this.say('error', messageOf(error)),
    );
  }

  /** After a downgrade, the newer release's file stays where that release will look for it. */
  private loadBesideNewer(): Promise<void> {
    const own = this.path.replace(/(\.json)?$/, `.v${this.format.version}.json`);
    this.say('warning', `${this.path} is from a newer release, and is left as it is; changes go to ${basename(own)}`);
    this.path = own;
    return this.load();
  }

  private markDamaged(path: string, reason: string, outcome: string): void {
    const aside = freeNameBeside(path);
    this.toSetAside.set(path, aside);
    this.say('error', `${path} is damaged (${reason}) and is set aside as ${basename(aside)}; ${outcome}`);
  }

  private say(severity: Notice['severity'], message: string): void {
    this.report({ kind: 'storage', severity, message });
  }
}
