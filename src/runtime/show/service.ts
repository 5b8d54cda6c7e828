// Holds the box's show and its arm switch. Without a show it loads nothing more.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from '../../engine/commands.js';
import type { CompiledShow } from '../../engine/cues/compile.js';
import { emptyShow, type Show, ShowConflict } from '../../engine/cues/show.js';
import { messageOf } from '../../engine/errors.js';
import { RATES } from '../../engine/timecode/rate.js';
import { type FiredEntry, NO_REVISION, type ShowKeeper, type ShowStatus } from '../../ui/show-keeper.js';
import { showChannelOf } from '../link/show-channel.js';
import type { Service, ServiceContext } from '../services/service.js';
import type { Performance } from './performance.js';
import { tellCues } from './plan.js';
import type { ShowShelf } from './shelf.js';

const SHOW_FILES = { own: 'show.json', copy: 'host-show.json' } as const;

class ShowService implements Service, ShowKeeper {
  private isArmed = false;
  private loaded: { readonly shelf: ShowShelf; readonly performance: Performance } | null = null;
  private inForce: Show | null = null;
  private revision = NO_REVISION;
  private refusal: string | null = null;
  /** The newest that the host has sent, until it is taken up. */
  private arrival: { readonly document: unknown } | null = null;
  private work: Promise<unknown> = Promise.resolve();

  constructor(private readonly context: ServiceContext) {}

  async start(): Promise<void> {
    const { box, dataDir, settings, onStop } = this.context;
    const channel = showChannelOf(box);
    this.arm(settings['cues.armOnBoot']);
    onStop(() => this.work);
    onStop(() => tellCues(this.context, 'armed', false));
    onStop(channel.onReceive((document) => this.receive(document)));
    onStop(box.settings.onChange(() => void this.inTurn(() => this.enforce())));
    // The link may have been the quicker to start.
    if (channel.document !== undefined && this.isFollowing) this.receive(channel.document);
    const paths = Object.values(SHOW_FILES).map((name) => join(dataDir, name));
    await this.inTurn(async () => {
      if (paths.some((path) => existsSync(path) || existsSync(`${path}.good`))) await this.load();
      this.enforce();
    });
  }

  command({ command }: Command): void {
    if (command === 'arm' || command === 'disarm') this.arm(command === 'arm');
  }

  armed(): boolean {
    return this.isArmed;
  }

  show(): Show | null {
    return this.inForce;
  }

  ownShow(): Show | null {
    return this.loaded?.shelf.own ?? null;
  }

  hostCopy(): Show | null {
    return this.loaded?.shelf.copy?.show ?? null;
  }

  compiled(): CompiledShow | null {
    return this.inForce && (this.loaded?.performance.compiled() ?? null);
  }

  fired(): readonly FiredEntry[] {
    return this.loaded?.performance.fired ?? [];
  }

  status(): ShowStatus {
    const { inForce: show, loaded, refusal } = this;
    return {
      armed: this.isArmed,
      name: show?.name ?? '',
      revision: this.revision,
      cues: show?.lists.reduce((sum, { cues }) => sum + cues.length, 0) ?? 0,
      songs: show?.songs.length ?? 0,
      owner: this.hostsShow ? 'host' : 'box',
      hasHostCopy: this.hostCopy() !== null,
      closedContacts: loaded?.performance.closedContacts() ?? [],
      warnings: [...(refusal && this.isFollowing ? [refusal] : []), ...(loaded?.performance.warnings() ?? [])],
    };
  }

  change(edit: (show: Show | null, revision: string) => unknown): Promise<string> {
    return this.inTurn(async () => {
      if (this.hostsShow) throw new ShowConflict("This box follows its host's show. Change it on the host.");
      const edited = await edit(this.inForce, this.revision);
      await (await this.load()).saveOwn(edited);
      this.enforce();
      return this.revision;
    });
  }

  restoreOwn(show: Show): Promise<void> {
    return this.inTurn(async () => {
      await (await this.load()).saveOwn(show);
      this.enforce();
    });
  }

  offer(show: Show): Promise<void> {
    return this.inTurn(async () => {
      (await this.load()).offered = show;
      this.enforce();
    });
  }

  private get isFollowing(): boolean {
    return ['client', 'standby'].includes(this.context.box.settings.current['link.role']);
  }

  private get hostsShow(): Show | null {
    const copy = this.loaded?.shelf.copy;
    return copy?.inUse && this.isFollowing ? copy.show : null;
  }

  private arm(armed: boolean): void {
    if (armed === this.isArmed) return;
    this.isArmed = armed;
    tellCues(this.context, 'armed', armed);
    this.context.log({ kind: 'arm', severity: 'info', message: armed ? 'Cues are armed' : 'Cues are disarmed' });
  }

  private inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const done = this.work.then(work);
    this.work = done.catch(() => {});
    return done;
  }

  private async load(): Promise<ShowShelf> {
    const { context } = this;
    if (!this.loaded) {
      const [{ ShowShelf }, { Performance }] = await Promise.all([import('./shelf.js'), import('./performance.js')]);
      const [own, copy] = [SHOW_FILES.own, SHOW_FILES.copy].map((name) => join(context.dataDir, name));
      this.loaded = { shelf: await ShowShelf.open(own, copy, context.log), performance: new Performance(context) };
    }
    return this.loaded.shelf;
  }

  private receive(document: unknown): void {
    const isQueued = this.arrival !== null;
    this.arrival = { document };
    if (isQueued) return;
    this.inTurn(() => this.takeArrival()).catch((error) => {
      this.refusal = `The host's show was refused: ${messageOf(error)}`;
      this.context.log({ kind: 'show', severity: 'error', message: this.refusal });
    });
  }

  private async takeArrival(): Promise<void> {
    const document = this.arrival?.document;
    this.arrival = null;
    this.refusal = null;
    if (document === null && !this.loaded) return;
    const wasHosts = this.hostsShow !== null;
    const saved = (await this.load()).takeFromHost(document);
    this.enforce();
    if (wasHosts !== (this.hostsShow !== null)) {
      const message = wasHosts
        ? "The host has no show, so this box's own is in force"
        : "The host's show is in force. This box's own is kept for when it leaves the link";
      this.context.log({ kind: 'show', severity: 'info', message });
    }
    await saved;
  }

  /** Plays the show that should be in force, and gives it to the link. */
  private enforce(): void {
    const { loaded } = this;
    const show = this.hostsShow ?? loaded?.shelf.own ?? loaded?.shelf.offered ?? null;
    if (loaded && show !== this.inForce) {
      loaded.performance.play(show ?? emptyShow(RATES[25]));
      this.inForce = show;
      this.revision = show ? loaded.shelf.revisionOf(show) : NO_REVISION;
    }
    // A standby passes on its host's show, and never its own. Null tells clients that a host has none.
    const served = this.isFollowing ? (this.hostsShow ?? undefined) : show;
    const channel = showChannelOf(this.context.box);
    if (channel.document !== served) channel.publish(served);
  }
}

export async function start(context: ServiceContext): Promise<Service> {
  const service = new ShowService(context);
  await service.start();
  return service;
}
