import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { download } from "#shared/models/download";
import { clipFile } from "./support/audio.js";
import { earshot, folderWith, startHubProcess } from "./support/processes.js";

const tiny = process.env.WHISPER_TEST_MODEL;
const TINY = ["-s", "speech-to-text.model", "openai/whisper-tiny"];

async function serve(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(server, { url: `http://127.0.0.1:${server.address().port}` });
}

async function engineFinding(args, env) {
  const { lines } = await earshot([...args, "doctor", "--no-audio", "--broker", "mqtt://127.0.0.1:1"], env).finish();
  return lines.find(({ check }) => check === "speech-engine");
}

describe("a download", () => {
  const content = Buffer.from(Uint32Array.from({ length: 1e6 }, (_, index) => index).buffer);
  const fileAt = (url) => ({
    url,
    path: join(folderWith(), "weights"),
    bytes: content.length,
    sha256: createHash("sha256").update(content).digest("hex"),
  });
  const fetchIt = (file) => download(file, { limitSeconds: 30 });
  const startOf = ({ headers }) => Number(/\d+/.exec(headers.range ?? "0")[0]);

  test("that breaks off is not used, and goes on from where it stopped", async () => {
    const starts = [];
    let isDown = true;
    const { url } = await serve((request, response) => {
      const start = startOf(request);
      if (isDown && starts.push(start) > 1) return response.writeHead(503).end();
      response.writeHead(start ? 206 : 200, { "content-length": content.length - start });
      if (isDown) return response.write(content.subarray(0, 3e6), () => response.socket.end());
      starts.push(start);
      return response.end(content.subarray(start));
    });
    const file = fileAt(url);
    await expect(fetchIt(file)).rejects.toThrow(/status 503\. The next try goes on from where it stopped/);
    expect(existsSync(file.path)).toBe(false);
    isDown = false;
    await fetchIt(file);
    expect([starts.at(-1) > 1e6, readFileSync(file.path).equals(content)]).toEqual([true, true]);
    expect(readdirSync(join(file.path, ".."))).toEqual(["weights"]);
  });

  test("that is not pinned is checked against the sum that the hub reports", async () => {
    let body = content.subarray(1);
    const { url } = await serve((request, response) =>
      request.url === "/store"
        ? response.writeHead(200, { etag: `"${"0".repeat(64)}"` }).end(body)
        : response.writeHead(302, { location: "/store", "x-linked-etag": `"${fileAt("").sha256}"` }).end(),
    );
    const file = { url, path: join(folderWith(), "weights") };
    await expect(fetchIt(file)).rejects.toThrow("SHA-256");
    body = content;
    await fetchIt(file);
    expect(readFileSync(file.path).equals(content)).toBe(true);
  });

  test.each([
    ["the server cannot resume", content.subarray(0, 2e6), false],
    ["the kept part is damaged", Buffer.alloc(2e6), true],
  ])("starts again if %s", async (_, part, canResume) => {
    const { url } = await serve((request, response) => {
      const start = canResume ? startOf(request) : 0;
      response.writeHead(start ? 206 : 200).end(content.subarray(start));
    });
    const file = fileAt(url);
    writeFileSync(`${file.path}.part`, part);
    await fetchIt(file);
    expect(readFileSync(file.path).equals(content)).toBe(true);
  });
});

