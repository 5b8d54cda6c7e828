// Drives the npm package rtpmidi as a peer. Prints each time that its MTC reader finds; with `invite`, it sends MTC.
const [packagePath, invite] = process.argv.slice(2);
const { Session, MTC } = require(packagePath);

const session = new Session(5004, 'Outsider', 'Outsider', 0, false);
const reader = new MTC();
reader.setSource(session);
reader.on('change', () => console.log(reader.getSMTPEString()));

function play(stream) {
  const startMs = performance.now();
  let quarter = 0;
  setInterval(() => {
    const commands = [];
    for (; quarter * 10 <= performance.now() - startMs; quarter++) {
      const [frame, piece] = [2 * (quarter >> 3), quarter & 7];
      const byte = [frame % 25, Math.floor(frame / 25) % 60, Math.floor(frame / 1500), 0x20 | 7][piece >> 1];
      const data = Buffer.from([0xf1, (piece << 4) | (piece & 1 ? byte >> 4 : byte & 15)]);
      commands.push({ deltaTime: commands.length > 0 ? 100 : 0, data });
    }
    if (commands.length > 0) stream.sendMessage({ timestamp: session.now(), commands });
  }, 2);
}

if (invite) {
  session.on('ready', () => session.connect({ address: invite, port: 5004 }));
  session.on('streamAdded', ({ stream }) => play(stream));
}
session.start();
