// AssemblyScript: weighted prediction error (WPE) for one frequency bin, in WebAssembly SIMD.
// The memory layout is set by src/asr/dereverberate.ts. A series is `stride` bytes of real parts, then as many of
// imaginary parts, with zeros before each for the taps to reach into. Its length is a multiple of 4.

/** The floor for a frame's power, as a share of the mean power. */
const LEAST_POWER: f32 = 1e-3;
/** Diagonal loading, as a share of the mean diagonal. It keeps the filter small when there are few frames. */
const LOADING: f64 = 1e-3;

function total(lanes: v128): f32 {
  const low = f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1);
  return low + f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3);
}

function powerAt(at: usize, stride: usize): v128 {
  const re = v128.load(at);
  const im = v128.load(at + stride);
  return f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
}

/** Stores the sum of one series times the conjugate of another, as two doubles. */
function correlate(one: usize, other: usize, bytes: usize, stride: usize, out: usize): void {
  let re = f32x4.splat(0);
  let im = f32x4.splat(0);
  for (const end = one + bytes; one < end; one += 16, other += 16) {
    const a = v128.load(one);
    const b = v128.load(one + stride);
    const c = v128.load(other);
    const d = v128.load(other + stride);
    re = f32x4.add(re, f32x4.add(f32x4.mul(a, c), f32x4.mul(b, d)));
    im = f32x4.add(im, f32x4.sub(f32x4.mul(b, c), f32x4.mul(a, d)));
  }
  store<f64>(out, total(re));
  store<f64>(out, total(im), 8);
}

/** Gaussian elimination of a Hermitian system, given by its upper half. The last column becomes the solution. */
function solve(system: usize, taps: usize): void {
  const width: usize = 16 * (taps + 1);
  for (let pivot: usize = 0; pivot < taps; pivot++) {
    const own = system + pivot * width;
    for (let row = pivot + 1; row < taps; row++) {
      const re = load<f64>(own + 16 * row) / load<f64>(own + 16 * pivot);
      const im = -load<f64>(own + 16 * row, 8) / load<f64>(own + 16 * pivot);
      for (let at: usize = 16 * row; at < width; at += 16) subtractProduct(system + row * width + at, re, im, own + at);
    }
  }
  for (let row = taps; row-- > 0; ) {
    const own = system + row * width;
    const result = own + 16 * taps;
    for (let column = row + 1; column < taps; column++) {
      const factor = own + 16 * column;
      subtractProduct(result, load<f64>(factor), load<f64>(factor, 8), system + column * width + 16 * taps);
    }
    v128.store(result, f64x2.div(v128.load(result), v128.load64_splat(own + 16 * row)));
  }
}

function subtractProduct(target: usize, re: f64, im: f64, other: usize): void {
  store<f64>(target, load<f64>(target) - re * load<f64>(other) + im * load<f64>(other, 8));
  store<f64>(target, load<f64>(target, 8) - re * load<f64>(other, 8) - im * load<f64>(other), 8);
}

/**
 * One WPE iteration: subtracts from `heard` what the frames at least `delay` earlier predict. `cleaned` holds the
 * previous estimate and receives the new one. `scratch` needs three rows of `stride` bytes, plus the equations.
 */
export function removeTail(
  heard: usize,
  cleaned: usize,
  scratch: usize,
  frames: usize,
  stride: usize,
  taps: usize,
  delay: usize,
): void {
  const bytes: usize = 4 * frames;
  const weights = scratch;
  const weighted = scratch + stride;
  const system = scratch + 3 * stride;
  const width: usize = 16 * (taps + 1);
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) sum = f32x4.add(sum, powerAt(cleaned + at, stride));
  const least = f32x4.splat((LEAST_POWER * total(sum)) / f32(frames) + 1e-6);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(weights + at, f32x4.div(f32x4.splat(1), f32x4.pmax(least, powerAt(cleaned + at, stride))));

  let trace: f64 = 1e-9;
  for (let row: usize = 0; row < taps; row++) {
    const earlier = heard - 4 * (delay + row);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(weighted + at, f32x4.mul(v128.load(weights + at), v128.load(earlier + at)));
      v128.store(weighted + stride + at, f32x4.mul(v128.load(weights + at), v128.load(earlier + stride + at)));
    }
    for (let column = row; column <= taps; column++) {
      const other = column < taps ? heard - 4 * (delay + column) : heard;
      correlate(weighted, other, bytes, stride, system + row * width + 16 * column);
    }
    trace += load<f64>(system + row * (width + 16));
  }
  for (let at = system; at < system + taps * width; at += width + 16)
    store<f64>(at, load<f64>(at) + (LOADING * trace) / f64(taps));
  solve(system, taps);

  memory.copy(cleaned, heard, bytes);
  memory.copy(cleaned + stride, heard + stride, bytes);
  for (let tap: usize = 0; tap < taps; tap++) {
    const re = f32x4.splat(f32(load<f64>(system + tap * width + 16 * taps)));
    const im = f32x4.splat(f32(load<f64>(system + tap * width + 16 * taps, 8)));
    for (let at = cleaned, earlier = heard - 4 * (delay + tap); at < cleaned + bytes; at += 16, earlier += 16) {
      const a = v128.load(earlier);
      const b = v128.load(earlier + stride);
      v128.store(at, f32x4.sub(v128.load(at), f32x4.add(f32x4.mul(re, a), f32x4.mul(im, b))));
      v128.store(at + stride, f32x4.sub(v128.load(at + stride), f32x4.sub(f32x4.mul(re, b), f32x4.mul(im, a))));
    }
  }
}
