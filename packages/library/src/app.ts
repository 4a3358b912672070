import { once } from "node:events";
import { WebSocket } from "ws";
import { CallError, Calls, notFound } from "#hub/integrations/apps/calls";
import { causeOf, InputError, NetworkError } from "#shared/base/errors";
import { withoutCredentials } from "#shared/mqtt/route";

const RETRY_MS = 2000;
const REGISTRATION_SECONDS = 120;
/** The connection is taken for dead after this long without a ping. The hub pings far more often. */
const SILENCE_MS = 50_000;

/** "number", or the values: a list of words, or ids with the ways to say each. */
export type SlotType = "number" | readonly string[] | Readonly<Record<string, readonly string[]>>;

type ValueOf<Type> = Type extends "number" ? number : Type extends readonly (infer Word)[] ? Word : keyof Type;

export interface AppContext {
  /** Two letters, such as "en". */
  lang: string;
  siteId: string;
  room: string;
}

export interface AppIntent<Slots> {
  /** Such as "(make|brew) (some|) {Drink}". */
  samples: string[];
  /** Returns what to say. If it throws, the error's message is said. A slot that was not spoken is missing. */
  run(
    args: { [Name in keyof Slots]?: ValueOf<Slots[Name]> },
    context: AppContext,
  ): Promise<string | undefined> | string | undefined;
}

export interface AppOptions<Slots> {
  name: string;
  slots?: Slots;
  intents: Record<string, AppIntent<NoInfer<Slots>>>;
  /** The default is ws://127.0.0.1:12778. */
  url?: string;
  password?: string;
}

export interface App {
  stop(): void;
}

/** Registers an app. Resolves once the hub listens for its sentences, and reconnects by itself if the hub restarts. */
export async function startApp<const Slots extends Record<string, SlotType>>(options: AppOptions<Slots>): Promise<App> {
  const { name, intents, url = "ws://127.0.0.1:12778", password } = options;
  let socket: WebSocket;
  let retry: NodeJS.Timeout | undefined;
  let isWanted = false;

  const serve = async (path: string, arg: unknown): Promise<object> => {
    const intent = Object.entries(intents).find(([own]) => path === `${name}/${own}`)?.[1];
    if (!intent) throw notFound(path);
    const { args, ...context } = arg as AppContext & { args: never };
    return { responseText: await intent.run(args, context) };
  };
  const connect = async (): Promise<void> => {
    const own = new WebSocket(url, {
      handshakeTimeout: 10_000,
      headers: password ? { authorization: `Bearer ${password}` } : {},
    });
    const watchdog = setTimeout(() => own.terminate(), SILENCE_MS);
    socket = own.on("error", () => {}).on("ping", () => watchdog.refresh());
    own.on("close", () => {
      clearTimeout(watchdog);
      if (isWanted) retry = setTimeout(() => connect().catch(() => socket.terminate()), RETRY_MS);
    });
    await once(own, "open");
    await new Calls(own, serve).call("registerApp", interactionModel(options), REGISTRATION_SECONDS);
  };
  const stop = (): void => {
    isWanted = false;
    clearTimeout(retry);
    socket?.close();
  };
  try {
    await connect();
  } catch (error) {
    stop();
    if (error instanceof CallError) throw new InputError(error.message);
    throw new NetworkError(`Cannot reach the hub at ${withoutCredentials(url)}: ${causeOf(error)}.`);
  }
  isWanted = true;
  return { stop };
}

function interactionModel({
  name,
  slots = {},
  intents,
}: {
  name: string;
  slots?: Record<string, SlotType>;
  intents: Record<string, { samples: string[] }>;
}): object {
  const uses = Object.entries(slots).map(([slot, type]) => ({
    name: slot,
    type: type === "number" ? "Pia.Number" : slot,
  }));
  const types = Object.entries(slots).flatMap(([slot, type]) => {
    if (type === "number") return [];
    const entries: [string, readonly string[]][] = Array.isArray(type)
      ? type.map((word) => [word, []])
      : Object.entries(type);
    return [
      { name: slot, values: entries.map(([id, [value = id, ...synonyms]]) => ({ id, name: { value, synonyms } })) },
    ];
  });
  const listed = Object.entries(intents).map(([intent, { samples }]) => ({ name: intent, samples, slots: uses }));
  return { interactionModel: { languageModel: { invocationName: name, intents: listed, types } } };
}
