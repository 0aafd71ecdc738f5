// Starts the wasm, or says why it cannot. It is a file of its own because the site allows no inline script.

const script = /** @type {HTMLScriptElement} */ (document.querySelector("script[data-wasm]"));
const { js = "", wasm = "" } = script.dataset;

/** @param {string} id */
function show(id) {
  document.getElementById(id)?.removeAttribute("hidden");
}

try {
  const bindings = await import(js);
  await bindings.default({ module_or_path: wasm });
  document.getElementById("loading")?.remove();
} catch (error) {
  document.getElementById("waiting")?.remove();
  document.getElementById("cause")?.append(String(error));
  show("failure");
}

// Only a release has a worker. A new one never reloads the page, since that would cut a modem's connection.
if (document.querySelector("meta[name=release]") && "serviceWorker" in navigator) {
  const isUpdate = navigator.serviceWorker.controller !== null;
  navigator.serviceWorker.addEventListener("controllerchange", () => isUpdate && show("update"));
  navigator.serviceWorker.register("./worker.js").catch((error) => console.warn("Septet will not work offline:", error));
}
