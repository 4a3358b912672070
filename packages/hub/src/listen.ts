import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { causeOf, EarshotError, errorCode } from "#shared/faults";

/** Returns the port, which is a free one if 0 was asked for. `fix` is for when the port is taken. */
export async function listen(server: Server, host: string, port: number, fix: string): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    if (errorCode(error) === "EADDRINUSE") throw new EarshotError(`Port ${port} is already in use. ${fix}.`);
    throw new EarshotError(`Cannot listen on ${host}, port ${port}: ${causeOf(error)}.`);
  }
  return (server.address() as AddressInfo).port;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|::1|127(\.\d+){3})$/.test(host);
}
