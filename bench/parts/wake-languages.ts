import { loadLocalChecker } from "#hub/asr/local-checker";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { EarshotError } from "#shared/base/errors";
import { silentLog } from "#shared/base/log";
import { languageFor } from "#shared/language/language";
import { completeLanguages } from "#shared/language/language-files";
import { loadSpotters } from "#shared/wake/first-stage";
import type { Corpus } from "../support/corpus.js";
import { progress, type Row } from "../support/report.js";
import { cutToSpeech } from "../support/speech-end.js";
import { type Logged, logCandidates, profileWith, replay } from "../support/wake-log.js";

const SENSITIVITY = 0.5;
/** Each phrase is sought in its own clip, and in the other clips of its group. */
const GROUP = 5;
/** Two words with fewer letters get a third. */
const LEAST_LETTERS = 10;
const [HEARD_SECONDS, PAUSE_SECONDS] = [2.5, 0.5];

interface Opening {
  phrase: string;
  samples: Int16Array;
}

/** The first stage's candidates for one phrase in one clip. */
interface Trial {
  isSaid: boolean;
  logged: Logged[];
}

/** The first words of read sentences as typed wake phrases, in the languages that borrow the English model. */
export async function measureWakeLanguages(corpus: Corpus): Promise<Row[]> {
  const rows: Row[] = [];
  for (const code of completeLanguages().filter((each) => !languageFor(each).model)) {
    progress(`Wake phrases in ${code}`);
    const checker = await loadLocalChecker(profileWith({ "language.code": code }), silentLog);
    if (!checker) throw new EarshotError("This needs Whisper. Run: earshot --profile fr download-profile.");
    const openings = openingsOf(corpus, code);
    const [own, asEnglish] = [await trialsOf(openings, code), await trialsOf(openings, "en")];
    for (const used of [checker, undefined]) {
      const tally = async (trials: Trial[]): Promise<string> => {
        const woken: Trial[] = [];
        for (const trial of trials) if ((await replay(trial.logged, SENSITIVITY, used)).wakes.length) woken.push(trial);
        const count = (some: Trial[], isSaid: boolean): number => some.filter((each) => each.isSaid === isSaid).length;
        return [true, false].map((isSaid) => `${count(woken, isSaid)} of ${count(trials, isSaid)}`).join(" / ");
      };
      rows.push({
        what: used ? `Typed phrases in ${code}: woke where said / where not` : "… first stage alone",
        earshot: await tally(own),
        peer: `read as English: ${await tally(asEnglish)}`,
      });
    }
  }
  return rows;
}

function openingsOf(corpus: Corpus, code: string): Opening[] {
  const pause = new Int16Array(PAUSE_SECONDS * SAMPLE_RATE);
  return corpus.readSentences(code).flatMap((clip) => {
    const words = clip.text.match(/\p{L}[\p{L}'’]*|\d+/gu) ?? [];
    if (!clip.isHeldOut || words.length < 2) return [];
    const phrase = words.slice(0, words.slice(0, 2).join("").length < LEAST_LETTERS ? 3 : 2).join(" ");
    const speech = cutToSpeech(clip.samples).speech.subarray(0, HEARD_SECONDS * SAMPLE_RATE);
    return { phrase, samples: joinSamples([pause, speech, pause]) };
  });
}

async function trialsOf(openings: Opening[], code: string): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (let first = 0; first < openings.length; first += GROUP) {
    const group = openings.slice(first, first + GROUP);
    const phrases = [...new Set(group.map(({ phrase }) => phrase))];
    const profile = profileWith({ "language.code": code, "wake-word.phrase": phrases });
    const newSpotters = await loadSpotters(profile, [], silentLog);
    for (const { phrase: said, samples } of group) {
      const all = logCandidates(samples, newSpotters());
      for (const phrase of phrases)
        trials.push({ isSaid: phrase === said, logged: all.filter((candidate) => candidate.phrase === phrase) });
    }
  }
  return trials;
}
