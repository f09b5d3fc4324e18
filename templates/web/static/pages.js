// The pages are made on the server. This only follows jobs and edits, steps through the maps, and takes dropped files.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

// Asks the server for this page again. After `replaceState`, a reload does not repeat a POST.
function redraw() {
  history.replaceState(null, "", location.href);
  location.reload();
}

// The answer's JSON, or null after saying why there is none.
async function ask(address, options) {
  const notice = document.getElementById("offline"), { offline, gone, locked, failed } = document.body.dataset;
  let cause = offline;
  try {
    const response = await fetch(address, options);
    if (response.ok) {
      notice.hidden = true;
      return await response.json();
    }
    cause = { 403: locked, 404: gone, 503: await response.text() }[response.status] ?? failed;
  } catch {
    // The server is not there.
  }
  Object.assign(notice, { textContent: cause, hidden: false });
  return null;
}

async function followJob(panel) {
  const bar = panel.querySelector("progress");
  for (;;) {
    await pause(400);
    const job = await ask(`${panel.getAttribute("action")}/status`);
    if (!job) return;
    if (!["waiting", "running"].includes(job.state)) return redraw();
    panel.querySelector("[data-seconds]").textContent = job.seconds;
    if (job.steps) [bar.max, bar.value] = [job.steps[1], job.steps[0]];
  }
}

// One request at a time, and only the answer for the form as it stands is shown.
function follower(address, form, show) {
  const body = () => new URLSearchParams(new FormData(form));
  let busy = false;
  return async () => {
    if (busy) return;
    busy = true;
    let sent, answer;
    do {
      sent = body();
      answer = await ask(address, { method: "POST", body: sent });
    } while (answer && `${sent}` !== `${body()}`);
    busy = false;
    if (answer) show(answer);
  };
}

function followDraft(form) {
  const own = form.getAttribute("action");
  const [quick, origin, drawing] = ["quick", "origin", "drawing"].map((name) => form.querySelector(`[data-${name}]`));
  const fields = all("[data-stored]", form);
  let edited = false, originAsked = !origin, timer;

  const preview = follower(`${own}/preview`, form, ({ faults, remarks, stale, html }) => {
    for (const said of all("[data-said]", form)) {
      const fault = faults[said.dataset.said];
      said.textContent = fault ?? remarks[said.dataset.said] ?? "";
      said.classList.toggle("fault", Boolean(fault));
      if (fault) said.closest("details")?.setAttribute("open", "");
    }
    for (const field of fields) field.ariaInvalid = Object.hasOwn(faults, field.name) ? "true" : null;
    if (edited) Object.assign(document.getElementById("-said"), { textContent: faults[""] ?? "", hidden: !faults[""] });
    form.querySelector("[data-stale]").hidden = !stale;
    if (!drawing) return;
    drawing.innerHTML = html;
    drawing.classList.remove("outdated");
  });
  const rate = follower(`${own}/quick-rating`, form, async ({ html }) => {
    quick.innerHTML = html;
    if (originAsked) return;
    originAsked = true;
    origin.innerHTML = (await ask(`${own}/quick-rating?of=origin`, { method: "POST" }))?.html ?? "";
  });
  const update = (afterMs) => {
    if (quick) quick.textContent = quick.dataset.waiting; // The old figure never stands beside new inputs.
    drawing?.classList.add("outdated");
    for (const field of fields) field.classList.toggle("changed", field.value !== field.dataset.stored);
    clearTimeout(timer);
    timer = setTimeout(() => { if (quick) rate(); preview(); }, afterMs);
  };

  form.addEventListener("input", () => {
    edited = true;
    all("[data-until-edit]").forEach((notice) => notice.remove());
    update(250);
  });
  // What was typed just before a link is followed is kept too.
  document.addEventListener("click", (event) => {
    if (!edited || !event.target.closest("a")) return;
    fetch(`${own}/preview`, { method: "POST", body: new URLSearchParams(new FormData(form)), keepalive: true }).catch(() => {});
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
  });
  if (!form.querySelector("[autofocus]")) form.querySelector("[aria-invalid]")?.focus();
  update(0);
}

function stepThroughPhases(maps) {
  const slider = maps.querySelector("[type=range]"), play = maps.querySelector("[data-play]");
  const show = () => all("[data-frame]", maps).forEach((each) => each.classList.toggle("off", each.dataset.frame !== slider.value));
  let timer = null;
  const setPlaying = (on) => {
    clearInterval(timer);
    timer = on ? setInterval(() => { slider.value = (slider.valueAsNumber + 1) % slider.max; show(); }, 220) : null;
    play.ariaPressed = on;
  };
  play.addEventListener("click", () => setPlaying(!timer));
  slider.addEventListener("input", () => { setPlaying(false); show(); });
  show();
}

function takeFiles(zone) {
  const input = zone.querySelector("input");
  const chosen = () => {
    input.setCustomValidity(input.files[0]?.size > input.dataset.most ? input.dataset.tooLarge : "");
    if (input.reportValidity() && "sendAtOnce" in input.form.dataset) input.form.requestSubmit();
  };
  input.addEventListener("change", chosen);
  // The whole page takes the file, since a near miss would make the browser open it.
  document.addEventListener("dragover", (event) => { event.preventDefault(); zone.classList.add("over"); });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    const first = new DataTransfer();
    first.items.add(event.dataTransfer.files[0]);
    input.files = first.files;
    chosen();
  });
}

// A correction that has not been read yet is not in the result, which can then be neither confirmed nor written.
function holdConfirmation(form) {
  const hold = () => {
    all("[data-confirm]").forEach((button) => { button.disabled = true; });
    form.querySelector("[data-read]").classList.add("primary");
  };
  form.addEventListener("input", hold);
  if (all("input:not([type=checkbox])", form).some((each) => each.value !== each.defaultValue)) hold(); // typed while it loaded
}

const address = new URL(location);
// A notice is told once, but outlasts the job that its page is waiting for.
const passing = ["key", "row", ...(document.querySelector("[data-job]") ? [] : ["done"])];
if (passing.some((name) => address.searchParams.has(name))) {
  passing.forEach((name) => address.searchParams.delete(name));
  history.replaceState(null, "", address);
}
// Back may bring a page as it was left: with controls that its results do not follow, and a form that has been sent.
addEventListener("pageshow", (event) => event.persisted && redraw());
for (const { dataset } of all("[data-place]")) {
  const place = dataset.place.split(" ").map((id) => document.getElementById(id)).find(Boolean);
  place?.closest("details.rule")?.setAttribute("open", "");
  place?.scrollIntoView({ block: "center" });
}
document.addEventListener("keydown", (event) => {
  const search = document.querySelector("[type=search]");
  if (event.key === "/" && search && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    search.select();
  }
});
all("[data-job]").forEach(followJob);
all("[data-draft]").forEach(followDraft);
all(".maps").forEach(stepThroughPhases);
all(".drop").forEach(takeFiles);
all("[data-corrections]").forEach(holdConfirmation);
