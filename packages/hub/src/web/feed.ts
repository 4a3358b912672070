import type { ServerResponse } from "node:http";
import type { WebSocket } from "ws";
import type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import type { FeedEvents } from "#shared/protocol/web-messages";
import { Levels } from "../sites/levels.js";
import type { Uses } from "./services.js";
import { engineView, roomView, vocabularyView } from "./views.js";

const REMEMBERED = 50;
/** A reader that is this far behind has stopped reading. */
const MOST_UNREAD_BYTES = 4 * 1024 * 1024;

/** What happens in the house, as server-sent events for the page and on Rhasspy's WebSocket for intents. */
export class Feed {
  private readonly pages = new Set<ServerResponse>();
  private readonly sockets = new Set<WebSocket>();
  private readonly heard: (IntentMessage | RejectedMessage)[] = [];
  private readonly levels: Levels;

  constructor(private readonly parts: Uses<"connection" | "vocabulary" | "asr" | "sites" | "events">) {
    const { sites, events, vocabulary, connection } = parts;
    this.levels = new Levels(connection, sites).on("level", (id, level) =>
      this.send("level", () => ({ id, ...level })),
    );
    sites.on("change", (site) => this.send("room", () => roomView(parts, site)));
    sites.on("removed", (id) => this.send("removed", () => ({ id })));
    events.on("intent", (message) => this.remember(message)).on("rejected", (message) => this.remember(message));
    events.on("intent", (message) => this.tellSockets(message));
    for (const name of ["change", "fault"] as const)
      vocabulary.on(name, () => this.send("vocabulary", () => vocabularyView(parts)));
    for (const name of ["up", "down"] as const)
      connection.on(name, () => this.send("broker", () => ({ isUp: connection.isUp })));
  }

  addPage(page: ServerResponse): void {
    const { parts, pages, levels } = this;
    pages.add(page.writeHead(200, { "content-type": "text/event-stream", "x-accel-buffering": "no" }));
    page.socket?.setKeepAlive(true, 15_000);
    page.on("close", () => pages.delete(page) && pages.size === 0 && levels.unwatch());
    page.write("retry: 1000\n");
    const rooms = parts.sites.all.map((site) => roomView(parts, site));
    this.send("start", () => ({ rooms, heard: this.heard }), [page]);
    this.send("broker", () => ({ isUp: parts.connection.isUp }), [page]);
    this.send("vocabulary", () => vocabularyView(parts), [page]);
    this.send("engine", () => engineView(parts.asr.engine), [page]);
    levels.watch();
  }

  addSocket(socket: WebSocket, url: string | undefined): void {
    if (url === "/api/events/intent") this.sockets.add(socket.on("close", () => this.sockets.delete(socket)));
    else socket.close(1008, "Only /api/events/intent is served.");
  }

  close(): void {
    this.levels.unwatch();
  }

  private remember(message: IntentMessage | RejectedMessage): void {
    if (this.heard.push(message) > REMEMBERED) this.heard.shift();
    this.send("heard", () => message);
  }

  private tellSockets(message: IntentMessage): void {
    for (const socket of this.sockets) {
      if (socket.bufferedAmount > MOST_UNREAD_BYTES) socket.terminate();
      else socket.send(JSON.stringify({ ...message, siteId: message.site_id, sessionId: message.session_id }));
    }
  }

  private send<Name extends keyof FeedEvents>(name: Name, data: () => FeedEvents[Name], pages = [...this.pages]): void {
    if (pages.length === 0) return;
    const event = `event: ${name}\ndata: ${JSON.stringify(data())}\n\n`;
    for (const page of pages) {
      if (page.writableLength > MOST_UNREAD_BYTES) page.destroy();
      else page.write(event);
    }
  }
}
