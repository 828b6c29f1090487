/** For each item on the left, the index of its partner on the right. */
export type Pairs = (number | undefined)[];

/**
 * As many pairs that `fits` as there can be. An item's own position is tried first, then those with the same `keys`,
 * so that long lists need not compare everything with everything.
 */
export function pairUp(
  lefts: number,
  rights: number,
  fits: (left: number, right: number) => boolean,
  keys?: [string[], string[]],
): Pairs {
  const pairs: Pairs = Array.from({ length: lefts }, () => undefined);
  const holders = new Map<number, number>();
  const join = (left: number, right: number): true => {
    pairs[left] = right;
    holders.set(right, left);
    return true;
  };
  const byKey = new Map<string, number[]>();
  for (const [right, key] of (keys?.[1] ?? []).entries()) (byKey.get(key) ?? byKey.set(key, []).get(key))?.push(right);
  for (let left = 0; left < lefts; left += 1) {
    const likely = [...(byKey.get(keys?.[0][left] ?? '') ?? []), ...(left < rights ? [left] : [])];
    const right = likely.find((candidate) => !holders.has(candidate) && fits(left, candidate));
    if (right !== undefined) join(left, right);
  }
  // An item that fits several may have taken the only partner of another, so a holder is asked to move.
  const place = (left: number, asked: Set<number>): boolean => {
    for (let right = 0; right < rights; right += 1)
      if (!holders.has(right) && fits(left, right)) return join(left, right);
    for (const [right, holder] of holders) {
      if (asked.has(right) || !fits(left, right)) continue;
      asked.add(right);
      if (place(holder, asked)) return join(left, right);
    }
    return false;
  };
  for (let left = 0; left < lefts && holders.size < rights; left += 1)
    if (pairs[left] === undefined) place(left, new Set());
  return pairs;
}

export function unpaired(pairs: Pairs, rights: number): number[] {
  const taken = new Set(pairs);
  return Array.from({ length: rights }, (_, right) => right).filter((right) => !taken.has(right));
}

/** Pairs what is left over, the most alike first, as long as they score at least `least`. */
export function pairRest(
  pairs: Pairs,
  candidates: number[],
  score: (left: number, right: number) => number,
  least: number,
): Pairs {
  const result = [...pairs];
  const free = new Set(candidates);
  const options = pairs.flatMap((partner, left) =>
    partner === undefined ? candidates.map((right) => ({ left, right, score: score(left, right) })) : [],
  );
  for (const option of options.filter((each) => each.score >= least).sort((a, b) => b.score - a.score)) {
    if (result[option.left] === undefined && free.delete(option.right)) result[option.left] = option.right;
  }
  return result;
}

export function keepsOrder(pairs: Pairs): boolean {
  const order = pairs.filter((right) => right !== undefined);
  return order.every((right, index) => index === 0 || right > (order[index - 1] ?? 0));
}
