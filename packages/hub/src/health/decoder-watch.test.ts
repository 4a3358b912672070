import { expect, test } from "vitest";
import { DecoderWatch } from "./decoder-watch.js";

test("a decoder that cannot be started again is a problem with its cause, and is not tried without pause", async () => {
  let tries = 0;
  const warmUp = async () => {
    throw new Error(`The model is damaged (try ${++tries}).`);
  };
  const watch = new DecoderWatch({ decoders: [], warmUp });
  await expect.poll(() => watch.problems()).toMatchObject([{ detail: "The model is damaged (try 1)." }]);
  expect([watch.problems().length, tries]).toEqual([1, 1]);
});
