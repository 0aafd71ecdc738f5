import init from "./septet_js.js";

await init();

export * from "./api.js";
