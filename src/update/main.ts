// `timekeeper-update`, which the image has beside `timekeeper`. The build uses it too.
import { createPublicKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { InputError, messageOf } from '../engine/errors.js';
import { packBundle } from './bundle.js';
import { type Disk, openDisk, type Slot } from './disk.js';
import { askStatus, proveHealthy, workingDevices } from './health.js';
import { ensurePrivateKey, readKey } from './keys.js';
import { defaultSlot } from './selector.js';
import { confirm, install, notesOf, prepareTrial, sealOf, spareSlot } from './slots.js';
import { hasDataPartition, lockDisk, ownDisk, restartIntoSpare, runningSlot } from './this-box.js';

const PUBLIC_KEY_PATH = '/etc/timekeeper/update-key.pub';
const TRIAL = { consoleFile: '/run/timekeeper-console', steadyS: 30, limitS: 120 };
const DATA_ROLE = 'data-partition';

const say = (line: string): void => void process.stdout.write(`${line}\n`);

async function takeDisk(path: string): Promise<Disk> {
  await lockDisk(path);
  return openDisk(path, 'write');
}

function showStatus({ disk: path }: { disk?: string }): void {
  const disk = openDisk(path ?? ownDisk(), 'read');
  const [usual, running] = [defaultSlot(disk), path ? null : runningSlot()];
  for (const slot of ['a', 'b'] as const) {
    const { failure } = notesOf(disk, slot);
    const facts = [
      sealOf(disk, slot)?.release ?? 'empty or half written',
      slot === usual && 'default',
      slot === running && (slot === usual ? 'running' : 'running on trial'),
      slot !== usual && failure && `failed its trial: ${failure}`,
    ];
    say(`slot ${slot}: ${facts.filter(Boolean).join(', ')}`);
  }
}

async function installFile(file: string, flags: { disk?: string; slot?: Slot; key: string }): Promise<void> {
  if (Boolean(flags.disk) !== Boolean(flags.slot)) throw new InputError('--disk and --slot go together');
  const disk = await takeDisk(flags.disk ?? ownDisk());
  const slot = flags.slot ?? spareSlot(disk, runningSlot());
  const { release } = install(disk, slot, openDisk(file, 'read'), readKey(flags.key, 'public'));
  say(`${release} is in slot ${slot}.${flags.disk ? '' : ' "timekeeper-update try" restarts into it.'}`);
}

async function trySpare(): Promise<void> {
  const working = await askStatus(TRIAL.consoleFile).then(workingDevices, (): string[] => []);
  if (hasDataPartition()) working.push(DATA_ROLE);
  say(`Restarting into ${prepareTrial(await takeDisk(ownDisk()), runningSlot(), working).release}.`);
  restartIntoSpare();
}

async function proveBox(working: readonly string[]): Promise<void> {
  if (working.includes(DATA_ROLE) && !hasDataPartition()) throw new Error('the data partition is not mounted');
  await proveHealthy(
    working.filter((role) => role !== DATA_ROLE),
    TRIAL,
  );
}

async function confirmTrial(): Promise<void> {
  const seal = await confirm(await takeDisk(ownDisk()), runningSlot(), proveBox);
  say(`${seal.release} works, and is now the default.`);
}

function tellTrial(): void {
  process.exitCode = defaultSlot(openDisk(ownDisk(), 'read')) === runningSlot() ? 1 : 0;
}

function printPublicKey(path: string): void {
  if (ensurePrivateKey(path)) process.stderr.write(`Made the update key ${path}. Keep it: updates need it.\n`);
  process.stdout.write(createPublicKey(readKey(path, 'private')).export({ type: 'spki', format: 'pem' }));
}

function pack(path: string, flags: Record<'privateKey' | 'root' | 'bootA' | 'bootB', string>): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const release = `${version} of ${new Date().toISOString().slice(0, 16)}Z`;
  const files = { root: flags.root, 'boot-a': flags.bootA, 'boot-b': flags.bootB };
  return packBundle(path, { release, files }, readKey(flags.privateKey, 'private'));
}

const program = new Command('timekeeper-update').description("Updates the box's system.").exitOverride();
const command = (usage: string, description: string): Command => program.command(usage).description(description);
const diskOption = new Option('--disk <PATH>', "another box's disk, or an image file");

command('status', 'Shows what each slot holds.').addOption(diskOption).action(showStatus);
command('install <FILE>', 'Checks a signed update and writes it to the spare slot. Timecode goes on.')
  .addOption(diskOption)
  .addOption(new Option('--slot <SLOT>', 'with --disk: the slot to write').choices(['a', 'b']))
  .option('--key <FILE>', 'the public key', PUBLIC_KEY_PATH)
  .action(installFile);
command('try', 'Restarts into the spare slot, newer or older, which is kept if it works.').action(trySpare);
command('on-trial', 'Exits 0 if the running slot has not been kept yet.').action(tellTrial);
command('confirm', 'Keeps the running slot once the firmware has proved itself. The box runs this.').action(
  confirmTrial,
);
command('key <FILE>', 'Prints the public half of a private key, which is made if there is none.').action(
  printPublicKey,
);
command('pack <FILE>', 'Makes a signed update.')
  .requiredOption('--private-key <FILE>', 'the key that signs it')
  .requiredOption('--root <FILE>', 'the root file system')
  .requiredOption('--boot-a <FILE>', "slot a's boot partition")
  .requiredOption('--boot-b <FILE>', "slot b's boot partition")
  .action(pack);

await program.parseAsync().catch((error) => {
  const isUsage = error instanceof CommanderError;
  if (!isUsage) process.stderr.write(`error: ${messageOf(error)}\n`);
  process.exitCode = isUsage ? 2 * Math.sign(error.exitCode) : error instanceof InputError ? 2 : 1;
});
