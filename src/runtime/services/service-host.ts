import type { Command } from '../../engine/commands.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { PartContext } from '../part.js';
import { type PartHost, PartKeeper } from '../part-keeper.js';
import type { Service, ServiceContext, ServiceDefinition } from './service.js';

/** Loads, starts and stops the main thread's services as the settings ask, each apart from the others. */
export class ServiceHost {
  private readonly keepers: readonly PartKeeper<Service>[];

  constructor(
    definitions: readonly ServiceDefinition[],
    host: PartHost,
    contextOf: (context: PartContext) => ServiceContext,
  ) {
    this.keepers = definitions.map(
      (definition) =>
        new PartKeeper(definition, host, async (context) => (await definition.load()).start(contextOf(context))),
    );
  }

  /** Null stops them all. Resolves once each has started, failed or stopped. */
  async configure(settings: Settings | null): Promise<void> {
    for (const keeper of this.keepers) keeper.configure(settings);
    await Promise.all(this.keepers.map((keeper) => keeper.changing));
  }

  command(command: Command): void {
    this.askEach((service) => service.command?.(command));
  }

  retryFailed(): void {
    for (const keeper of this.keepers) keeper.retryIfDue();
  }

  find(name: string): Service | null {
    return this.keepers.find((keeper) => keeper.part.name === name)?.running ?? null;
  }

  statuses(): Record<string, unknown> {
    const statuses: Record<string, unknown> = {};
    this.askEach((service, name) => {
      if (service.status) statuses[name] = service.status();
    });
    return statuses;
  }

  warnings(): string[] {
    const warnings: string[] = [];
    this.askEach((service) => warnings.push(...(service.warnings?.() ?? [])));
    return warnings;
  }

  /** A service that throws is stopped, and the others are still asked. */
  private askEach(ask: (service: Service, name: string) => void): void {
    for (const keeper of this.keepers) {
      try {
        if (keeper.running) ask(keeper.running, keeper.part.name);
      } catch (error) {
        keeper.fail(error);
      }
    }
  }
}
