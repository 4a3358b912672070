// AssemblyScript: the inner loops of acoustic scoring, in WebAssembly SIMD.
// The memory layout is set by src/acoustic/scorer.ts. Every address is 16-byte aligned.

/**
 * Log densities of one feature stream under `count` diagonal Gaussians; returns the largest.
 * Gaussians are stored four abreast: the log normaliser, then per dimension a scale and a scaled mean.
 */
function logDensities(gaussians: usize, count: i32, features: usize, width: i32, out: usize): f32 {
  let best = f32x4.splat(-1e30);
  const blockBytes = <usize>(16 + width * 32);
  // Two blocks at a time share the feature loads and hide the latency of the sums.
  for (let index = 0; index < count; index += 8) {
    let first = v128.load(gaussians);
    let second = v128.load(gaussians + blockBytes);
    let at = gaussians + 16;
    for (let dimension = 0; dimension < width; dimension++, at += 32) {
      const value = v128.load32_splat(features + dimension * 4);
      const a = f32x4.sub(f32x4.mul(value, v128.load(at)), v128.load(at, 16));
      const b = f32x4.sub(f32x4.mul(value, v128.load(at + blockBytes)), v128.load(at + blockBytes, 16));
      first = f32x4.sub(first, f32x4.mul(a, a));
      second = f32x4.sub(second, f32x4.mul(b, b));
    }
    v128.store(out + index * 4, first);
    v128.store(out + index * 4, second, 16);
    best = f32x4.pmax(best, f32x4.pmax(first, second));
    gaussians += 2 * blockBytes;
  }
  return largestLane(best);
}

function largestLane(lanes: v128): f32 {
  const low = max(f32x4.extract_lane(lanes, 0), f32x4.extract_lane(lanes, 1));
  return max(low, max(f32x4.extract_lane(lanes, 2), f32x4.extract_lane(lanes, 3)));
}

/** Natural logarithm, good to 0.005: the float's exponent plus a parabola through its mantissa. */
function logarithm(value: v128): v128 {
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(value, 23), i32x4.splat(127)));
  const mantissa = v128.or(v128.and(value, i32x4.splat(0x7fffff)), i32x4.splat(0x3f800000));
  const fraction = f32x4.sub(mantissa, f32x4.splat(1));
  const curve = f32x4.mul(fraction, f32x4.sub(f32x4.splat(1.3466), f32x4.mul(fraction, f32x4.splat(0.3466))));
  return f32x4.mul(f32x4.add(exponent, curve), f32x4.splat(<f32>Math.LN2));
}

/** Sums the Gaussians within `beam` of the best into each senone's mixture, relative to the best. */
function mix(densities: usize, count: i32, best: f32, beam: f32, weights: usize, bytes: usize, out: usize): void {
  memory.fill(out, 0, bytes);
  const floor = f32x4.splat(best - beam);
  for (let index = 0; index < count; index += 4) {
    let near = i32x4.bitmask(f32x4.ge(v128.load(densities + index * 4), floor));
    for (; near !== 0; near &= near - 1) {
      const gaussian = index + ctz(near);
      const share = f32x4.splat(Mathf.exp(load<f32>(densities + gaussian * 4) - best));
      const row = weights + <usize>gaussian * bytes;
      for (let at: usize = 0; at < bytes; at += 16) {
        v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.mul(share, v128.load(row + at))));
      }
    }
  }
}

/** Log likelihoods of the senones that share one codebook; returns the largest. */
export function scoreCodebook(
  gaussians: usize,
  count: i32,
  features: usize,
  streams: i32,
  width: i32,
  weights: usize,
  senones: i32,
  beam: f32,
  scratch: usize,
  out: usize,
): f32 {
  const bytes = <usize>senones * 4;
  const mixtures = scratch + count * 4;
  memory.fill(out, 0, bytes);
  for (let stream = 0; stream < streams; stream++) {
    const streamGaussians = gaussians + stream * count * (4 + width * 8);
    const best = logDensities(streamGaussians, count, features + stream * width * 4, width, scratch);
    mix(scratch, count, best, beam, weights + <usize>(stream * count) * bytes, bytes, mixtures);
    const offset = f32x4.splat(best);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.add(offset, logarithm(v128.load(mixtures + at)))));
    }
  }
  let largest = f32x4.splat(-1e30);
  for (let at: usize = 0; at < bytes; at += 16) largest = f32x4.pmax(largest, v128.load(out + at));
  return largestLane(largest);
}
