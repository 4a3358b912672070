import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { loadProfile } from "earshot";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { allSamples, decodeAudioFile, decodeFileStream } from "#shared/audio/audio-file";
import { loadCues } from "#shared/audio/cues";
import { decodeWav } from "#shared/audio/decode";
import { encodeWav, toRawBytes } from "#shared/audio/wav";
import { findProgram } from "#shared/base/program";
import { readProfile } from "#shared/settings/profile";
import { chunksOf, clipFile, sound, wavFile } from "./support/audio.js";
import { recorded } from "./support/formats.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith } from "./support/processes.js";

const [TIME, SAID] = [sound("time"), "what time is it"];
const profile = folderWith({ "sentences.ini": `[GetTime]\n${SAID}\n[Lamp]\nturn on the lamp` });
const run = (args, input?) => earshot(["-p", profile, ...args]).finish(input);

function streamed(bytes, size = 700) {
  async function* chunks() {
    yield* chunksOf(bytes, size);
  }
  return allSamples(decodeFileStream(chunks()));
}

/** Lossy codecs shift the sound and change its waveform, so only its length and power are compared. */
function expectSameSound(samples) {
  const energy = (each) => each.reduce((sum, sample) => sum + sample ** 2, 0);
  expect(Math.abs(samples.length - TIME.length)).toBeLessThan(3200);
  expect(Math.abs(10 * Math.log10(energy(samples) / energy(TIME)))).toBeLessThan(3.5);
}