describe("without a model", () => {
  test.each([["download-profile"], ["init", "-p", "mine"]])(
    "%s says in one line what is lost, and goes on",
    async (...args) => {
      const { code, stderr } = await earshot(args, { XDG_CACHE_HOME: folderWith() }).finish();
      const warnings = stderr.split("\n").filter((line) => line.startsWith("warning"));
      expect([code, warnings]).toEqual([
        0,
        [expect.stringMatching(/across a room .* sound like a machine.* earshot download-profile$/)],
      ]);
    },
  );

  test("a pinned file with other content is refused", async () => {
    const { url } = await serve((_, response) => response.end("{}"));
    const { code, stderr } = await earshot(["download-profile"], {
      XDG_CACHE_HOME: folderWith(),
      HF_ENDPOINT: url,
    }).finish();
    expect([code, stderr]).toEqual([1, expect.stringMatching(/config\.json: its SHA-256 sum is not the expected one/)]);
  });

  test("the hub and the doctor say that SoundSwallower hears, and why", async () => {
    const why = /SoundSwallower hears the commands, because .* not been downloaded: there is no \S+model\.safetensors/;
    const { hub } = await startHubProcess();
    expect(hub.stderr).toMatch(why);
    await hub.stop();
    expect(await engineFinding([])).toMatchObject({
      status: "warning",
      detail: expect.stringMatching(why),
      fix: "Run: earshot download-profile.",
    });
  });

  test("whoever insists on Whisper gets an error", async () => {
    const { code, stderr } = await earshot([
      "-s",
      "speech-to-text.engine",
      "whisper",
      "transcribe-wav",
      clipFile("time"),
    ]).finish();
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/model\.safetensors\. Run: earshot download-profile\.\n$/),
    ]);
  });
});

describe.skipIf(!tiny)("with a model", () => {
  test("it is fetched from HF_ENDPOINT through a proxy, then hears, and is fetched again once it is cut", async () => {
    const mirror = await serve(({ url }, response) => response.end(readFileSync(join(tiny, url.split("/").at(-1)))));
    let tunnels = 0;
    const proxy = (await serve()).on("connect", (_, client) => {
      tunnels++;
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      const upstream = connect(mirror.address().port, "127.0.0.1");
      for (const socket of [client, upstream]) socket.on("error", () => {});
      client.pipe(upstream).pipe(client);
    });
    const env = { XDG_CACHE_HOME: folderWith(), HF_ENDPOINT: mirror.url, HTTP_PROXY: proxy.url };
    const { stdout, stderr } = await earshot([...TINY, "download-profile", "--no-text-to-speech"], env).finish();
    expect([stdout, stderr, tunnels > 0]).toEqual([
      expect.stringMatching(/^Downloaded 4 /),
      expect.stringContaining("100 %, 151 of 151 MB"),
      true,
    ]);
    expect(await engineFinding(TINY, env)).toMatchObject({
      status: "ok",
      detail: expect.stringMatching(/^Whisper \(openai\/whisper-tiny\)/),
    });

    const weights = join(env.XDG_CACHE_HOME, "earshot/models/openai/whisper-tiny/model.safetensors");
    truncateSync(weights, 1e6);
    expect(await engineFinding(TINY, env)).toMatchObject({
      status: "fault",
      detail: expect.stringContaining(weights),
      fix: "Run: earshot download-profile.",
    });
    expect((await earshot([...TINY, "download-profile", "--no-text-to-speech"], env).finish()).stdout).toMatch(
      /^Downloaded 1 /,
    );
  });

  test.each([
    ["missing", "tokenizer.json", rmSync, "no such file"],
    ["cut", "model.safetensors", (file) => truncateSync(file, 5e7), "it is cut short"],
    ["cut", "config.json", (file) => truncateSync(file, 100), "it is cut short"],
    [
      "foreign",
      "config.json",
      (file) => writeFileSync(file, '{"model_type":"wav2vec2"}'),
      "it is not of a Whisper model",
    ],
    [
      "foreign",
      "model.safetensors",
      (file) => writeFileSync(file, "version https://git-lfs.github.com/spec/v1"),
      "it is not a safetensors file",
    ],
  ])("a %s %s in the user's folder is named, with the cure", async (_, name, spoil, cause) => {
    const folder = folderWith();
    cpSync(tiny, folder, { recursive: true });
    onTestFinished(() => rmSync(folder, { recursive: true }));
    spoil(join(folder, name));
    const { code, stderr } = await earshot([
      "-s",
      "speech-to-text.model",
      folder,
      "transcribe-wav",
      clipFile("time"),
    ]).finish();
    expect([code, stderr]).toEqual([1, expect.stringContaining(`${join(folder, name)} cannot be used: ${cause}`)]);
    expect(stderr).toMatch(/Set speech-to-text\.model to [^\n]+\.\n$/);
  });
});
