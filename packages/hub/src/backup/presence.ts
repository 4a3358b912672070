import { once } from "node:events";
import { rmSync } from "node:fs";
import { connect, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { digest } from "#shared/base/cache";
import { realPathOf } from "./paths.js";

const HAS_ABSTRACT_SOCKETS = process.platform === "linux";

/** A socket ends with its process, where a file with a process id would outlive a crash. It needs no disk either. */
function socketFor(folder: string): string {
  const name = `earshot-${digest(realPathOf(folder))}`;
  return HAS_ABSTRACT_SOCKETS ? `\0${name}` : join(tmpdir(), name);
}

/** Makes `isInUse` true for these folders until it is closed. */
export async function markInUse(folders: string[]): Promise<{ close(): void }> {
  const servers: Server[] = [];
  for (const folder of folders) {
    const server = createServer((socket) => socket.destroy()).unref();
    try {
      if (!HAS_ABSTRACT_SOCKETS && !(await isInUse(folder))) rmSync(socketFor(folder), { force: true });
      await once(server.listen(socketFor(folder)), "listening");
      servers.push(server.on("error", () => {}));
    } catch {
      // Another hub has marked the folder, or sockets are forbidden here. Neither is a reason not to run.
    }
  }
  return {
    close() {
      for (const server of servers) server.close();
    },
  };
}

/** Whether a hub on this machine runs with a folder as its profile or its storage. */
export async function isInUse(folder: string): Promise<boolean> {
  const socket = connect(socketFor(folder));
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
