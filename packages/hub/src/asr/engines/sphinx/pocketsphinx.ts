import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";
import { causeOf, ProgramError } from "#shared/base/errors";
import { findProgram, runProgram } from "#shared/base/program";
import { languageFor } from "#shared/language/language";
import { type HeardWord, rejected } from "#shared/protocol/transcript";
import type { Profile } from "#shared/settings/profile";
import { modelFor } from "#shared/sphinx/model-files";
import type { OpenEngine } from "../../transcriber.js";

const DEBIAN = "/usr/share/pocketsphinx/model/en-us";
const INSTALL =
  "Install Debian's pocketsphinx and pocketsphinx-en-us, name a Wyoming server in speech-to-text.open-engine, or get Whisper: earshot download-profile";

/** Faster options for -allphone. With PocketSphinx's defaults, that search takes ten times real time. */
const PHONE_SEARCH = { allphone_ci: "yes", beam: "1e-20", pbeam: "1e-20", lw: "2" };

const DEBIAN_FILES = {
  hmm: `${DEBIAN}/en-us`,
  dict: `${DEBIAN}/cmudict-en-us.dict`,
  lm: `${DEBIAN}/en-us.lm.bin`,
};

/** Debian's native PocketSphinx, with its own model unless the profile names another. `options` are its flags. */
export function pocketSphinxFor(profile: Profile, options: Record<string, string> = {}): OpenEngine {
  const { settings, directory } = profile;
  const own = settings["speech-to-text.acoustic-model"] ? modelFor(profile) : undefined;
  const [lm, dict] = [settings["training.base-language-model"], settings["training.base-dictionary"]].map(
    (path) => path && resolve(directory, path),
  );
  if (languageFor(settings["language.code"]).model !== "en-us" && !(own && lm)) {
    throw new ProgramError(
      "Debian's PocketSphinx knows only English. Run: earshot download-profile. Or name a Wyoming server in speech-to-text.open-engine, or set speech-to-text.acoustic-model and training.base-language-model.",
    );
  }
  const files = {
    hmm: own?.directory ?? DEBIAN_FILES.hmm,
    dict: dict ?? own?.dictionary ?? DEBIAN_FILES.dict,
    ...(options.allphone ? { allphone: options.allphone } : { lm: lm ?? DEBIAN_FILES.lm }),
  };
  if (!findProgram("pocketsphinx_batch")) throw new ProgramError(`Open speech needs an engine. ${INSTALL}`);
  const missing = Object.values(files).find((file) => !existsSync(file));
  if (missing)
    throw new ProgramError(
      `Open speech needs ${missing}, which is not there.${missing.startsWith(DEBIAN) ? ` ${INSTALL}` : ""}`,
    );
  const flags = Object.entries({ ...files, ...(options.allphone && PHONE_SEARCH), ...options }).flatMap(
    ([name, value]) => [`-${name}`, value],
  );

  return async (samples) => {
    const started = performance.now();
    // pocketsphinx_batch reads only files. Use /dev/shm if there is one, to keep the audio off the disk.
    const folder = await mkdtemp(join(existsSync("/dev/shm") ? "/dev/shm" : tmpdir(), "earshot-"));
    const inFolder = (name: string): string => join(folder, name);
    try {
      await Promise.all([writeFile(inFolder("audio.raw"), toRawBytes(samples)), writeFile(inFolder("ctl"), "audio\n")]);
      // Without -remove_silence no, the times would leave out the pauses.
      const job = [
        "-adcin",
        "yes",
        "-cepdir",
        folder,
        "-cepext",
        ".raw",
        "-ctl",
        inFolder("ctl"),
        options.allphone ? "-hypseg" : "-ctm",
        inFolder("result"),
        "-remove_silence",
        "no",
      ];
      const limitSeconds = settings["limits.service-seconds"];
      await runProgram("pocketsphinx_batch", [...job, ...flags], { limitSeconds, complaint: /^(ERROR|FATAL).*/m });
      const words = (options.allphone ? phonesOf : wordsOf)(await readFile(inFolder("result"), "utf8"));
      const confidence = words.reduce((sum, word) => sum + word.confidence, 0) / words.length;
      return words.length > 0
        ? { words, confidence, seconds: (performance.now() - started) / 1000 }
        : rejected("no-speech");
    } catch (error) {
      throw new ProgramError(`pocketsphinx_batch ${causeOf(error)}`);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  };
}

/** Parses CTM output. Each line ends with the start, the duration, the word and its probability. */
function wordsOf(ctm: string): HeardWord[] {
  return [...ctm.matchAll(/(\S+) (\S+) (\S+) (\S+)$/gm)].map(([, start, length, word, probability]) => ({
    word: word.replace(/\(\d+\)$/, ""),
    start: Number(start),
    end: Math.round(100 * (Number(start) + Number(length))) / 100,
    confidence: Math.min(1, Number(probability)),
  }));
}

/** Parses -hypseg output: nine header fields, then each phone's first frame, two scores and name. */
function phonesOf(segments: string): HeardWord[] {
  const fields = segments.trim().split(/\s+/).slice(9);
  return Array.from({ length: Math.floor(fields.length / 4) }, (_, index) => {
    const [start, , , word, end] = fields.slice(4 * index);
    return { word, start: Number(start) / FRAMES_PER_SECOND, end: Number(end) / FRAMES_PER_SECOND, confidence: 1 };
  });
}
