// Answers from the network where it can, and otherwise with what offline.js has kept.
const PATIENCE_MS = 5000;

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

async function answer(request) {
  const kept = await caches.match(request, { ignoreSearch: true, ignoreVary: true });
  try {
    // Plant Wi-Fi often connects and then says nothing, so a kept copy does not wait long.
    const silence = new Promise((_, reject) => kept && setTimeout(reject, PATIENCE_MS));
    const response = await Promise.race([fetch(request), silence]);
    return kept && response.status >= 502 ? kept : response;
  } catch {
    const fallback = request.mode === "navigate" && (await caches.match("/offline/", { ignoreVary: true }));
    return kept || fallback || Response.error();
  }
}

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const isOurs = request.mode === "navigate" || new URL(request.url).pathname.startsWith("/static/guidelife/");
  if (request.method === "GET" && isOurs) event.respondWith(answer(request));
});
