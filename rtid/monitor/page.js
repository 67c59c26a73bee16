// Names come from federates, so they only ever reach the page as text nodes.
"use strict";

const PERIOD_MS = 1000;
const COLUMNS = [
  ["Federate", "name"], ["Time", "time"], ["Lookahead", "lookahead"], ["Bound", "bound"], ["Request", "request"],
  ["To", "requested_time"], ["Waits for", "waits_for"], ["Queued", "queued_messages"], ["Held B", "held_bytes"],
  ["Unread B", "unread_bytes"], ["Condition", "condition"],
];
const sections = new Map(); // by federation, so that a choice of dimensions outlasts a refresh

function element(tag, children, className = "") {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function shown(value) {
  return typeof value === "number" ? Math.round(value).toLocaleString("en") : value ?? "–";
}

function colourOf(handle, opacity) {
  return `hsla(${handle * 137.5 % 360}, 70%, 45%, ${opacity})`;
}

async function load(path) {
  const response = await fetch(path, {signal: AbortSignal.timeout(5 * PERIOD_MS)});
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function showHoldups(place, federation, holder) {
  const lines = federation.synchronization_points.map(point =>
    `The point “${point.label}” waits for ${point.missing_count} of ${point.members}: ${point.missing.join(", ")}`);
  for (const federate of federation.federates.filter(each => each.paused_for !== null))
    lines.push(`“${federate.name}” is paused until “${federate.paused_for}” has read more.`);
  if (holder) lines.unshift(`Time is held at ${holder.bound} by “${holder.name}”, which ${holder.condition}.`);
  place.replaceChildren(...lines.map(line => element("p", [line], "alert")));
}

function showFederates(table, federation, holder) {
  const rows = federation.federates.map(federate => {
    const cells = COLUMNS.map(([, key]) => element("td", [shown(federate[key])]));
    const swatch = element("span", ["■ "]);
    swatch.style.color = colourOf(federate.handle, 1);
    cells[0].prepend(swatch);
    cells[0].title = `${federate.type} on ${federate.host}`;
    return element("tr", cells, federate === holder ? "alert" : "");
  });
  table.replaceChildren(element("tr", COLUMNS.map(([title]) => element("th", [title]))), ...rows);
}

// Until the user chooses, the map follows the first dimensions that regions use.
function chooseDimension(select, dimensions, rank) {
  const names = dimensions.map(dimension => dimension.name);
  const chosen = select.dataset.chosen;
  if (names.length !== select.length || names.some((name, i) => select.options[i].value !== name))
    select.replaceChildren(...names.map(name => new Option(name, name)));
  const used = dimensions.filter(dimension => dimension.in_use);
  select.value = names.includes(chosen) ? chosen : (used[rank] ?? used[0] ?? dimensions[0]).name;
  return dimensions[select.selectedIndex];
}

function drawRegions(canvas, regions, x, y) {
  const pen = canvas.getContext("2d");
  const across = canvas.width / x.upper_bound, up = canvas.height / y.upper_bound;
  pen.clearRect(0, 0, canvas.width, canvas.height);
  for (const region of regions) {
    const box = [region.x[0] * across, canvas.height - region.y[1] * up,
      Math.max(2, (region.x[1] - region.x[0]) * across), Math.max(2, (region.y[1] - region.y[0]) * up)];
    pen.fillStyle = pen.strokeStyle = colourOf(region.owner, region.subscribes ? 0.4 : 0.8);
    if (region.subscribes) pen.strokeRect(...box);
    else pen.fillRect(...box);
  }
}

async function showMap(map, federation) {
  map.hidden = federation.regions === 0 || federation.dimensions.length === 0;
  if (map.hidden) return;
  const x = chooseDimension(map.querySelector(".x"), federation.dimensions, 0);
  const y = chooseDimension(map.querySelector(".y"), federation.dimensions, 1);
  const sample = await load("regions?" + new URLSearchParams({federation: federation.name, x: x.name, y: y.name}));
  drawRegions(map.querySelector("canvas"), sample.regions, x, y);
  map.querySelector(".caption").textContent =
    `${shown(sample.regions.length)} of ${shown(sample.total)} regions. Outlined ones subscribe.`;
}

function sectionFor(name) {
  if (!sections.has(name)) {
    const section = document.querySelector("template").content.firstElementChild.cloneNode(true);
    section.querySelector("h2").textContent = name;
    section.addEventListener("change", event => { event.target.dataset.chosen = event.target.value; });
    document.querySelector("main").append(section);
    sections.set(name, section);
  }
  return sections.get(name);
}

function showFederation(federation) {
  const section = sectionFor(federation.name);
  const awaited = federation.federates.find(federate => federate.waits_for !== null)?.waits_for;
  const holder = federation.federates.find(federate => federate.name === awaited);
  section.querySelector(".figures").textContent = [
    federation.phase, `${shown(federation.objects)} objects`, `${shown(federation.sent_per_second)} sent/s`,
    `${shown(federation.delivered_per_second)} delivered/s`, `${shown(federation.queued_bytes)} bytes queued`,
    `DDM by ${federation.ddm_scheme}`].join(" · ");
  showHoldups(section.querySelector(".holdups"), federation, holder);
  showFederates(section.querySelector(".federates"), federation, holder);
  section.querySelector(".counters").replaceChildren(...Object.entries(federation.counters).map(
    ([name, value]) => element("tr", [element("th", [name]), element("td", [shown(value)])])));
  return showMap(section.querySelector(".map"), federation);
}

async function refresh() {
  const summary = document.getElementById("summary");
  try {
    const status = await load("status");
    for (const [name, section] of sections) {
      if (status.federations.some(federation => federation.name === name)) continue;
      section.remove();
      sections.delete(name);
    }
    summary.className = "faint";
    summary.textContent = `${status.version} · sessions: ${status.sessions} · federations: ${status.federations.length}`;
    await Promise.allSettled(status.federations.map(showFederation)); // one may end between two requests
  } catch (error) {
    summary.className = "alert";
    summary.textContent = `does not answer, so this is out of date (${error.message})`;
  }
  setTimeout(refresh, PERIOD_MS);
}

refresh();
