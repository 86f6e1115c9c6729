// Users' text reaches the page only as textContent, as a picture, or inside the sandboxed frame.
"use strict";

const element = (id) => document.getElementById(id);
const editor = element("member");
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
let examples = [];
let loadedText = "";
let checked = {};
let previewTimer;

async function ask(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`v1/${path}`, { ...options, headers }).catch(() => {
    throw new Error("The service cannot be reached. Reload the page when it runs again; your text is kept.");
  });
  if (response.ok) return response;
  if (response.status === 401) element("sign-in").hidden = false;
  const problem = await response.json().catch(() => ({ error: `The service answered ${response.status}.` }));
  throw Object.assign(new Error(problem.error), problem);
}

const askJson = async (path, options) => (await ask(path, options)).json();

function showTrouble(message) {
  element("trouble").textContent = message;
  element("trouble").hidden = !message;
}

function showFaults(faults) {
  const items = faults.map(({ key, problem, mend }) => {
    const item = document.createElement("li");
    const where = Object.assign(document.createElement("strong"), { textContent: key ? `${key}: ` : "" });
    item.append(where, `${problem.replace(/\.$/, "")}. ${mend}`);
    return item;
  });
  element("faults").replaceChildren(...items);
  element("faults").hidden = !items.length;
  element("drawing").classList.toggle("stale", items.length > 0);
}

// Wraps a handler, so that whatever goes wrong in it is shown.
const guarded = (action) => async (event) => {
  showTrouble("");
  try {
    await action(event);
  } catch (error) {
    if (error.faults?.length) showFaults(error.faults);
    else showTrouble(error.message);
  }
};

async function preview() {
  const text = editor.value;
  const answer = await askJson("preview", { method: "POST", body: text }).catch((error) => {
    if (text === editor.value) throw error;
  });
  if (!answer || text !== editor.value) return; // A newer preview is on its way.
  showFaults([]);
  if (answer.drawing) element("drawing").src = `data:image/svg+xml,${encodeURIComponent(answer.drawing)}`;
  element("drawing").hidden = !answer.drawing;
  element("no-drawing").hidden = Boolean(answer.drawing);
}

// A verdict must never seem to belong to a text that was not checked.
function markStale() {
  const stale = checked.text !== editor.value || checked.route !== element("route").value;
  element("stale").hidden = !stale;
  for (const id of ["outcome", "report"]) element(id).classList.toggle("stale", stale);
}

function edited(delay) {
  sessionStorage.setItem("member", editor.value);
  markStale();
  clearTimeout(previewTimer);
  previewTimer = setTimeout(guarded(preview), delay);
}

function hideOutcome() {
  element("outcome").hidden = element("report").hidden = true;
  element("state").textContent = "";
}

function loadExample() {
  const example = examples.find(({ id }) => id === element("example").value);
  if (editor.value !== loadedText && !confirm("Replace the text that you have edited?")) {
    element("example").value = sessionStorage.getItem("example");
    return;
  }
  sessionStorage.setItem("example", example.id);
  editor.value = example.text;
  loadedText = editor.value;
  hideOutcome();
  edited(0);
}

function offer(id, text) {
  URL.revokeObjectURL(element(id).href);
  element(id).href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
}

// Rounded up, so that a utilisation just over 1 does not read as 1.000.
const roundedUp = (utilisation) => (utilisation === null ? "" : (Math.ceil(utilisation * 1000) / 1000).toFixed(3));

// A lap has no routes, nor has a job that release 0.1 stored.
function showRoutes({ route, routes = {} }) {
  const rows = Object.entries(routes).map(([name, found]) => {
    const row = Object.assign(document.createElement("tr"), { className: name === route ? "chosen" : "" });
    const add = (textContent, colSpan = 1) => Object.assign(row.insertCell(), { textContent, colSpan });
    const resistance = found.design_resistance;
    add(name);
    if (found.applies) {
      add(resistance ? `${resistance.value.toFixed(resistance.value < 10 ? 2 : 1)} ${resistance.unit}` : "-");
      add(roundedUp(found.utilisation) || "-");
      add(name === route ? found.verdict : `(${found.verdict}, for comparison)`);
    } else add(`Does not apply. ${found.reason}`, 3);
    return row;
  });
  element("route-rows").replaceChildren(...rows);
  element("routes").hidden = !rows.length;
}

