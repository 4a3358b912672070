/** The two codes of telephony (ITU-T G.711). Each byte is a sign, 3 bits of exponent and 4 of mantissa. */
export type Companding = "µ-law" | "A-law";

function muLaw(byte: number): number {
  const code = ~byte;
  const size = ((8 * (code & 15) + 132) << ((code >> 4) & 7)) - 132;
  return code & 128 ? -size : size;
}

function aLaw(byte: number): number {
  const code = byte ^ 0x55;
  const [exponent, steps] = [(code >> 4) & 7, 16 * (code & 15) + 8];
  const size = exponent === 0 ? steps : (steps + 256) << (exponent - 1);
  return code & 128 ? size : -size;
}

/** The 16-bit sample that a byte stands for. */
export const EXPAND: Record<Companding, (byte: number) => number> = { "µ-law": muLaw, "A-law": aLaw };
