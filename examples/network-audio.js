// Passes on raw audio that arrives by UDP, as GStreamer's udpsink sends it:
//   node network-audio.js 5000 0.0.0.0 | earshot transcribe-stream --audio-source -
import { createSocket } from "node:dgram";

const [port, address = "127.0.0.1"] = process.argv.slice(2);
const socket = createSocket("udp4", (audio) => process.stdout.write(audio));
socket.bind(Number(port), address, () => console.error(`Listening on port ${socket.address().port}`));
process.stdout.on("error", () => process.exit());
