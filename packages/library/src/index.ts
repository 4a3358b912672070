// All of this is promised to keep working. docs/library.md explains it.
export type { Alternative } from "#hub/asr/nbest/hypotheses";
export type { Lattice, LatticeLink } from "#hub/asr/nbest/lattice";
export { latticeToSlf } from "#hub/asr/nbest/slf";
export { EarshotError, type ErrorCode, type Fault, ProfileError } from "#shared/base/errors";
export type { Log } from "#shared/base/log";
export type { Entity, Intent, SlotValue } from "#shared/protocol/intent";
export type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";
export type { HeardWord, RejectionReason, Stretch } from "#shared/protocol/transcript";
export { type App, type AppContext, type AppIntent, type AppOptions, type SlotType, startApp } from "./app.js";
export type { Audio, AudioStream } from "./audio.js";
export { type Hub, type Satellite, startHub, startSatellite } from "./house.js";
export { type KeyPhrase, type SpeechSegment, segmentSpeech, spotPhrases } from "./listening.js";
export type { Options } from "./options.js";
export { type GrammarSource, loadProfile, type PartialResult, type Profile, type Transcription } from "./profile.js";
