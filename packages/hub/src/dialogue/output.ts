import type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import type { Transcript } from "#shared/protocol/transcript";
import type { Session, Termination, Turn } from "./sessions.js";

/** Where a command came from. One that was sent over HTTP has a site but no session. */
export type CommandSource = Pick<Session, "siteId"> & Partial<Session>;

/** All that the dialogue tells the outside world. `hermes/publisher.ts` turns it into MQTT messages. */
export interface DialogueOutput {
  sessionQueued(session: Session): void;
  sessionStarted(session: Session): void;
  sessionEnded(session: Session, reason: Termination): void;
  sessionFailed(error: string, session: Partial<Session>): void;
  /** The skill that asked a question wants to know when the answer was not understood. */
  answerNotRecognized(session: Session, text: string): void;
  listeningStarted(turn: Turn): void;
  listeningStopped(session: Session): void;
  wakeWordResumed(session: Session): void;
  /** A reply is being made. */
  answering(session: Session): void;
  transcribed(session: Session, transcript: Transcript, audio?: Int16Array): void;
  /** False if the broker is away. The command is then dropped, so that it cannot act late. */
  intent(source: CommandSource, message: IntentMessage, asrConfidence?: number): boolean;
  rejected(session: Session, message: RejectedMessage): void;
}
