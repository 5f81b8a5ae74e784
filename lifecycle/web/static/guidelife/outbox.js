// A form marked data-outbox is saved on the phone first and then sent, at once or when there is a connection.
// Its key makes any number of tries one record.
const { user, made } = document.body.dataset;
const box = document.getElementById("outbox");
const RETRY_MS = 15000;
const DOUBLE_TAP_MS = 700;
const SHIFT_S = 12 * 3600;
const PATIENCE_MS = { plain: 10000, photo: 90000 };
const sending = new Set();

const opening = new Promise((resolve, reject) => {
  const request = indexedDB.open("guidelife", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("outbox", { keyPath: "key" });
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function store(method, value) {
  const transaction = (await opening).transaction("outbox", "readwrite", { durability: "strict" });
  const request = transaction.objectStore("outbox")[method](value);
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

async function waiting() {
  return (await store("getAll")).filter((entry) => entry.user === user).sort((a, b) => a.tappedAt - b.tappedAt);
}

// Gives the server's answer. Without `next` or `error` it is worth another try; without a connection there is none.
async function send(entry) {
  const body = new FormData();
  for (const [name, value] of entry.fields) body.append(name, value);
  body.set("key", entry.key);
  body.set("user", entry.user);
  body.set("age_ms", Date.now() - entry.tappedAt);
  body.set("csrfmiddlewaretoken", document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "");
  sending.add(entry.key);
  try {
    const signal = AbortSignal.timeout(body.has("photo") ? PATIENCE_MS.photo : PATIENCE_MS.plain);
    const response = await fetch(entry.url, { method: "POST", body, signal });
    const signedOut = response.redirected || response.status === 409;
    box.querySelector("[data-signed-out]").hidden = !signedOut;
    if ([400, 403, 404, 413].includes(response.status)) return { error: box.dataset.refused };
    if (signedOut || response.status > 500) return undefined;
    const answer = response.ok ? await response.json() : {};
    if (answer.at) localStorage.setItem(`sent ${entry.url}`, answer.at);
    return answer;
  } catch {
    return undefined;
  } finally {
    sending.delete(entry.key);
  }
}

async function submit(form) {
  const key = [...crypto.getRandomValues(new Uint32Array(4))].join("-");
  const fields = [...new FormData(form)].filter(([, value]) => value !== "" && value.size !== 0);
  const entry = { key, user, fields, url: form.getAttribute("action"), title: form.dataset.outbox, tappedAt: Date.now() };
  try {
    await store("put", entry);
  } catch {
    return form.submit(); // The browser keeps nothing, as in some private windows.
  }
  const stop = form.closest(".stop");
  // Were it to shrink, a second tap would land on the next axis's button.
  if (stop) stop.style.minHeight = `${stop.offsetHeight}px`;
  stop?.focus({ preventScroll: true });
  const answer = await send(entry);
  if (answer?.next || answer?.error) await store("delete", key);
  if (answer?.next && !stop) return goTo(answer.next);
  await show();
  form.inert = false;
  if (answer?.error) return refuse(form, answer);
  if (stop) setTimeout(bringBack, DOUBLE_TAP_MS, stop);
  if (answer?.next) await redraw(stop);
}

// After a long form, the screen would show only the room that it left.
function bringBack(stop) {
  const { top, bottom } = stop.getBoundingClientRect();
  if (top >= 0 || bottom <= 0) return;
  stop.style.minHeight = "";
  stop.scrollIntoView({ block: "center" });
}

// A round is not loaded again: that is slow, loses the place, and without HTTPS may lose the page.
async function redraw(stop) {
  const text = await fetch(stop.dataset.alone, { signal: AbortSignal.timeout(PATIENCE_MS.plain) }).then((response) => response.text()).catch(() => "");
  const page = new DOMParser().parseFromString(text, "text/html");
  const fresh = page.getElementById(stop.id);
  if (!fresh) return; // It is marked as sent already.
  fresh.firstElementChild.append(...page.querySelectorAll("main > p.notice.warning"));
  stop.replaceChildren(...fresh.children);
  stop.className = fresh.className;
  document.getElementById("progress").replaceWith(page.getElementById("progress"));
}

function goTo(address) {
  history.replaceState(null, "", address);
  history.scrollRestoration = "manual";
  location.reload();
}

function refuse(form, { error, doubt }) {
  Object.assign(form.querySelector("[role=alert]"), { textContent: error, hidden: false }).scrollIntoView({ block: "center" });
  form.classList.toggle("doubt", Boolean(doubt));
  form.querySelector("details")?.setAttribute("open", "");
}

async function sendAll() {
  let sent = false;
  for (const entry of await waiting()) {
    if (entry.error || sending.has(entry.key)) continue;
    const answer = await send(entry);
    if (!answer) break;
    if (answer.error) await store("put", { ...entry, ...answer });
    if (!answer.next) continue;
    await store("delete", entry.key);
    const work = workOf(entry);
    if (work?.matches(".stop")) await redraw(work);
    else sent ||= Boolean(work);
  }
  const typing = document.querySelector("form[data-outbox] details[open], form[data-outbox][inert]");
  if (sent && !typing) location.reload();
  else await show();
}

async function mend(entry, action) {
  const dropped = { bare: ["reading", "photo"] }[action] ?? [];
  const fields = [...entry.fields.filter(([name]) => !dropped.includes(name)), ...(action === "sure" ? [["sure", "on"]] : [])];
  if (action !== "discard") await store("put", { ...entry, fields, error: undefined, doubt: undefined });
  else if (confirm(box.dataset.confirm)) await store("delete", entry.key);
  await sendAll();
}

function workOf({ url }) {
  return document.querySelector(`form[action="${url}"]`)?.closest("[data-work]");
}

async function show() {
  const entries = await waiting();
  box.hidden = !entries.length;
  box.querySelector("output").value = entries.length;
  box.querySelector("ul").replaceChildren(...entries.filter((entry) => entry.error).map(problem));
  for (const work of document.querySelectorAll(".queued")) work.classList.remove("queued");
  for (const entry of entries) workOf(entry)?.classList.add("queued");
  // A kept copy of the page can be older than what was sent from it. A stop is done once; a card serves again.
  for (const form of document.querySelectorAll("[data-work] form[data-outbox]")) {
    const [work, sentAt] = [form.closest("[data-work]"), Number(localStorage.getItem(`sent ${form.getAttribute("action")}`))];
    if (sentAt > Number(made) && (work.matches(".stop") || Date.now() / 1000 - sentAt < SHIFT_S)) work.classList.add("sent");
  }
}

function problem(entry) {
  const item = box.querySelector("template").content.cloneNode(true);
  item.querySelector("p").textContent = `${entry.title}. ${entry.error}`;
  item.querySelector("[value=sure]").hidden = !entry.doubt;
  item.querySelector("[value=bare]").hidden = !entry.fields.some(([name]) => ["reading", "photo"].includes(name));
  for (const button of item.querySelectorAll("button")) button.addEventListener("click", () => mend(entry, button.value));
  return item;
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-outbox]")) return;
  event.preventDefault();
  if (!form.inert) submit(form);
  form.inert = true;
});

document.addEventListener("input", ({ target }) => {
  if (!target.dataset.last) return;
  const [last, now] = [target.dataset.last, target.value].map((name) => name.toLowerCase().replace(/\s/g, ""));
  target.form.querySelector("[data-mixing]").hidden = !now || now === last;
});

const retry = () => sendAll().catch(() => {});
addEventListener("online", retry);
setInterval(retry, RETRY_MS);
show().then(retry, () => {});