async function showOutcome(job) {
  const fetchPart = async (part) => (await ask(`jobs/${job.id}/${part}`)).text();
  const [resultText, report] = await Promise.all(["result", "report"].map(fetchPart));
  const result = JSON.parse(resultText);
  const utilisation = result.utilisation === null ? "" : `utilisation ${roundedUp(result.utilisation)}`;
  const route = result.route ? `by the route ${result.route}` : "";
  element("outcome").className = element("verdict").textContent = result.verdict;
  element("figures").textContent = [result.name, utilisation, route].filter(Boolean).join(", ");
  showRoutes(result);
  offer("save-result", resultText);
  offer("save-report", report);
  // With srcdoc, the report's links to its own sections would lead to this page.
  URL.revokeObjectURL(element("report").src);
  element("report").src = URL.createObjectURL(new Blob([report], { type: "text/html; charset=utf-8" }));
  element("outcome").hidden = element("report").hidden = false;
  markStale();
}

function showProgress({ state, done, total }) {
  const running = total ? (done < total ? `Analysis ${done + 1} of ${total}` : "Working") : "Starting";
  element("state").textContent = state === "queued" ? "Waiting in the queue" : running;
  if (total) Object.assign(element("progress"), { max: total, value: done });
  else element("progress").removeAttribute("value");
}

function setBusy(busy) {
  element("run").disabled = busy;
  element("cancel").hidden = element("progress").hidden = !busy;
  hideOutcome();
}

// Follows the job that `start` gives. It is remembered, so that a reload finds it again.
async function follow({ text, route = "" }, start) {
  setBusy(true);
  let job;
  try {
    job = await start();
    checked = { text, route };
    sessionStorage.setItem("job", JSON.stringify({ id: job.id, text, route }));
    element("cancel").onclick = guarded(() => ask(`jobs/${job.id}/cancel`, { method: "POST" }));
    while (["queued", "running"].includes(job.state)) {
      showProgress(job);
      await pause(300);
      job = await askJson(`jobs/${job.id}`);
    }
  } finally {
    setBusy(false);
  }
  if (job.state === "done") return showOutcome(job);
  sessionStorage.removeItem("job");
  throw new Error(job.error);
}

const run = guarded(() => {
  const [text, route] = [editor.value, element("route").value];
  return follow({ text, route }, () => askJson(route ? `checks?route=${route}` : "checks", { method: "POST", body: text }));
});

async function open() {
  examples = await askJson("examples");
  element("sign-in").hidden = true;
  element("main").hidden = false;
  element("example").replaceChildren(...examples.map(({ id, name }) => new Option(`${id}: ${name}`, id)));
  const [text, example, job] = ["member", "example", "job"].map((key) => sessionStorage.getItem(key));
  element("example").value = example ?? "beam";
  if (text === null) return loadExample();
  loadedText = examples.find(({ id }) => id === example)?.text;
  editor.value = text;
  edited(0);
  const last = JSON.parse(job);
  sessionStorage.removeItem("job");
  element("route").value = last?.route ?? "";
  if (last) await follow(last, () => askJson(`jobs/${last.id}`));
}

editor.addEventListener("input", () => edited(400));
editor.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) element("run").click();
});
element("example").addEventListener("change", loadExample);
element("route").addEventListener("change", markStale);
element("run").addEventListener("click", run);
element("sign-in").addEventListener("submit", guarded((event) => {
  event.preventDefault();
  sessionStorage.setItem("token", element("token").value.trim());
  return open();
}));
guarded(() => open().catch((error) => {
  if (error.code !== "token-needed" || sessionStorage.getItem("token")) throw error;
}))();
