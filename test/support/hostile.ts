import fc from "fast-check";

/** The sample with some bytes changed, and perhaps cut short or with more after it. */
export function damaged(sample: Buffer): fc.Arbitrary<Buffer> {
  const changes = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(0, 255))), {
    maxLength: 4,
  });
  return fc.tuple(changes, fc.option(fc.nat(sample.length), { freq: 2 }), fc.uint8Array()).map(([all, end, tail]) => {
    const bytes = Buffer.from(sample);
    for (const [at, byte] of all) bytes[at] = byte;
    return Buffer.concat([bytes.subarray(0, end ?? undefined), tail]);
  });
}

const mostly = (...usual: unknown[]): fc.Arbitrary<unknown> =>
  fc.oneof(
    { arbitrary: fc.constantFrom(...usual), weight: 12 },
    { arbitrary: fc.jsonValue({ maxDepth: 2 }), weight: 1 },
  );

/** JSON that often gets past a schema, so that what lies behind it is tried too. */
export const messageLike: fc.Arbitrary<unknown> = fc.oneof(
  { arbitrary: fc.jsonValue(), weight: 1 },
  {
    weight: 5,
    arbitrary: fc.record(
      {
        siteId: mostly("fuzz", "all", "__proto__", "", "a/#"),
        sessionId: mostly("one", "two", null),
        id: mostly(1, "one"),
        input: mostly("what time is it", "\ud800", ""),
        text: mostly("", " "),
        init: mostly({ type: "action" }, { type: "notification" }),
        intentFilter: mostly(["Time"], ["constructor"], []),
        intents: mostly([], [{ intentId: "Time", enable: true }]),
        customData: mostly("x", { toString: 1 }),
        volume: mostly(0, 1, -1),
        job: mostly("one"),
        worker: mostly("fuzz"),
        path: mostly("registerApp", "other"),
        arg: mostly({
          interactionModel: { languageModel: { invocationName: "a", intents: [{ name: "B", samples: ["({"] }] } },
        }),
      },
      { requiredKeys: ["siteId"] },
    ),
  },
);
