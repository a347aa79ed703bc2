// Tabs, uploads and forms. What comes from the server is only ever set as text.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const connected = new Promise((resolve) => $(document).one("shiny:sessioninitialized", resolve));
const send = (name, value) =>
  connected.then(() => Shiny.setInputValue(name, value, { priority: "event" }));

/** The texts of each control by name. A box that is not ticked has none. */
function typed(form) {
  const data = new FormData(form);
  const names = [...form.elements].map((control) => control.name).filter(Boolean);
  return Object.fromEntries(names.map((name) => [name, data.getAll(name)]));
}

// Tabs

function showTab(event) {
  const name = byId(`tab-${location.hash.slice(1)}`) ? location.hash.slice(1) : "files";
  for (const tab of all("main > section")) tab.hidden = tab.id !== `tab-${name}`;
  for (const link of all("nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  if (event) document.querySelector(`#tab-${name} h1`).focus({ preventScroll: true });
  scrollTo(0, 0);
  if (name === "explorer" && !moves) explore();
}

// Files

async function upload(files) {
  location.hash = "files";
  await connected;
  const names = [];
  const refusals = [];
  for (const file of files) {
    byId("reading").textContent = `Reading ${file.name}…`;
    const most = Number(byId("chooser").dataset.most);
    const query = new URLSearchParams({ name: file.name, size: file.size });
    const address = `upload/${Shiny.shinyapp.config.sessionId}?${query}`;
    try {
      const body = file.size > most ? null : file; // Its size alone brings the refusal.
      const reply = await fetch(address, { method: "POST", body });
      (reply.ok ? names : refusals).push(await reply.text());
    } catch {
      refusals.push(`${file.name} could not be added. If it is a folder, drop the files in it.`);
    }
  }
  byId("upload-error").textContent = refusals.join("\n");
  send("uploaded", names);
}

byId("choose").addEventListener("click", () => byId("chooser").click());
byId("chooser").addEventListener("change", ({ target }) => {
  upload([...target.files]);
  target.value = "";
});
addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  upload([...event.dataTransfer.files]);
});
Shiny.addCustomMessageHandler("read", ({ note }) => (byId("reading").textContent = note));
Shiny.addCustomMessageHandler("refused", ({ message }) => {
  byId("upload-error").textContent = message;
});

// Forms

let wantedFocus = null;

addEventListener("click", ({ target }) => {
  const button = target.closest("[data-event]");
  if (!button) return;
  const { event, value } = button.dataset;
  if (event === "demo") byId("reading").textContent = "Opening the demo stock…";
  if (event === "question") clearErrors();
  wantedFocus = { question: "asked", remove_file: "choose", show_run: "runs" }[event] ?? null;
  send(event, JSON.parse(value));
});

addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  if (form.id === "ask") clearErrors();
  if (form.id === "correct") byId("reading").textContent = "Reading again…";
  if (form.id !== "explore") send(form.id, typed(form));
});

/** The server keeps each field that was touched, to fill the form when it is drawn again. */
function remember(target) {
  const texts = typed(target.form);
  const name = target.name.replace(/\.value$/, "");
  const names = ["command", name, `${name}.value`].filter((one) => one in texts);
  send("edited", Object.fromEntries(names.map((one) => [one, texts[one]])));
}

addEventListener("input", ({ target }) => {
  if (target.id === "correct-sheet") target.form.requestSubmit();
  if (target.form?.id === "ask") remember(target);
  if (target.form?.id === "explore") explore();
  const row = target.closest(".grows > :last-child");
  if (!row || !target.value) return;
  const next = row.cloneNode(true);
  for (const box of all("input", next)) {
    box.value = "";
    box.removeAttribute("id");
  }
  row.after(next);
});

// A part of the page that is drawn again keeps the keyboard's place.
$(document).on("shiny:value", ({ target }) => {
  const focused = target.contains(document.activeElement) ? document.activeElement.id : null;
  const restore = () => {
    const wanted = byId(wantedFocus);
    const drawn = wanted && (target.contains(wanted) || wanted.id === "choose");
    if (drawn) wantedFocus = null;
    if (drawn) wanted.focus();
    else if (focused && document.activeElement === document.body) byId(focused)?.focus();
  };
  new MutationObserver((_, observer) => {
    observer.disconnect();
    restore();
  }).observe(target, { childList: true });
});

// A run

function clearErrors() {
  for (const error of all("#tab-questions .error")) error.textContent = "";
  for (const control of all("#ask [aria-invalid]")) control.removeAttribute("aria-invalid");
}

function showErrors(command, errors) {
  const showing = byId("ask").elements.command.value === command;
  const places = Object.entries(errors).map(([name, message]) => {
    const place = (showing && byId(`ask-${name}-error`)) || byId("ask--error");
    place.textContent = message;
    place.closest("details")?.setAttribute("open", "");
    const control = place.closest(".field")?.querySelector("input, select");
    control?.setAttribute("aria-invalid", "true");
    return control ?? place;
  });
  places[0]?.focus({ preventScroll: true });
  places[0]?.scrollIntoView({ block: "center" });
}

function setRunning(running) {
  const focused = [byId("run"), byId("cancel")].includes(document.activeElement);
  if (byId("run").disabled === running) return;
  byId("run").disabled = running;
  byId("cancel").hidden = byId("progress").hidden = !running;
  if (focused) byId(running ? "cancel" : "run").focus();
}

Shiny.addCustomMessageHandler("running", ({ doing, share }) => {
  setRunning(true);
  if (byId("doing").textContent !== doing) byId("doing").textContent = doing;
  if (share === null) byId("progress").removeAttribute("value");
  else byId("progress").value = share;
});

Shiny.addCustomMessageHandler("ended", ({ command, done, doing, errors }) => {
  setRunning(false);
  byId("doing").textContent = doing ?? (errors ? "There is no result. See the message." : "");
  if (errors) showErrors(command, errors);
  if (done && location.hash === "#questions") location.hash = "report";
});

// The explorer

let exploring;
let moves = 0; // An answer to an earlier move must not pass for the answer to this one.

function explore() {
  for (const group of all("#explore fieldset")) {
    group.hidden = group.disabled = group.dataset.design !== byId("design").value;
  }
  for (const slider of all("#explore [type=range]")) {
    slider.previousElementSibling.value = slider.value;
  }
  byId("explorer-state").textContent = "Simulating…";
  byId("explorer_curve").classList.add("stale");
  clearTimeout(exploring);
  const asked = { ...typed(byId("explore")), move: [++moves] };
  exploring = setTimeout(() => send("explore", asked), 120);
}

Shiny.addCustomMessageHandler("explored", ({ state, move }) => {
  if (Number(move) !== moves) return;
  byId("explorer-state").textContent = state;
  byId("explorer_curve").classList.remove("stale");
});

$(document).on("shiny:disconnected", () => (byId("lost").hidden = false));
document.documentElement.lang = "en";
addEventListener("beforeunload", (event) => {
  if (byId("lost").hidden && document.querySelector("#onward, iframe")) event.preventDefault();
});
addEventListener("hashchange", showTab);
showTab();
