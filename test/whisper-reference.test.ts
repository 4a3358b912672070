import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readConfig } from "#hub/asr/engines/whisper/checkpoint";
import { chainOf, Decoding, WhisperNetwork } from "#hub/asr/engines/whisper/network";
import { Tokenizer } from "#hub/asr/engines/whisper/tokenizer";
import { packageFile } from "#shared/base/package-file";
import { sound } from "./support/audio.js";

// It is written by training/whisper_reference.py.
const reference = JSON.parse(readFileSync(packageFile("test/reference/whisper-tiny.json"), "utf8"));
const model = { directory: process.env.WHISPER_TEST_MODEL };
const audio = new Float32Array(30 * 16000);
audio.set(Float32Array.from(sound("lamp"), (sample) => sample / 32768));

function relativeError(values, expected) {
  const squares = (numbers) => numbers.reduce((sum, value) => sum + value ** 2, 0);
  return Math.sqrt(squares(expected.map((value, at) => value - values[at])) / squares(expected));
}

describe.skipIf(!model.directory)("Whisper agrees with the transformers package", () => {
  test("in its tokens", () => {
    const tokenizer = new Tokenizer(model, readConfig(model));
    expect(tokenizer.opening("en", tokenizer.encode(reference.prompt))).toEqual(reference.opening);
    expect(tokenizer.decode(reference.opening)).toBe(reference.prompt);
  });

  test.each([
    ["float32", 0.001, 0.01],
    ["int8", 0.08, 0.3],
  ])("in its features, encoder and decoder, with %s", async (precision, encoderError, logitError) => {
    const network = await WhisperNetwork.load(model, 1, precision);
    const outputs = await network.encode(audio);
    const sample = ({ stride, values }, read) => values.map((_, index) => read(index * stride));
    const features = sample(
      reference.features,
      (at) => outputs.features.data[Math.floor(at / 300) * 3000 + (at % 300)],
    );
    expect(relativeError(features, reference.features.values)).toBeLessThan(0.001);
    const encoded = sample(reference.encoded, (at) => outputs.encoded.data[at]);
    expect(relativeError(encoded, reference.encoded.values)).toBeLessThan(encoderError);

    // A second branch shares the cache, and must not disturb the first.
    const decoding = new Decoding(network, outputs);
    const errors = [];
    let nodes = [chainOf(reference.opening)];
    for (const [step, tokens] of reference.tokens.entries()) {
      const { logits } = (await decoding.predict(nodes)).at(-1);
      const expected = reference.logits[step];
      // Only the differences between logits count.
      for (const rank of [1, 2, 3, 4])
        errors.push(logits[tokens[rank]] - logits[tokens[0]] - (expected[rank] - expected[0]));
      nodes = [1000, reference.text[step]].map((token) => ({ token, parent: nodes.at(-1) }));
    }
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(logitError);
  });
});
