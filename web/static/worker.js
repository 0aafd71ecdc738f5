// Keeps the site for offline use. `cargo xtask dist` fills in the release and its files.
// Messages are in IndexedDB, which this never touches.

const RELEASE = "@RELEASE@";
const FILES = "@FILES@".split(" ");

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Caches belong to the origin, which other sites and other copies of this one may share.
const PREFIX = `septet ${worker.registration.scope} `;

async function install() {
  const cache = await caches.open(PREFIX + RELEASE);
  await cache.addAll(["./", ...FILES].map((file) => new Request(file, { cache: "reload" })));
  await worker.skipWaiting();
}

async function activate() {
  // The release before stays, for a page that is just loading it.
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + RELEASE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const current = await caches.open(PREFIX + RELEASE);
  const options = { ignoreSearch: true, ignoreVary: true };
  return (await current.match(request, options)) ?? (await caches.match(request, options)) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
