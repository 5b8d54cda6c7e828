// The box's network protocols in virtual time, on a simulated network that the studio's clock drives.

import type { DatagramSocket } from '../../../src/drivers/network/datagram-socket.js';
import { type LinkConditions, SimulatedNetwork } from '../../../src/drivers/network/simulated-network.js';
import { ArtNetNode } from '../../../src/engine/artnet/node.js';
import { parseAddress } from '../../../src/engine/network/address.js';
import type { Arrival } from '../../../src/engine/network/packets.js';
import { RtpMidiEndpoint } from '../../../src/engine/rtp-midi/endpoint.js';
import type { Settings } from '../../../src/engine/settings/schema.js';
import { BOX, BOX_AT, SNAPSHOT_SLOTS } from '../../../src/engine/snapshot-layout.js';
import { type InputName, inputIndex } from '../../../src/engine/sync/inputs.js';
import type { Observation } from '../../../src/engine/sync/observation.js';
import type { TimedSender, WireMoment } from '../../../src/engine/wire/timed-sender.js';
import { SocketReader } from '../../../src/runtime/network/task-sockets.js';
import type { Studio } from '../studio/studio.js';

export const host = (number: number) => parseAddress(`10.0.0.${number}`);
export const BOX_HOST = host(1);

interface Protocol {
  readonly dueS: number;
  configure(settings: Settings): void;
  service(moment: Readonly<WireMoment>): void;
}

export class Lan {
  readonly network: SimulatedNetwork;
  readonly counters: Record<string, number> = {};
  private readonly readers: SocketReader[] = [];
  private readonly snapshot = new Float64Array(SNAPSHOT_SLOTS);

  constructor(
    readonly studio: Studio,
    conditions: Partial<LinkConditions> & { seed?: number } = {},
  ) {
    const network = new SimulatedNetwork(studio.rig.clock, conditions);
    this.network = network;
    studio.rig.tasks.push({
      get dueS() {
        return network.nextArrivalS;
      },
      service: () => {
        for (const reader of this.readers) reader.read();
      },
    });
  }

  readonly observe = (observation: Readonly<Observation>) => this.studio.rig.engine.observe(observation);

  readonly counter = (name: string) => {
    this.counters[name] ??= 0;
    return {
      add: (amount = 1) => {
        this.counters[name] += amount;
      },
    };
  };

  follows(input: InputName) {
    return () => {
      this.studio.rig.engine.writeSnapshot(this.snapshot);
      return this.snapshot[BOX_AT + BOX.input] === inputIndex(input);
    };
  }

  open(address: number, port = 0, onArrival: (arrival: Readonly<Arrival>) => void = () => {}): DatagramSocket {
    const socket = this.network.open(address, { port, broadcast: true });
    this.readers.push(new SocketReader(socket, { engineAt: (timeS) => timeS }, onArrival));
    return socket;
  }

  /** Gives a protocol its turns and the box's settings. */
  run<Running extends Protocol>(protocol: Running) {
    const { rig } = this.studio;
    let settings = rig.settings;
    protocol.configure(settings);
    rig.tasks.push({
      get dueS() {
        return protocol.dueS;
      },
      service(moment) {
        if (rig.settings !== settings) protocol.configure(rig.settings);
        settings = rig.settings;
        protocol.service(moment);
      },
    });
    return protocol;
  }

  /** The box's RTP-MIDI, on the standard ports. */
  rtpMidi(target: number | null = null, senders: TimedSender[] = []) {
    const { observe, counter } = this;
    const control = this.open(BOX_HOST, 5004, (arrival) => endpoint.receive(arrival, 'control'));
    const data = this.open(BOX_HOST, 5005, (arrival) => endpoint.receive(arrival, 'data'));
    const isFollowed = this.follows('mtc-rtp');
    const endpoint: RtpMidiEndpoint = new RtpMidiEndpoint({
      control,
      data,
      ssrc: -77,
      senders,
      observe,
      counter,
      isFollowed,
    });
    endpoint.settleIn({
      name: [...Buffer.from('Box')],
      target: target === null ? null : { address: target, port: 5004 },
    });
    return this.run(endpoint);
  }

  /** The box's Art-Net, listening on the standard port. */
  artnet(target: number | null = null, { sendsFromInput = false } = {}) {
    const { observe, counter } = this;
    const input = this.open(BOX_HOST, 6454, (arrival) => node.receive(arrival));
    const output = target === null ? null : sendsFromInput ? input : this.open(BOX_HOST);
    const node: ArtNetNode = new ArtNetNode({ input, output, observe, counter, isFollowed: this.follows('artnet') });
    const addresses = [{ address: BOX_HOST, mask: -256, mac: [2, 0, 0, 0, 0, 1] }];
    node.settleIn({ name: 'Box', target: target === null ? null : { address: target, port: 6454 }, addresses });
    return this.run(node);
  }
}
