/** Whole-number arithmetic, for expected values that owe nothing to floating point. */

/** C(size, 0) to C(size, most). */
export function binomials(size, most) {
  const ways = [1n];
  for (let i = 0; i < most; i++) ways.push(i >= size ? 0n : (ways[i] * BigInt(size - i)) / BigInt(i + 1));
  return ways;
}

/** A fraction as a double, if it is above about 1e-40. */
export function quotient(above, below) {
  return Number((above << 200n) / below) / 2 ** 200;
}

/** α for the first size, α_kh, and α_kh − α_k α_h, from q(m) = C(N − m, n) / C(N, n). */
export function exactProbabilities(populationSize, n, first, second) {
  const [all, missFirst, missSecond, missBoth] = [0, first, second, first + second].map(
    (size) => binomials(populationSize - size, n)[n],
  );
  return {
    single: quotient(all - missFirst, all),
    joint: quotient(all - missFirst - missSecond + missBoth, all),
    covariance: quotient(missBoth * all - missFirst * missSecond, all * all),
  };
}
