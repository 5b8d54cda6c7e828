/** A way onto an MQTT broker, embedded or outside. It has subscribed to what it needs. */
export interface Bus {
  /** At most once. What is lost is made good by the next heartbeat. */
  publish(topic: string, payload: Buffer): void;
  close(): Promise<void>;
}

export type BusListener = (topic: string, payload: Buffer) => void;

export interface HostBus extends Bus {
  /** Call it often. It keeps the host connected, and subscribed to `topic`. */
  tend(topic: string, nowS: number): void;
  readonly problem: string | null;
}
