// What the network's wire tasks have in common.
import type { DatagramSocket, SocketOptions } from '../../drivers/network/datagram-socket.js';
import { openUdpSocket } from '../../drivers/network/udp.js';
import type { Arrival } from '../../engine/network/packets.js';
import { BOX, BOX_AT } from '../../engine/snapshot-layout.js';
import { type InputName, inputIndex } from '../../engine/sync/inputs.js';
import type { PartContext } from '../part.js';
import type { WireContext } from '../wire/wire-task.js';

const PACKETS_A_READ = 16;

/** A socket that closes when the part stops. */
export async function openSocketFor(context: PartContext, options: SocketOptions): Promise<DatagramSocket> {
  const socket = await openUdpSocket(options);
  context.onStop(() => socket.close());
  return socket;
}

/** Reads a socket's packets, stamped in engine time. */
export class SocketReader {
  private readonly arrival: Arrival = {
    address: 0,
    port: 0,
    bytes: new Uint8Array(0),
    length: 0,
    truncated: false,
    atS: 0.5,
  };

  constructor(
    readonly socket: DatagramSocket,
    private readonly line: Pick<WireContext['line'], 'engineAt'>,
    private readonly onArrival: (arrival: Readonly<Arrival>) => void,
  ) {}

  /** Takes only a few, so that a flood cannot hold up a message that is due. */
  read(): void {
    const { arrival } = this;
    for (let count = 0; count < PACKETS_A_READ; count++) {
      const datagram = this.socket.receive();
      if (!datagram) return;
      arrival.address = datagram.address;
      arrival.port = datagram.port;
      arrival.bytes = datagram.bytes;
      arrival.length = datagram.length;
      arrival.truncated = datagram.truncated;
      arrival.atS = this.line.engineAt(datagram.monotonicS);
      this.onArrival(arrival);
    }
  }
}

/** Asks whether the box takes its time from this input, or freewheels from it. */
export function followsInput(context: WireContext, input: InputName): () => boolean {
  const index = inputIndex(input);
  return () => {
    const snapshot = context.snapshot();
    return snapshot[BOX_AT + BOX.input] === index && !snapshot[BOX_AT + BOX.generating];
  };
}