function installOnly(...programs) {
  const folder = folderWith();
  for (const name of programs) symlinkSync(findProgram(name), join(folder, name));
  vi.stubEnv("PATH", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test("raw audio that begins like an MP3 or AAC frame stays raw", async () => {
  for (const header of ["fffb9064", "fff15080217f"]) {
    for (const length of [100, TIME.length]) {
      const raw = Buffer.from(toRawBytes(TIME.subarray(0, length)));
      raw.write(header, "hex");
      expect(toRawBytes(await streamed(raw)).equals(raw)).toBe(true);
    }
  }
});

test("few converters run at once, and one that hangs is stopped", async () => {
  vi.stubEnv("PATH", folderWith({ ffmpeg: "#!/bin/sh\nexec /bin/sleep 60" }));
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  const failures = Array.from({ length: 6 }, () => decodeAudioFile(Buffer.from("fLaC"), 20).catch(String));
  await vi.advanceTimersByTimeAsync(0);
  // Each running program has one timer.
  expect([1, 2, 3, 4]).toContain(vi.getTimerCount());
  await vi.runAllTimersAsync();
  expect(await Promise.all(failures)).toEqual(Array(6).fill(expect.stringContaining("ffmpeg was stopped after 12 s")));
});

describe.skipIf(!findProgram("ffmpeg") || !findProgram("sox"))("with ffmpeg and sox", () => {
  test.each([
    ["a.flac", "-ar 44100 -ac 2"],
    ["a.mp3", ""],
    ["untagged.mp3", "-id3v2_version 0 -ar 44100"],
    ["a.ogg", ""],
    ["a.opus", ""],
    ["a.webm", ""],
    ["a.aac", ""],
    ["a.3gp", "-c:a aac"],
    ["a.aiff", ""],
    ["a.caf", "-c:a alac"],
    ["a.wma", ""],
    ["a.wav", "-c:a adpcm_ima_wav"],
  ])("%s %s is read, whole and as a stream", async (name, flags) => {
    const bytes = readFileSync(recorded(name, flags));
    const [whole, inChunks] = await Promise.all([decodeAudioFile(bytes), streamed(bytes)]);
    expectSameSound(whole);
    expect(toRawBytes(inChunks).equals(toRawBytes(whole))).toBe(true);
  });

  test("a long M4A with its index at the end is read", async () => {
    const bytes = readFileSync(recorded("a.m4a", "-c:a alac", wavFile(sound(...Array(20).fill(TIME)))));
    expect(bytes.indexOf("moov")).toBeGreaterThan(200_000);
    expect(await decodeAudioFile(bytes)).toHaveLength(20 * TIME.length);
  });

  test("a big-endian WAV is not read as noise", async () => {
    const wav = execFileSync("sox", ["-V1", clipFile("time"), "-B", "-t", "wav", "-"]);
    expectSameSound(await decodeAudioFile(wav));
  });

  test("AMR keeps the pauses that its encoder left out", async () => {
    const amr = execFileSync("sox", ["-V1", clipFile("time"), "-r", "8000", "-C", "7", "-t", "amr-nb", "-"]);
    expectSameSound(await decodeAudioFile(amr));
  });

  test.each(["mulaw", "alaw"])("every code of a %s WAV is read as ffmpeg reads it, without a program", (law) => {
    const input = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    const written = (flags) =>
      execFileSync("ffmpeg", `-v error -f ${law} -ar 16000 -i - ${flags} -`.split(" "), { input });
    expect(toRawBytes(decodeWav(written("-c copy -f wav")))).toEqual(written("-f s16le"));
  });

  test("sox alone reads what it knows, and otherwise the error says what to install", async () => {
    const [m4a, ...known] = [["a.m4a"], ["a.flac"], ["a.ogg"], ["a.aiff"], ["a.wav", "-c:a adpcm_ms"]].map(
      ([name, flags]) => readFileSync(recorded(name, flags)),
    );
    installOnly("sox");
    for (const bytes of known) expectSameSound(await decodeAudioFile(bytes));
    await expect(decodeAudioFile(m4a)).rejects.toThrow(/M4A.*Install ffmpeg to/);
    installOnly();
    await expect(decodeAudioFile(known[0])).rejects.toMatchObject({
      code: "bad-audio",
      message: expect.stringMatching(/FLAC.*Install ffmpeg or sox/),
    });
  });

  test("a playlist opens no other file, even behind an MP3's tag", async () => {
    const playlist = `#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n${recorded("private.mp3")}\n#EXT-X-ENDLIST\n`;
    const tag = `ID3\x04\0\0\0\0\0\x0a${"\0".repeat(10)}`;
    await expect(decodeAudioFile(Buffer.from(playlist))).rejects.toThrow("a playlist");
    for (const list of [playlist, "ffconcat version 1.0\nfile private.mp3\n"])
      await expect(decodeAudioFile(Buffer.from(tag + list))).rejects.toThrow("cannot be converted");
  });

  test("transcribe-wav takes them by name and on stdin, and goes on after a damaged one", async () => {
    const [m4a, opus] = [recorded("a.m4a"), recorded("a.opus")];
    const cut = join(folderWith({ "cut.m4a": readFileSync(m4a).subarray(0, 2000) }), "cut.m4a");
    const sized = Buffer.concat([Buffer.from(`${readFileSync(m4a).length}\n`), readFileSync(m4a)]);
    const { lines, stderr } = await run(["transcribe-wav", "--input-size", cut, opus], sized);
    expect(lines.map(({ text }) => text)).toEqual([SAID, SAID]);
    expect(stderr).toMatch(/cut\.m4a: this is MP4 or M4A.*It may be damaged/);
  });

  test("test-examples finds them, and counts a recording beside its WAV once", async () => {
    const mp3 = readFileSync(recorded("a.mp3"));
    const files = { "a.MP3": mp3, "a.txt": SAID, "b.mp3": mp3, "b.wav": encodeWav(TIME), "b.txt": SAID, "c.mp3": mp3 };
    const { code, lines, stderr } = await run(["test-examples", "-d", folderWith(files)]);
    expect([code, Object.keys(lines[0].actual)]).toEqual([0, ["a.MP3", "b.wav"]]);
    expect(lines[0].actual["a.MP3"].intent.name).toBe("GetTime");
    expect(stderr).toContain("c.mp3 is left out");
  });

  test("an audio source, the library and a cue take them", async () => {
    const file = recorded("a.m4a");
    expect((await run(["transcribe-stream", "--audio-source", file])).lines).toMatchObject([{ text: SAID }]);
    expect((await (await loadProfile({ profile })).transcribe(readFileSync(file))).text).toBe(SAID);
    const { done } = loadCues(readProfile(profile, [], { EARSHOT_SOUNDS_DONE: file }, []));
    expect(done.samples.length / done.rate).toBeCloseTo(TIME.length / 16_000, 0);
  });

  describe("the HTTP API", () => {
    let house: TestHouse;
    beforeAll(async () => {
      house = await TestHouse.start(["-p", profile]);
    });
    afterAll(() => house.stop());

    test("takes them", async () => {
      expect(await (await house.http("speech-to-text", readFileSync(recorded("a.webm")))).text()).toBe(SAID);
    });

    test("refuses a small file that holds a long sound", async () => {
      const response = await house.http("speech-to-text", readFileSync(recorded("a.flac", "-af apad=pad_dur=600")));
      expect([response.status, await response.text()]).toEqual([413, expect.stringContaining("longer than 38 s")]);
    });
  });
});
