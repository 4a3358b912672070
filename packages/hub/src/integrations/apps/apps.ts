import { createServer } from "node:http";
import type { WebSocket } from "ws";
import { z } from "zod";
import { causeOf } from "#shared/base/errors";
import { baseLanguage, readLanguageData } from "#shared/language/language-files";
import type { IntentMessage } from "#shared/protocol/messages";
import { type Skill, SpokenError } from "../../dialogue/skills.js";
import { Access } from "../../net/access.js";
import { listenIfFree } from "../../net/bind.js";
import { acceptSockets } from "../../net/web-sockets.js";
import type { RunningIntegration, Services } from "../integration.js";
import { CallError, Calls, notFound } from "./calls.js";
import { readInteractionModel } from "./interaction-model.js";

type Parts = Pick<Services, "settings" | "log" | "vocabulary">;

const wording = z.strictObject({ "no-answer": z.string() });

function noAnswer(app: string, language: string): string | undefined {
  const words = readLanguageData(language, "apps.yml", wording) ?? readLanguageData("en", "apps.yml", wording);
  return words?.["no-answer"].replace("{app}", () => app);
}

interface Registration {
  socket: WebSocket;
  calls: Calls;
  intents: Set<string>;
}

/** Serves voice apps in Pia's protocol. There is no address if the default port is taken. */
export async function serveApps(parts: Parts): Promise<RunningIntegration> {
  const { settings, log, vocabulary } = parts;
  const access = new Access("apps", settings);
  const apps = new Apps(parts);
  const server = createServer((_, response) =>
    response.writeHead(426).end("Voice apps connect here with a WebSocket.\n"),
  );
  const sockets = acceptSockets(server, { access, settings, log }, (socket) => apps.accept(socket));
  const address = await listenIfFree(server, "apps", vocabulary.trained.profile, log);
  return {
    skill: apps,
    address: address ? { url: `ws://${address}`, clients: "Voice apps" } : undefined,
    close() {
      sockets.close();
      server.close().closeAllConnections();
    },
  };
}

class Apps implements Skill {
  private readonly registered = new Map<string, Registration>();

  constructor(private readonly parts: Parts) {}

  takes({ intent }: IntentMessage): boolean {
    return this.registered.get(intent.name.split("/")[0])?.intents.has(intent.name) ?? false;
  }

  async answer({ intent, slots, entities, site_id, room }: IntentMessage): Promise<string | undefined> {
    const { settings, log } = this.parts;
    const [app] = intent.name.split("/");
    const lang = baseLanguage(settings["language.code"]);
    // An app gets only the slots that were spoken. It may not know the satellite's room, which the hub fills in.
    const args = Object.fromEntries(entities.map(({ entity }) => [entity, slots[entity]]));
    try {
      const result = await this.registered
        .get(app)
        ?.calls.call(intent.name, { args, lang, siteId: site_id, room }, settings["limits.app-seconds"]);
      const text =
        typeof result === "string" ? result : (result as { responseText?: unknown } | undefined)?.responseText;
      return typeof text === "string" ? text : undefined;
    } catch (error) {
      if (error instanceof CallError) throw new SpokenError(error.message);
      log.warn(`The app ${app} did not answer: ${causeOf(error)} (limits.app-seconds).`);
      throw new SpokenError(noAnswer(app, lang));
    }
  }

  accept(socket: WebSocket): void {
    const calls: Calls = new Calls(socket, (path, arg) => {
      if (path !== "registerApp") throw notFound(path);
      return this.register(arg, socket, calls).catch((error) => {
        this.parts.log.warn(`Refused an app: ${causeOf(error).slice(0, 500)}`);
        throw new CallError(`The registration is faulty: ${causeOf(error).slice(0, 2000)}`, "bad-registration");
      });
    });
    socket.on("close", () => {
      for (const [app, { socket: own }] of this.registered) if (own === socket) this.remove(app);
    });
  }

  /** The later of two with one name wins, because an app that has restarted may be back before its old link is found dead. */
  private async register(model: unknown, socket: WebSocket, calls: Calls): Promise<void> {
    const { vocabulary, settings, log } = this.parts;
    const { app, set, notices } = readInteractionModel(model, settings);
    const limit = settings["limits.apps"];
    if (!this.registered.has(app) && this.registered.size >= limit)
      throw new Error(`there are ${limit} apps already (limits.apps)`);
    const earlier = this.registered.get(app);
    const registration = { socket, calls, intents: new Set(set.intents.keys()) };
    this.registered.set(app, registration);
    try {
      await vocabulary.setSentences(`app ${app}`, set);
    } catch (error) {
      if (this.registered.get(app) !== registration) throw error;
      if (earlier && earlier.socket.readyState === socket.OPEN) this.registered.set(app, earlier);
      else this.remove(app);
      throw error;
    }
    for (const notice of notices) log.warn(`The app ${app}: ${notice}.`);
    log.info(`The app ${app} has joined, with ${set.intents.size} intents.`);
  }

  private remove(app: string): void {
    const { vocabulary, log } = this.parts;
    this.registered.delete(app);
    vocabulary.setSentences(`app ${app}`, undefined).then(
      () => log.info(`The app ${app} has left.`),
      (error) => log.debug(`The app ${app} was not removed: ${causeOf(error)}`),
    );
  }
}
