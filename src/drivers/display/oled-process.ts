// The entry of the OLED's process. Its argument is the number of the I2C bus.
import { createRequire } from 'node:module';
import { serveOled } from './oled-server.js';

serveOled(() => createRequire(import.meta.url)('i2c-bus').openSync(Number(process.argv[2])));
