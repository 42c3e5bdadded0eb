/** At most `limit` items, evenly spaced, with the first and the last among them. */
export function thin<Item>(items: readonly Item[], limit: number): Item[] {
  if (items.length <= limit) return [...items];
  const step = (items.length - 1) / Math.max(1, limit - 1);
  return Array.from({ length: limit }, (_, index) => items[Math.round(index * step)]);
}
