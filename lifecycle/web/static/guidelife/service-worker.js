// Answers from the network where it can, and otherwise with what offline.js has kept.
// Plant Wi-Fi often connects and then says nothing, so it is not waited for long, and less once that is known.
const PATIENCE_MS = { kept: 5000, silent: 500, entrance: 8000 };
const ENTRANCES = /^\/(axes\/\d+\/card\/)?$/; // The home screen's icon, and a label.
const SILENCE_LASTS_MS = 20000;
let silentUntil = 0;

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

async function answer(request) {
  const kept = await caches.match(request, { ignoreSearch: true, ignoreVary: true });
  const fallback = request.mode === "navigate" && (await caches.match("/offline/", { ignoreVary: true }));
  const instead = kept || (ENTRANCES.test(new URL(request.url).pathname) && fallback);
  const patience = PATIENCE_MS[!kept ? "entrance" : Date.now() < silentUntil ? "silent" : "kept"];
  try {
    const silence = new Promise((resolve) => instead && setTimeout(resolve, patience));
    const response = await Promise.race([fetch(request), silence]);
    if (!response && Date.now() >= silentUntil) silentUntil = Date.now() + SILENCE_LASTS_MS;
    return instead && (!response || response.status >= 502) ? instead : response;
  } catch {
    return kept || fallback || Response.error();
  }
}

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const isOurs = request.mode === "navigate" || new URL(request.url).pathname.startsWith("/static/guidelife/");
  if (request.method === "GET" && isOurs) event.respondWith(answer(request));
});
