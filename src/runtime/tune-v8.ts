import { setFlagsFromString } from 'node:v8';

/** Suits the whole process to real-time threads. Call it late: with other flags V8 refuses Node's precompiled code. */
export function tuneV8(): void {
  // A real-time thread must not wait for helper threads of normal priority.
  setFlagsFromString('--no-parallel-scavenge');
  // The main thread's young generation would otherwise grow to 32 MiB under a stream of requests.
  setFlagsFromString('--semi-space-growth-factor=1');
  // Code allocates its numbers until it is optimised, and what runs once a frame would wait minutes for that.
  const countsCalls = Number.parseInt(process.versions.v8, 10) >= 12;
  setFlagsFromString(countsCalls ? '--invocation-count-for-turbofan=300' : '--interrupt-budget=12000');
}
