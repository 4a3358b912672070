import { SpeechService } from "#hub/asr/service";
import { recognizeText } from "#hub/sentences/recognize";
import { silentLog } from "#shared/base/log";
import { isWhisperLanguage } from "#shared/language/language-codes";
import { sampleProfile } from "#shared/language/language-files";
import { heardText } from "#shared/protocol/transcript";
import { type Corpus, profileOf } from "../support/corpus.js";
import { train } from "../support/decoders.js";
import { progress, type Row } from "../support/report.js";

/** The first sentences are the profile. The rest are other talk, which must not be taken for one of them. */
const [IN_PROFILE, MOST_CLIPS] = [30, 50];
/** With BENCH_EVERY=2, only every second clip is played. The profile stays whole. */
const EVERY = Number(process.env.BENCH_EVERY ?? 1);

/** Sentences read by volunteers, in each language of the corpus, or in those that BENCH_LANGUAGES lists with commas. */
export async function measureLanguages(corpus: Corpus): Promise<Row[]> {
  const rows: Row[] = [];
  for (const code of process.env.BENCH_LANGUAGES?.split(",") ?? corpus.languages()) {
    const name = `${new Intl.DisplayNames("en", { type: "language" }).of(code)} (${code})`;
    const earshot = isWhisperLanguage(code) ? await measureLanguage(corpus, code) : "Whisper does not know it";
    progress(`${name}: ${earshot}`);
    rows.push({ what: `${name}: right, and taken for another`, target: sampleProfile(code) && "26, 1", earshot });
  }
  return rows;
}

async function measureLanguage(corpus: Corpus, code: string): Promise<string> {
  const clips = corpus.readSentences(code, MOST_CLIPS);
  const templates = clips
    .slice(0, IN_PROFILE)
    .map(({ text }) => text.replace(/[()[\]{}<>|:;!=#$*\\]|\.{2,}/g, " ").trim());
  const trained = await train(profileOf(templates, code), {
    EARSHOT_SPEECH_TO_TEXT_WORKERS: "1",
    EARSHOT_SPEECH_TO_TEXT_MODEL: process.env.BENCH_MODEL,
  });
  const service = await SpeechService.start(trained, silentLog);
  const played = [...clips.entries()].filter(([index]) => index % EVERY === 0);
  let [right, wrong] = [0, 0];
  try {
    for (const [index, { text, samples }] of played) {
      const transcript = await service.transcribe(samples);
      const intent = transcript.rejection ? "" : (await recognizeText(trained, heardText(transcript))).intent.name;
      // Two volunteers may have read the same sentence.
      if (intent !== "" && clips[Number(intent)].text !== text) wrong++;
      else if (intent !== "" && index < IN_PROFILE) right++;
    }
  } finally {
    await service.close();
  }
  return `${right} of ${Math.ceil(templates.length / EVERY)}, ${wrong} of ${played.length}`;
}
