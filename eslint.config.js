import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "**/target/"] },
  js.configs.recommended,
  { files: ["web/static/boot.js", "web/static/parts.js"], languageOptions: { globals: globals.browser } },
  { files: ["web/static/worker.js"], languageOptions: { globals: globals.serviceworker } },
  { files: ["web/static/heartbeat.js"], languageOptions: { globals: globals.worker } },
  { files: ["crates/septet-js/**"], languageOptions: { globals: globals["shared-node-browser"] } },
  // These run in Node and hand functions to the page.
  { files: ["tests/**", "bench/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
