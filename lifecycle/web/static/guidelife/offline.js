// Keeps a page that is marked data-keep for use without a connection. Browsers allow that over HTTPS only.
const CACHE = "guidelife";
const { user } = document.body.dataset;
const KEPT_PAGES = 20;

// Path → title, and the service cards that it covers. Another tab may change it at any time.
const keptPages = () => JSON.parse(localStorage.getItem("kept") ?? "{}");

async function forget(paths, kept = keptPages()) {
  for (const path of paths) delete kept[path];
  localStorage.setItem("kept", JSON.stringify(kept));
  const cache = await caches.open(CACHE);
  await Promise.all(paths.map((path) => cache.delete(path)));
}

async function keep(notice) {
  const cache = await caches.open(CACHE);
  const parts = [...document.querySelectorAll("script[src], link[rel=stylesheet], link[rel=icon]")];
  await cache.addAll([...new Set(parts.map((part) => part.src ?? part.href)), "/offline/"]);
  const page = await fetch(location.pathname);
  if (!page.ok || page.redirected) return;
  await cache.put(location.pathname, page);
  const cards = [...document.querySelectorAll("[data-card]")].map((stop) => [stop.dataset.card, stop.id]);
  const kept = keptPages();
  delete kept[location.pathname];
  kept[location.pathname] = { title: document.querySelector("h1").textContent, cards: Object.fromEntries(cards) };
  const cardsAlone = Object.keys(kept).filter((path) => !Object.keys(kept[path].cards).length);
  const rounds = Object.keys(kept).filter((path) => !cardsAlone.includes(path));
  const outdated = cardsAlone.filter((path) => kept[location.pathname].cards[path]); // The round is newer.
  await forget([...outdated, ...[cardsAlone, rounds].flatMap((paths) => paths.slice(0, -KEPT_PAGES))], kept);
  await navigator.serviceWorker.ready;
  notice.hidden = false;
}

function listKept(list) {
  for (const [path, { title, cards }] of Object.entries(keptPages()).reverse()) {
    if (cards[location.pathname]) return location.replace(`${path}#${cards[location.pathname]}`);
    const link = Object.assign(document.createElement("a"), { href: path, textContent: title, className: "button second" });
    list.append(link);
  }
}

async function start() {
  const list = document.getElementById("kept");
  if (list) return listKept(list);
  if (!("serviceWorker" in navigator)) return document.querySelector("[data-cannot-keep]")?.removeAttribute("hidden");
  if (localStorage.getItem("keptFor") !== user) {
    // Phones are shared. What waits in the outbox stays, for its own user.
    await caches.delete(CACHE);
    localStorage.removeItem("kept");
    localStorage.setItem("keptFor", user);
  }
  const notice = document.querySelector("[data-keep]");
  if (notice) {
    await navigator.serviceWorker.register("/service-worker.js");
    await keep(notice);
  } else if (keptPages()[location.pathname]) await forget([location.pathname]); // A round that is closed now.
}

start().catch(() => {}); // Without a connection, the copy that is kept already stands.
