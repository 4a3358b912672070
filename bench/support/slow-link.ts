import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** A way to a broker on this machine on which everything arrives `delayMs` late. */
export async function slowLink(url: string, delayMs: number): Promise<{ url: string; close(): void }> {
  const pass = (from: Socket, to: Socket): void => {
    from.setNoDelay(true).on("data", (data) => setTimeout(() => to.write(data), delayMs));
    from.on("error", () => {}).on("close", () => setTimeout(() => to.destroy(), delayMs));
  };
  const server = createServer((client) => {
    const broker = connect(Number(new URL(url).port), "127.0.0.1");
    pass(client, broker);
    pass(broker, client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}
