// AssemblyScript: the inner loops of acoustic scoring, in WebAssembly SIMD.
// The memory layout is set by src/sphinx/scorer.ts. A cost is a negative log likelihood, in steps of LOG_STEP.

const WIDTH = 13;
const BLOCK_BYTES = 16 * (1 + WIDTH);
/** Gaussians are scored in fixed point, with this many bits below one step. */
const FRACTION_BITS = 13;
/** Keeps the totals within 16 bits. */
const FARTHEST = 1000;

function leastLane(lanes: v128): i32 {
  const low = min(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1));
  return min(low, min(i32x4.extract_lane(lanes, 2), i32x4.extract_lane(lanes, 3)));
}

/**
 * Writes the costs of one feature stream under `count` Gaussians, and returns the lowest. A cost is linear in each
 * feature and its square, so each block of four Gaussians holds their constants, then those two factors per feature.
 */
function gaussianCosts(gaussians: usize, count: i32, features: usize, out: usize): i32 {
  let least = i32x4.splat(i32.MAX_VALUE);
  for (const end = out + count * 4; out < end; out += 64, gaussians += 4 * BLOCK_BYTES) {
    let a = v128.load(gaussians);
    let b = v128.load(gaussians, BLOCK_BYTES);
    let c = v128.load(gaussians, 2 * BLOCK_BYTES);
    let d = v128.load(gaussians, 3 * BLOCK_BYTES);
    for (let dimension = 0, at = gaussians + 16; dimension < WIDTH; dimension++, at += 16) {
      const pair = v128.load32_splat(features + dimension * 4);
      a = i32x4.add(a, i32x4.dot_i16x8_s(pair, v128.load(at)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(pair, v128.load(at, BLOCK_BYTES)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(pair, v128.load(at, 2 * BLOCK_BYTES)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(pair, v128.load(at, 3 * BLOCK_BYTES)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
    least = i32x4.min_u(i32x4.min_u(least, i32x4.min_u(a, b)), i32x4.min_u(c, d));
  }
  return leastLane(least);
}

/** Adds one weighted Gaussian to the mixture of each senone. The sum is taken in the log domain, by a lookup table. */
function addToMixtures(weights: usize, cost: i32, slots: usize, mixtures: usize): void {
  const extra = i8x16.splat(<i8>cost);
  const gainByHalfGap = i8x16(7, 6, 5, 4, 3, 3, 2, 2, 2, 1, 1, 1, 1, 1, 1, 0);
  const zero = i8x16.splat(0);
  for (let at: usize = 0; at < slots; at += 16) {
    const sum = v128.load(mixtures + at);
    const term = i8x16.add_sat_u(v128.load(weights + at), extra);
    const least = i8x16.min_u(sum, term);
    const halfGap = i8x16.avgr_u(i8x16.sub(i8x16.max_u(sum, term), least), zero);
    v128.store(mixtures + at, i8x16.sub_sat_u(least, i8x16.swizzle(gainByHalfGap, halfGap)));
  }
}

/** Mixes the Gaussians that cost at most `beam` more than the least. The others add too little to matter. */
function mix(costs: usize, count: i32, least: i32, beam: i32, weights: usize, slots: usize, out: usize): void {
  for (let at: usize = 0; at < slots; at += 16) v128.store(out + at, i8x16.splat(-1));
  const limit = i32x4.splat((beam << FRACTION_BITS) + least);
  for (let index = 0; index < count; index += 16) {
    const at = costs + index * 4;
    const low = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(at), limit), i32x4.lt_s(v128.load(at, 16), limit));
    const high = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(at, 32), limit), i32x4.lt_s(v128.load(at, 48), limit));
    for (let near = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)); near !== 0; near &= near - 1) {
      const gaussian = index + ctz(near);
      const cost = (load<i32>(costs + gaussian * 4) - least) >> FRACTION_BITS;
      if (cost >= 0) addToMixtures(weights + <usize>gaussian * slots, cost, slots, out);
    }
  }
}

/**
 * Adds the cost of one feature stream to the total of every senone, counted from the stream's best Gaussian,
 * whose own cost is returned. `sizes` holds the number of senone slots of each codebook.
 */
export function addStream(
  gaussians: usize,
  weights: usize,
  features: usize,
  sizes: usize,
  codebooks: i32,
  count: i32,
  beam: i32,
  scratch: usize,
  totals: usize,
): i32 {
  const leasts = scratch + codebooks * count * 4;
  const mixtures = leasts + codebooks * 16;
  let best = i32.MAX_VALUE;
  for (let book = 0; book < codebooks; book++) {
    const least = gaussianCosts(
      gaussians + (book * count * BLOCK_BYTES) / 4,
      count,
      features,
      scratch + book * count * 4,
    );
    store<i32>(leasts + book * 4, least);
    best = min(best, least);
  }
  for (let book = 0; book < codebooks; book++) {
    const slots = load<u32>(sizes + book * 4);
    const least = load<i32>(leasts + book * 4);
    mix(scratch + book * count * 4, count, least, beam, weights, slots, mixtures);
    const offset = i16x8.splat(<i16>min(FARTHEST, (least - best) >> FRACTION_BITS));
    for (let at: usize = 0; at < slots; at += 8, totals += 16) {
      v128.store(totals, i16x8.add(v128.load(totals), i16x8.add(offset, v128.load8x8_u(mixtures + at))));
    }
    weights += slots * count;
  }
  return best >> FRACTION_BITS;
}

/** Writes each codebook's least total to `out`, and returns the least of all. */
export function leastTotals(totals: usize, sizes: usize, codebooks: i32, out: usize): i32 {
  let best = i32.MAX_VALUE;
  for (let book = 0; book < codebooks; book++) {
    let lanes = i16x8.splat(i16.MAX_VALUE);
    for (const end = totals + 2 * load<u32>(sizes + book * 4); totals < end; totals += 16) {
      lanes = i16x8.min_s(lanes, v128.load(totals));
    }
    const least = leastLane(i32x4.min_s(i32x4.extend_low_i16x8_s(lanes), i32x4.extend_high_i16x8_s(lanes)));
    store<i32>(out + book * 4, least);
    best = min(best, least);
  }
  return best;
}

/** Writes each senone's score gap, its cost above the best senone's, as one byte, in senone order. */
export function gatherScoreGaps(
  totals: usize,
  best: i32,
  slots: i32,
  slotOfSenone: usize,
  senones: i32,
  out: usize,
): void {
  const floor = i16x8.splat(<i16>best);
  for (let slot = 0; slot < slots; slot += 16) {
    const at = totals + slot * 2;
    v128.store(
      totals + slot,
      i8x16.narrow_i16x8_u(i16x8.sub(v128.load(at), floor), i16x8.sub(v128.load(at, 16), floor)),
    );
  }
  for (let senone = 0; senone < senones; senone++) {
    store<u8>(out + senone, load<u8>(totals + load<u16>(slotOfSenone + senone * 2)));
  }
}
