// The link on the main thread: keys, addresses, membership and the show. Time does not pass through here.
import { systemClock } from '../../drivers/clock/system-clock.js';
import { DeviceError } from '../../drivers/device-error.js';
import { resolvePlace } from '../../drivers/network/resolve.js';
import { messageOf } from '../../engine/errors.js';
import { REPORT_SLOTS, readReport, type StationReport } from '../../engine/link/report.js';
import type { LinkRole } from '../../engine/link/station.js';
import type { LinkStatus, RosterEntry, RosterKeeper } from '../../engine/link/status.js';
import { formatPlace, isLoopback, type Place } from '../../engine/network/address.js';
import { joinAddresses } from '../../engine/settings/groups/link.js';
import type { Service, ServiceContext } from '../services/service.js';
import { allocateLatest, Latest } from '../shared/latest.js';
import type { ClientSide, ClientStatus } from './client-side.js';
import type { HostSide } from './host-side.js';
import { nameOrHostname, VERSION } from './identity.js';
import { keysOf, type LinkKeys, tagOfName } from './keys.js';
import { listenAddress } from './listen-address.js';
import { planMark, TIME_TASK, type TimePlan } from './plan.js';
import { showChannelOf } from './show-channel.js';
import { startHost } from './start-host.js';

const TEND_MS = 100;
const AS_HOST: ClientStatus = { state: 'hosting', host: null, clients: 0, standbys: 0, warnings: [] };

export class LinkService implements Service, RosterKeeper {
  private readonly role: LinkRole;
  private readonly name: string;
  private readonly reportMemory = allocateLatest(REPORT_SLOTS);
  private readonly report = new Latest(this.reportMemory);
  private hostSide: HostSide | null = null;
  private clientSide: ClientSide | null = null;
  private hosts: readonly Place[] = [];
  private latest: LinkStatus | null = null;

  constructor(
    private readonly context: ServiceContext,
    private readonly keys: LinkKeys,
    private readonly listen: Place | null,
    private readonly broker: Place | null,
  ) {
    this.role = context.settings['link.role'] as LinkRole;
    this.name = nameOrHostname(context.settings['link.name']);
  }

  status(): LinkStatus {
    return this.latest ?? this.tend();
  }

  warnings(): readonly string[] {
    return this.status().warnings;
  }

  /** Empty on a client. */
  roster(): RosterEntry[] {
    return this.hostSide?.roster.entries() ?? [];
  }

  async start(): Promise<void> {
    const { context, keys, name, listen, broker } = this;
    // First, and never taken back, so that time runs on whatever becomes of the rest.
    this.sendPlan();
    context.onStop(context.box.settings.onChange(() => this.sendPlan()));
    if (this.role !== 'host') await this.startClient();
    if (listen) this.hostSide = await startHost(context, { keys, name, listen, broker });
    const timer = setInterval(() => {
      try {
        this.tend();
      } catch (error) {
        context.fail(error);
      }
    }, TEND_MS);
    context.onStop(() => clearInterval(timer));
    context.reportDevice({ name: `Link ${this.role}`, state: 'ok', problem: null });
  }

  private async startClient(): Promise<void> {
    const { context, name, listen } = this;
    const addresses = joinAddresses(context.settings['link.join']);
    if (listen && isLoopback(listen.address) && addresses.length === 0) {
      throw new DeviceError('Link', 'a standby on loopback cannot look for its host', 'Set link.join.');
    }
    const { ClientSide } = await import('./client-side.js');
    const dropped = context.counter('linkMessagesDropped');
    const role = listen ? 'standby' : 'client';
    const side = new ClientSide(
      this.keys,
      addresses,
      { name, role, version: VERSION, listen: listen ?? undefined },
      {
        onDrop: () => dropped.add(),
        onShow: (document) => this.takeShow(document),
        onHosts: (hosts) => {
          this.hosts = hosts;
          this.sendPlan();
        },
      },
    );
    context.onStop(() => side.stop());
    await side.start();
    this.clientSide = side;
  }

  private takeShow(document: unknown): void {
    try {
      showChannelOf(this.context.box).receive(document);
    } catch (error) {
      this.context.log({
        kind: 'link',
        severity: 'error',
        message: `The host's show was refused: ${messageOf(error)}`,
      });
    }
  }

  private sendPlan(): void {
    const { context } = this;
    const { current } = context.box.settings;
    const suppliers = current['link.suppliers'].split(/[,;]/).filter((name) => name.trim());
    const plan: TimePlan = {
      madeFor: planMark(context.settings),
      key: this.keys.time,
      hosts: this.hosts,
      broker: this.broker,
      supplyAs: current['link.supply'] ? tagOfName(this.name) : 0,
      suppliers: suppliers.map(tagOfName),
      report: this.reportMemory,
    };
    context.task(TIME_TASK).keep('plan', plan);
  }

  private tend(): LinkStatus {
    const { role, name, listen, hostSide } = this;
    const nowS = systemClock.nowS();
    this.report.refresh();
    const report = readReport(this.report.slots);
    hostSide?.tend(report.session, nowS);
    const joined = this.clientSide?.tend(report, nowS) ?? AS_HOST;
    const isHosting = hostSide !== null && joined.state !== 'following';
    const status: LinkStatus = {
      role,
      name,
      ...joined,
      ...(isHosting && {
        state: 'hosting',
        clients: hostSide.roster.count,
        standbys: hostSide.roster.standbyAddresses().length,
      }),
      address: listen && formatPlace(listen),
      supplier: this.nameOf(report.supplier),
      warnings: [...joined.warnings, ...this.hostWarnings(report)],
    };
    this.logChanges(status);
    this.latest = status;
    return status;
  }

  private hostWarnings(report: StationReport): string[] {
    const [supplier, rival, forbidden] = [report.supplier, report.rivalSupplier, report.forbiddenSupplier].map((tag) =>
      this.nameOf(tag),
    );
    return [
      this.hostSide?.bus?.problem,
      this.hostSide?.showProblem,
      supplier && rival && `Two clients supply timecode: ${supplier} is taken, and ${rival} is ignored`,
      forbidden && `Timecode from ${forbidden} is ignored, as that name is not in link.suppliers`,
    ].filter((warning) => typeof warning === 'string');
  }

  private nameOf(tag: number): string | null {
    return tag === 0 ? null : (this.hostSide?.roster.nameOf(tag) ?? 'a client');
  }

  private logChanges({ state, host, warnings }: LinkStatus): void {
    const { context, latest } = this;
    for (const message of warnings) {
      if (!latest?.warnings.includes(message)) context.log({ kind: 'link', severity: 'warning', message });
    }
    if (state === 'following' && (latest?.state !== state || latest.host?.address !== host?.address)) {
      context.log({ kind: 'link', severity: 'info', message: `Joined the link at ${host?.address}` });
    } else if (state === 'hosting' && latest?.state === 'following') {
      context.log({ kind: 'link', severity: 'warning', message: 'This standby has taken over the link' });
    }
  }
}

export async function start(context: ServiceContext): Promise<Service> {
  const { settings } = context;
  if (settings['link.token'] === '') {
    throw new DeviceError('Link', 'link.token is not set', 'Give the host and each of its clients the same secret.');
  }
  const listen = settings['link.role'] === 'client' ? null : await listenAddress(settings);
  const broker = listen && settings['link.broker'] !== 'off' ? await resolvePlace(settings['link.broker']) : null;
  const service = new LinkService(context, await keysOf(settings['link.token']), listen, broker);
  await service.start();
  return service;
}
