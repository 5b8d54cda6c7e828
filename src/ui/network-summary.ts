// The network's state in words, for the panel and the console alike.
import { ARTNET_COUNTS } from '../engine/artnet/counts.js';
import { tallyKey } from '../engine/network/tallies.js';
import { OSC_CONTROL_COUNTS, OSC_OUTPUT_COUNTS } from '../engine/osc/counts.js';
import { RTP_MIDI_COUNTS } from '../engine/rtp-midi/counts.js';
import type { BoxStatus } from './box.js';
import type { NetworkServices, RtpMidiPeerStatus, SendersStatus } from './network-status.js';
import type { Tone } from './panel/page.js';
import { figure, signedFigure } from './wording.js';

/** One protocol that is turned on. */
export interface NetworkSummary {
  readonly title: string;
  readonly state: string;
  readonly tone: Tone;
  readonly problem: string | null;
  /** Pairs of a label and a value. */
  readonly facts: readonly (readonly [string, string])[];
  readonly counts: readonly (readonly [string, number])[];
  readonly peers?: readonly RtpMidiPeerStatus[];
}

type Services = Required<NetworkServices>;
type Particulars = Omit<NetworkSummary, 'title' | 'counts'>;

interface Protocol<Name extends keyof Services> {
  readonly title: string;
  /** The prefix of its counters, and their titles. */
  readonly counts?: readonly [string, Readonly<Record<string, string>>];
  describe(status: Services[Name]): Particulars;
}

function factsOf(facts: Readonly<Record<string, string | null | undefined>>): NetworkSummary['facts'] {
  return Object.entries(facts).flatMap(([label, value]) => (value ? [[label, value] as const] : []));
}

function stateOf({ sender, secondSender }: SendersStatus, otherwise: string): Omit<Particulars, 'facts'> {
  if (!secondSender) return { state: sender ? 'receiving' : otherwise, tone: sender ? 'good' : 'plain', problem: null };
  return { state: 'two senders', tone: 'caution', problem: `${sender} is read, and ${secondSender} is ignored.` };
}

const HELD_BACK = 'Nothing is sent while it would reach the sender that the box follows.';

const CLOCK_STATES = {
  synchronised: { state: 'in sync', tone: 'good', problem: null },
  unsynchronised: { state: 'not in sync', tone: 'bad', problem: 'The time of day may be wrong.' },
  unknown: { state: 'unknown', tone: 'caution', problem: 'Neither chrony nor linuxptp answers.' },
} as const;

const PROTOCOLS: { readonly [Name in keyof Services]: Protocol<Name> } = {
  artnet: {
    title: 'Art-Net',
    counts: ['artnet', ARTNET_COUNTS],
    describe: (status) => ({
      ...stateOf(status, status.listeningOn ? 'listening' : 'on'),
      ...(status.heldBack && !status.secondSender && { problem: HELD_BACK }),
      facts: factsOf({ From: status.sender, To: status.sendingTo, On: status.listeningOn }),
    }),
  },
  rtpmidi: {
    title: 'RTP-MIDI',
    counts: ['rtpmidi', RTP_MIDI_COUNTS],
    describe: (status) => ({
      ...stateOf(status, status.peers.some(({ state }) => state === 'connected') ? 'connected' : 'no peers'),
      facts: factsOf({ From: status.sender, On: status.listeningOn, Name: status.name }),
      peers: status.peers,
    }),
  },
  osc: {
    title: 'OSC out',
    counts: ['osc', OSC_OUTPUT_COUNTS],
    describe: ({ sendingTo }) => ({
      state: sendingTo ? 'on' : 'no address',
      tone: sendingTo ? 'plain' : 'caution',
      problem: null,
      facts: factsOf({ To: sendingTo }),
    }),
  },
  'osc-control': {
    title: 'OSC control',
    counts: ['osc', OSC_CONTROL_COUNTS],
    describe: ({ listeningOn, last }) => ({
      state: 'listening',
      tone: 'plain',
      problem: last?.refusal ?? null,
      facts: factsOf({ On: listeningOn, Last: last?.address, From: last?.from }),
    }),
  },
  'clock-sync': {
    title: 'System clock',
    describe: ({ state, daemon, reference, offsetUs }) => ({
      ...CLOCK_STATES[state],
      facts: factsOf({
        'Kept by': daemon,
        From: reference,
        Offset: offsetUs === null ? null : signedFigure(offsetUs, 'µs'),
      }),
    }),
  },
};

function summaryOf<Name extends keyof Services>(name: Name, status: BoxStatus): NetworkSummary[] {
  const protocol: Protocol<Name> = PROTOCOLS[name];
  const { title, counts: [prefix, titles] = ['', {}] } = protocol;
  const service = status.services?.[name] as Services[Name] | undefined;
  const fault = status.devices.find(({ role, state }) => role === name && state === 'missing');
  if (fault) return [{ title, state: 'failed', tone: 'bad', problem: fault.problem, facts: [], counts: [] }];
  const counts = Object.entries(titles).map(
    ([key, label]) => [label, status.counters[tallyKey(prefix, key)] ?? 0] as const,
  );
  return service ? [{ title, counts, ...protocol.describe(service) }] : [];
}

export function summariseNetwork(status: BoxStatus): NetworkSummary[] {
  return (Object.keys(PROTOCOLS) as (keyof Services)[]).flatMap((name) => summaryOf(name, status));
}

export function roundTripTitle({ roundTripMs }: RtpMidiPeerStatus): string {
  return figure(roundTripMs, 'ms', 1);
}
