// Keeps one release of the site offline. A release is cached whole, or not at all.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

/**
 * Filled in by the site builder.
 * @type {{name: string, sparePage: string, files: Record<string, string>}}
 */
const RELEASE = { name: "", sparePage: "", files: {} };

const { scope } = worker.registration;
// Sites under other paths of this origin have caches of their own.
const PREFIX = `wilkinson ${scope} `;
const CACHE = PREFIX + RELEASE.name;

/** @param {[string, string]} file its path and checksum */
async function download([name, integrity]) {
  // Directories are named for their content, so an older release's copy serves as well.
  const kept = name.includes("/") ? await caches.match(scope + name) : undefined;
  // The browser's own cache may hold a stale or half-uploaded copy.
  const afresh = () => fetch(scope + name, { integrity, cache: "reload" });
  const response = kept ?? (await fetch(scope + name, { integrity }).catch(afresh));
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  return /** @type {const} */ ([scope + name, response]);
}

/** Where the host has rewritten the HTML, its copy as text serves. @param {string} checksum */
async function downloadPage(checksum) {
  const [, response] = await download(["index.html", checksum]).catch(() =>
    download([RELEASE.sparePage, checksum]),
  );
  const headers = { "Content-Type": "text/html; charset=utf-8" };
  const page = new Response(await response.blob(), { headers });
  const policy = response.headers.get("Content-Security-Policy");
  if (policy) page.headers.set("Content-Security-Policy", policy);
  return page;
}

async function install() {
  const { "index.html": pageChecksum, ...others } = RELEASE.files;
  const [page, files] = await Promise.all([
    downloadPage(pageChecksum),
    Promise.all(Object.entries(others).map(download)),
  ]);
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(([url, response]) => cache.put(url, response)));
  await cache.put(scope, page);
  await worker.skipWaiting();
}

/** Drops other releases, except those in use: each open page holds a lock named for its own. */
async function prune() {
  const { installing, waiting } = worker.registration;
  if (installing || waiting) return;
  const { held = [] } = await navigator.locks.query();
  const needed = new Set([CACHE, ...held.map((lock) => lock.name)]);
  const unused = (await caches.keys()).filter((key) => key.startsWith(PREFIX) && !needed.has(key));
  await Promise.all(unused.map((key) => caches.delete(key)));
}

worker.addEventListener("install", (event) => event.waitUntil(install()));

worker.addEventListener("activate", (event) =>
  event.waitUntil(Promise.all([worker.clients.claim(), prune()])),
);

// A page that has just loaded asks which release is current.
worker.addEventListener("message", (event) => {
  event.ports[0].postMessage(RELEASE.name);
  event.waitUntil(prune());
});

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const name = (origin + pathname).slice(scope.length).replace(/^index\.html$/, "");
  const isShared = /^(app|core|runtime)-[0-9a-f]+\//.test(name);
  if (!isShared && name !== "" && !(name in RELEASE.files)) return;
  const kept = caches.match(scope + name, isShared ? {} : { cacheName: CACHE });
  event.respondWith(kept.then((response) => response ?? fetch(request)));
});
