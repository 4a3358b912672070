import type { Intent } from "#shared/protocol/intent";
import { heardText, type Transcript } from "#shared/protocol/transcript";
import { thresholdFor } from "../asr/transcriber.js";
import { intentOf, type MatchContext, type Outcome, understand } from "./understanding.js";
import { choiceOf, type WhichQuestion, whichQuestion } from "./which-question.js";

/**
 * Two readings are close if the second has these odds against the first. A question delays a command that would be
 * carried out, so that needs more doubt than one that would be rejected.
 */
const CLOSE_ODDS = { accepted: 1 / 3, rejected: 1 / 10 };

/** A command that was surely one of two sentences. */
export interface Doubt {
  question: WhichQuestion;
  /** Each has the confidence that it was one of the two. */
  readings: Transcript[];
  /** The intent of the first reading. */
  likelier: Intent;
  /** That of the command, by which the answer is understood too. */
  context: MatchContext;
}

/** The doubt about a command, if a question can settle it. */
export async function doubtAbout(
  { transcript, rejection }: Outcome,
  context: MatchContext,
): Promise<Doubt | undefined> {
  const { settings } = context.trained.profile;
  const { runnerUp, seconds } = transcript;
  if (!runnerUp || (rejection && rejection !== "low-confidence")) return undefined;
  if (runnerUp.odds < CLOSE_ODDS[rejection ? "rejected" : "accepted"]) return undefined;
  const confidence = runnerUp.confidenceInEither;
  const readings = [transcript, runnerUp].map(({ words }): Transcript => ({ words, confidence, seconds }));
  const [first, second] = await Promise.all(readings.map((reading) => intentOf(heardText(reading), context)));
  const least = thresholdFor(first.intent.name, settings);
  if ([first, second].some(({ intent }) => intent.confidence * confidence < least)) return undefined;
  const question = whichQuestion([first, second], settings["language.code"]);
  return question && { question, readings, likelier: first, context };
}

/** The command that an answer chooses. Both were heard with some doubt, and together they must meet its threshold. */
export async function settle({ question, readings, context }: Doubt, answer: Transcript): Promise<Outcome> {
  if (answer.rejection) return { transcript: answer, rejection: answer.rejection };
  const choice = choiceOf(
    question,
    answer.words.map(({ word }) => word),
  );
  const chosen = readings[choice];
  if (!chosen) return { transcript: answer, rejection: choice < 0 ? "no-match" : "cancelled" };
  return understand({ ...chosen, confidence: chosen.confidence * answer.confidence }, context);
}
