// A plug-in of the main thread. List each in services.ts; docs/runtime.md has the rules.
import type { Command } from '../../engine/commands.js';
import type { Box } from '../../ui/box.js';
import type { Part, PartContext } from '../part.js';

/** To and from the wire task of one name. Messages are copied as by `structuredClone`. */
export interface TaskChannel {
  /** Sends an event, which is lost if the task is not running. */
  send(message: unknown): void;
  /** Sends state. The last under each key is sent again whenever the task or its thread starts anew. */
  keep(key: string, message: unknown): void;
  /** Resolves once the task has handled what was sent, or its thread has ended. */
  delivered(): Promise<void>;
  /** Listens until the service stops. */
  onMessage(listener: (message: unknown) => void): void;
}

export interface ServiceContext extends PartContext {
  readonly box: Box;
  /** Where the box keeps its files. */
  readonly dataDir: string;
  task(name: string): TaskChannel;
}

/** Whatever else it has, other services reach through `box.service(name)`. */
export interface Service {
  /** Plain JSON, which the box's status carries in `services` under its name. It is called often. */
  status?(): unknown;
  /** What the operator should know now, in plain words, for the box's `warnings`. It is called often. */
  warnings?(): readonly string[];
  /** Each command that the box takes, such as `arm`. */
  command?(command: Command): void;
}

export interface ServiceDefinition extends Part {
  /** Imports the service, which happens only once it is wanted. */
  load(): Promise<{ start(context: ServiceContext): Service | Promise<Service> }>;
}
