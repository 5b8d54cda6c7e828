// `timekeeper/link`: a client of a box's link, for programs. It needs Node.
export { joinLink, type LinkClient, type LinkOptions, type LinkPosition } from './runtime/link/program-client.js';
