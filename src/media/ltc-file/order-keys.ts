// Apart from order.ts, so that the API can describe an order without loading the generator.
export const ORDER_KEYS = [
  ...(['start', 'rate', 'duration', 'preroll', 'highRate', 'userBits', 'text', 'date'] as const),
  ...(['sampleRate', 'bits', 'channels', 'ltcChannel', 'level', 'name', 'folder'] as const),
];
