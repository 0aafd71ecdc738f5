import { readFileSync } from "node:fs";
import { initSync } from "./septet_js.js";

initSync({ module: readFileSync(new URL("./septet_js_bg.wasm", import.meta.url)) });

export * from "./api.js";
