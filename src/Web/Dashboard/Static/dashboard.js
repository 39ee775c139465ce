// Keeps a server-rendered page current. Every page also works without this script.
"use strict";

const root = document.documentElement;
root.classList.add("scripted");

// Before the first paint, so that the page does not flash in the other theme. Storage may be forbidden.
const remembered = (act) => { try { return act(localStorage); } catch { return null; } };
root.dataset.theme = remembered((storage) => storage.getItem("survival-theme")) ?? "";

function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const wanted = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  root.dataset.theme = wanted === system ? "" : wanted;
  remembered((storage) => storage.setItem("survival-theme", root.dataset.theme));
}

// Changes only what differs, so that focus, selection, scrolling and whatever is being typed all stay.
function patch(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  if (shown.nodeType !== Node.ELEMENT_NODE) {
    shown.nodeValue = fresh.nodeValue;
    return;
  }
  if (shown.hasAttribute("data-keep") && fresh.hasAttribute("data-keep")) return;
  for (const name of shown.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }

  const wanted = new Set([...fresh.children].map((child) => child.id));
  const byId = new Map();
  for (const child of [...shown.children].filter((child) => child.id)) {
    if (wanted.has(child.id)) byId.set(child.id, child);
    else child.remove();
  }
  let next = shown.firstChild;
  for (const child of [...fresh.childNodes]) {
    const match = child.id ? byId.get(child.id) : next && !next.id && next.nodeName === child.nodeName ? next : null;
    if (match && match === next) next = next.nextSibling;
    else shown.insertBefore(match ?? child, next);
    if (match) patch(match, child);
  }
  while (next) {
    const surplus = next;
    next = next.nextSibling;
    surplus.remove();
  }
}

let timer, events, updatedAt = new Date(), isFetching = false, isWantedAgain = false;

function showConnection(isLive) {
  const label = document.getElementById("live");
  const text = isLive ? "Live" : `Not updated since ${updatedAt.toLocaleTimeString([], { timeStyle: "short" })}`;
  if (!label || label.textContent === text) return;
  label.textContent = text;
  label.className = `badge ${isLive ? "ok" : "due"}`;
}

function refreshIn(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(refresh, milliseconds);
}

function refreshAsUsual() {
  const seconds = document.hidden ? 60 : document.querySelector("[data-waiting]") ? 2 : Number(document.body.dataset.refresh);
  refreshIn(1000 * seconds);
}

async function refresh() {
  isWantedAgain = isFetching;
  if (isFetching) return;
  isFetching = true;
  try {
    const address = location.href;
    const response = await fetch(address, { headers: { Accept: "text/html" }, signal: AbortSignal.timeout(30_000) });
    // The sign-in has run out.
    if (response.redirected) return location.reload();
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!document.getElementById("live")) return location.reload();
    if (address === location.href) {
      const focused = document.activeElement;
      patch(document.body, page.body);
      if (focused?.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
      document.title = page.title;
    }
    updatedAt = new Date();
    showConnection(true);
    listen();
  } catch {
    // What is shown stays, marked as stale: old figures are worth more than an error page.
    showConnection(false);
  } finally {
    isFetching = false;
    if (isWantedAgain) refreshIn(250);
    else refreshAsUsual();
  }
}

// A browser has only a few connections to one host, so a hidden tab gives its stream up.
function listen() {
  if (document.hidden) events?.close();
  if (document.hidden || !document.getElementById("live") || (events && events.readyState !== EventSource.CLOSED)) return;
  events = new EventSource("v1/events");
  let burst;
  const soon = () => { burst ??= setTimeout(() => { burst = null; refresh(); }, 300); };
  for (const kind of ["due", "upcoming", "cleared"]) events.addEventListener(`survival.replacement-${kind}.v1`, soon);
  events.onopen = () => showConnection(true);
}

function applyFilters(form) {
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== "")).toString();
  history.replaceState(null, "", query ? `?${query}` : location.pathname);
  refreshIn(150);
}

addEventListener("input", ({ target }) => target.form?.hasAttribute("data-filters") && applyFilters(target.form));

addEventListener("keydown", (event) => {
  const search = document.querySelector("[data-filters] input[type=search]");
  if (event.key !== "/" || !search || event.ctrlKey || event.metaKey || event.target.matches("input, select, textarea")) return;
  event.preventDefault();
  search.select();
});

addEventListener("DOMContentLoaded", () => {
  const theme = document.getElementById("theme");
  theme?.removeAttribute("hidden");
  theme?.addEventListener("click", switchTheme);

  // A confirmation is for this visit, not for whoever is sent the link.
  const address = new URL(location.href);
  if (address.searchParams.has("done")) {
    address.searchParams.delete("done");
    history.replaceState(null, "", address);
    setTimeout(() => document.getElementById("done")?.replaceChildren(), 8000);
  }

  if (Number(document.body.dataset.refresh) > 0) {
    listen();
    refreshAsUsual();
    document.addEventListener("visibilitychange", () => (document.hidden ? listen() : refresh()));
    addEventListener("pagehide", () => events?.close());
  }
});
