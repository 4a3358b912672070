// One line for each speech engine.
export { sphinx } from "./sphinx/index.js";
export { whisper } from "./whisper/index.js";
