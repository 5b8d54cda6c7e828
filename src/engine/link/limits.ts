// The link's ports, sizes and times. docs/link.md describes the protocol.

export const LINK_PORT = 8013;
export const DISCOVERY_PORT = 8014;
/** Of an outside broker. */
export const MQTT_PORT = 1883;

export const MAX_CLIENTS = 1000;
/** With more than this, a host has its clients ask less often. */
export const CROWD = 150;
/** Hosts and standbys that one client talks to. */
export const MAX_HOSTS = 8;
export const MAX_NAME_LENGTH = 60;

export const LINK_TIMES = {
  /** Between a client's questions; and the same while they go unanswered, or its clock is unsettled. */
  askS: 0.1,
  retryS: 0.03,
  crowdedAskS: 0.2,
  /** A host unheard for this long gives way to a standby. The engine would call it a dropout at 0.5 s. */
  takeOverS: 0.35,
  /** After this the client starts again with a greeting, and backs off up to `maxGreetS`. */
  forgetS: 1,
  maxGreetS: 1,
  /** A packet must echo a stamp of its receiver that is no older than this, which a recording cannot. */
  freshS: 2,
  /** Longer than `freshS`, so that a host remembers a client's sequence for as long as its packets are fresh. */
  expireS: 3,
  /** How long a host must be gone before a client turns to another that is not its standby. */
  rivalS: 5,
  /** How long a supplier keeps the host's input without a word. */
  supplyS: 0.5,
  heartbeatS: 5,
} as const;
