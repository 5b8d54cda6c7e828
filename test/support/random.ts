/** Seeded choices, for simulations that must repeat exactly. */
export function seededRandom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) ^ 0x6d2b79f5 || 1;
  const uniform = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < 16; i++) uniform();
  return {
    uniform,
    between: (low: number, high: number) => low + (high - low) * uniform(),
    chance: (share: number) => uniform() < share,
    pick: <Item>(items: readonly Item[]) => items[Math.floor(uniform() * items.length)],
  };
}

export type Random = ReturnType<typeof seededRandom>;
