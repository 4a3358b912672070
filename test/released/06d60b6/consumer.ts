// A user's program that compiles against the released types. It is never run, and must never be edited to make it compile.
import { createReadStream, readFileSync } from "node:fs";
import {
  type App,
  type AppContext,
  type AppIntent,
  type AppOptions,
  type Audio,
  type AudioStream,
  EarshotError,
  type Entity,
  type Fault,
  type GrammarSource,
  type HeardWord,
  type Hub,
  type Intent,
  type IntentMessage,
  type KeyPhrase,
  type Log,
  loadProfile,
  type Options,
  type PartialResult,
  type Profile,
  ProfileError,
  type RejectedMessage,
  type RejectionReason,
  type Satellite,
  type SlotType,
  type SlotValue,
  type SpeechSegment,
  type Stretch,
  segmentSpeech,
  spotPhrases,
  startApp,
  startHub,
  startSatellite,
  type Transcription,
} from "earshot";

/** Users both read these objects and make their own, so a new required field breaks them as a lost one does. */
declare function bothWays<Own>(): <Library extends Own>(make: (own: Own) => Library) => void;

type Value = string | number | boolean | null | Value[] | { [key: string]: Value };
type Span = { start: number; end: number };
type Part = Span & { name: string; confidence: number };
type Word = Span & { word: string; confidence: number; phones?: (Part & { states: Part[] })[] };
type Tag = Span & { entity: string; value: Value; raw_value: string; source: string; raw_start: number; raw_end: number };
type Reason =
  | "no-audio"
  | "no-speech"
  | "no-match"
  | "low-confidence"
  | "negated"
  | "other-room"
  | "cancelled"
  | "too-long"
  | "too-late"
  | "audio-lost"
  | "overloaded"
  | "error";
interface Match {
  text: string;
  tokens: Value[];
  raw_text: string;
  raw_tokens: string[];
  intent: { name: string; confidence: number };
  slots: Record<string, Value>;
  entities: Tag[];
  recognize_seconds: number;
}
interface Spoken {
  id: string;
  site_id: string;
  room: string;
  session_id: string;
  timestamp: string;
  words: Word[];
  transcribe_seconds: number;
}

bothWays<Value>()((own): SlotValue => own);
bothWays<Part>()((own): Stretch => own);
bothWays<Word>()((own): HeardWord => own);
bothWays<Tag>()((own): Entity => own);
bothWays<Reason>()((own): RejectionReason => own);
bothWays<Match>()((own): Intent => own);
bothWays<Match & Spoken & { site_room: string }>()((own): IntentMessage => own);
bothWays<Spoken & { reason: Reason; text: string; confidence: number }>()((own): RejectedMessage => own);
bothWays<Span & { samples: Int16Array }>()((own): SpeechSegment => own);
bothWays<Span & { phrase: string; confidence: number }>()((own): KeyPhrase => own);
bothWays<{ isFinal: false; text: string }>()((own): PartialResult => own);
bothWays<{ isFinal: true; text: string; words: Word[]; confidence: number; rejection?: Reason }>()(
  (own): Transcription => own,
);
bothWays<{ file: string; line?: number; column?: number; cause: string; fix: string }>()((own): Fault => own);
bothWays<{ lang: string; siteId: string; room: string }>()((own): AppContext => own);

const log: Log = {
  debug() {},
  info: (message: string) => console.log(message),
  warn: (message: string, fields?: Record<string, string | number | boolean | undefined>) => console.log(message, fields),
};
const options: Options = { profile: "en", settings: { "mqtt.port": 0, "wake-word.phrase": ["computer"] }, log };
// @ts-expect-error If the types had become `any`, all of this file would compile.
await loadProfile({ settings: { "no.such-setting": 1 } });

const recordings: Audio[] = [readFileSync("command.wav"), new Uint8Array(2), new Int16Array(1)];
const streams: AudioStream[] = [recordings, createReadStream("command.wav")];
const grammars: GrammarSource[] = [{ sentences: "[A]\na" }, { jsgf: "" }, { jsgf: "", topRule: "a" }];

const profile: Profile = await loadProfile(options);
(await loadProfile()) satisfies Profile;
(await profile.recognize("hello")) satisfies Intent;
(await profile.recognize("hello", { intents: ["A"] })) satisfies Intent;
(await profile.transcribe(recordings[0])) satisfies Transcription;
(await profile.transcribe(recordings[0], { open: true })) satisfies Transcription;
profile.transcribeStream(streams[0]) satisfies AsyncGenerator<Transcription | PartialResult>;
for await (const result of profile.transcribeStream(streams[0], { open: false, partials: true }))
  if (result.isFinal) result satisfies Transcription;
(await profile.align(recordings[0], "hello")) satisfies HeardWord[];
profile.addGrammar("own", grammars[0]) satisfies Promise<void>;
profile.useGrammar("own");
profile.addWord("rhasspy", "R AE S P IY") satisfies Promise<void>;
profile.lookUpWord("rhasspy") satisfies string[];
profile.lookUpWord("rhasspy", { guess: true }) satisfies string[];

segmentSpeech(streams[0]) satisfies AsyncGenerator<SpeechSegment>;
segmentSpeech(streams[0], options) satisfies AsyncGenerator<SpeechSegment>;
spotPhrases(streams[0], ["hello"]) satisfies AsyncGenerator<KeyPhrase>;
spotPhrases(streams[0], ["hello"], options) satisfies AsyncGenerator<KeyPhrase>;

const hub: Hub = await startHub({ ...options, signal: AbortSignal.timeout(1000) });
(await startHub()) satisfies Hub;
hub.brokerUrl satisfies string;
[hub.appsUrl, hub.pageUrl] satisfies (string | undefined)[];
hub.on("intent", (message) => message satisfies IntentMessage);
hub.once("rejected", (message) => message satisfies RejectedMessage);
hub.on("listening", (siteId) => siteId satisfies string);
hub.stop() satisfies Promise<void>;

const satellite: Satellite = await startSatellite({ ...options, audioSource: "command.wav" });
(await startSatellite()) satisfies Satellite;
[satellite.finished, satellite.stop()] satisfies Promise<void>[];

["number", ["tea"], { tea: ["tea", "chai"] }] satisfies SlotType[];
const greeting: AppIntent<object> = { samples: ["hello"], run: async () => undefined };
const greeter: AppOptions<Record<string, SlotType>> = { name: "greeter", intents: { Greet: greeting } };
(await startApp(greeter)) satisfies App;
const app = await startApp({
  name: "kettle",
  url: "ws://127.0.0.1:12778",
  password: "secret",
  slots: { Cups: "number", Drink: ["tea", "coffee"], Size: { small: ["small", "little"] } },
  intents: {
    Brew: {
      samples: ["make {Cups} {Size} {Drink}"],
      run({ Cups, Drink, Size }, { room }) {
        [Cups, Drink, Size] satisfies [number | undefined, "tea" | "coffee" | undefined, "small" | undefined];
        return `Brewing in the ${room}.`;
      },
    },
  },
});
app.stop();

class OwnError extends EarshotError {}
[new EarshotError("message"), new OwnError("message", { cause: 1 })] satisfies Error[];
const error = new ProfileError([{ file: "sentences.ini", cause: "It is empty", fix: "Fill it" }]);
error satisfies EarshotError;
error.faults satisfies readonly Fault[];
