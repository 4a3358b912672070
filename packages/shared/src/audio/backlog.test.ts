import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { withBacklog } from "./backlog.js";

test("what piled up comes as one chunk", async () => {
  // In object mode every Node.js gives one piece at a time.
  const stream = new PassThrough({ objectMode: true });
  const chunks = withBacklog(stream);
  for (const pieces of [["a", "b", "c"], ["d"], ["e", "f"]]) {
    for (const piece of pieces) stream.write(Buffer.from(piece));
    expect(String((await chunks.next()).value)).toBe(pieces.join(""));
  }
  stream.end();
  expect((await chunks.next()).done).toBe(true);
});
