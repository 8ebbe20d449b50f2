"use strict";
// Names are users' text. They enter the page through text nodes only.
const byId = id => document.getElementById(id);

function html(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS(byId("chart").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const ranged = (low, high, decimals = 4) =>
  low === high ? low.toFixed(decimals) : `${low.toFixed(decimals)}–${high.toFixed(decimals)}`;

// Sorting

function sortRows(table) {
  const heading = table.querySelector("th[aria-sort]");
  if (!heading) return;
  const direction = heading.getAttribute("aria-sort") === "ascending" ? 1 : -1;
  const text = row => row.cells[heading.cellIndex].textContent;
  const number = row => text(row) === "" ? direction * Number.MAX_VALUE : parseFloat(text(row));
  const compare = heading.classList.contains("number") ? (a, b) => number(a) - number(b) : (a, b) => text(a).localeCompare(text(b));
  table.tBodies[0].append(...[...table.tBodies[0].rows].sort((a, b) => direction * compare(a, b)));
}

for (const heading of document.querySelectorAll("th")) {
  heading.tabIndex = 0;
  heading.onkeydown = event => { if (event.key === "Enter") heading.click(); };
  heading.onclick = () => {
    const order = heading.getAttribute("aria-sort") === "ascending" ? "descending" : "ascending";
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", order);
    sortRows(heading.closest("table"));
  };
}

// Filters

const labelOf = name => data.algorithms.find(a => a.name === name).label;
const filters = ["family", "n", "algorithm"];
const passes = item => item.model === byId("model").value && filters.every(key => byId(key).selectedIndex === 0 || byId(key).value === item[key]);

for (const key of filters) {
  const values = [...new Set(data.groups.map(group => group[key]))];
  if (key === "n") values.sort((a, b) => parseInt(a) - parseInt(b));
  byId(key).append(new Option("all", ""), ...values.map(value => new Option(key === "algorithm" ? labelOf(value) : value, value)));
  byId(key).onchange = refresh;
}

function fillGroups(groups) {
  const table = byId("groups");
  table.tBodies[0].replaceChildren(...groups.map(g => html("tr", {}, ...[
    g.family, labelOf(g.algorithm), g.n, g.whole ? ranged(g.whole[1], g.whole[2]) : "", g.whole ? ranged(g.whole[3], g.whole[4]) : "",
    g.margin < 0 ? "" : g.margin.toFixed(4), g.rows, g.proved, g.failed, ranged(100 * g.optimal[0], 100 * g.optimal[1], 1),
  ].map((value, column) => html("td", { className: table.tHead.rows[0].cells[column].className }, String(value))))));
  sortRows(table);
}

// The chart

// pool joins points of the form [count, mean low, mean high, maximum low, maximum high].
function pool(points) {
  const known = points.filter(Boolean), count = known.reduce((sum, p) => sum + p[0], 0);
  const mean = end => known.reduce((sum, p) => sum + p[0] * p[end], 0) / count;
  const most = end => Math.max(...known.map(p => p[end]));
  return count ? [count, mean(1), mean(2), most(3), most(4)] : null;
}

function ticks(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * [1, 2, 5, 10].find(multiple => (high - low) / (power * multiple) <= count);
  const values = [];
  for (let i = Math.ceil(low / step - 1e-9); i * step <= high + step * 1e-9; i++) values.push(+(i * step).toPrecision(10));
  return values;
}

function drawChart(all) {
  // A mean over both kinds of families would say more about their numbers than about an algorithm.
  const typical = all.filter(g => g.kind === "typical"), groups = typical.length ? typical : all;
  const chart = byId("chart"), { width, height } = chart.getBoundingClientRect();
  const [left, right, top, bottom] = [58, width - 14, 8, height - 36];
  const lines = data.algorithms.map(algorithm => {
    const own = groups.filter(g => g.algorithm === algorithm.name);
    return { ...algorithm, points: data.betas.map((_, b) => pool(own.map(g => g.points[b]))) };
  }).filter(line => line.points.some(Boolean));

  const first = data.betas[0].value, last = data.betas.at(-1).value, logarithmic = first > 0 && last >= 100 * first;
  const along = logarithmic ? Math.log : beta => beta;
  const x = beta => left + (right - left) * (first === last ? 0.5 : (along(beta) - along(first)) / (along(last) - along(first)));
  const ceiling = 1 + 1.05 * (Math.max(data.betas[0].f, ...lines.flatMap(line => line.points.map(p => p ? p[4] : 1))) - 1);
  const y = ratio => bottom - (bottom - top) * (ratio - 1) / (ceiling - 1);
  const xTicks = first === last ? [first] : !logarithmic ? ticks(first, last, width / 90)
    : ticks(Math.log10(first), Math.log10(last), 6).filter(Number.isInteger).map(power => +`1e${power}`);
  // A point repeated gives a dot, so that a single β shows too.
  const trace = (value, attributes, before = () => []) => svg("polyline", {
    fill: "none", "stroke-linecap": "round", ...attributes,
    points: data.betas.flatMap((beta, b) => [...before(b).map(([at, ratio]) => `${x(at)},${y(ratio)}`),
      ...value(b) ? Array(first === last ? 2 : 1).fill(`${x(beta.value)},${y(value(b))}`) : []]).join(" "),
    ...(first === last && { "stroke-width": 4 * attributes["stroke-width"], "stroke-dasharray": "none" }),
  });
  const bars = (line, end) => line.points.flatMap((p, b) => p && p[end + 1] > p[end] ? [svg("line", {
    x1: x(data.betas[b].value), x2: x(data.betas[b].value), y1: y(p[end]), y2: y(p[end + 1]), stroke: line.color, "stroke-width": 5, opacity: 0.45,
  })] : []);
  const cursor = svg("line", { y1: top, y2: bottom, stroke: "#888", visibility: "hidden" });

  chart.replaceChildren(
    ...ticks(1, ceiling, 6).flatMap(ratio => [
      svg("line", { x1: left, x2: right, y1: y(ratio), y2: y(ratio), stroke: "#e4e4e4" }),
      svg("text", { x: left - 6, y: y(ratio) + 4, "text-anchor": "end" }, String(ratio))]),
    ...xTicks.map(beta => svg("text", { x: x(beta), y: bottom + 16, "text-anchor": "middle" }, String(beta))),
    svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, "β = t/T"),
    svg("text", { transform: `translate(12,${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, "ratio to the optimum"),
    trace(b => showsF() && data.betas[b].f, { stroke: "#000", "stroke-width": 1 }, b => showsF() ? data.betas[b].curve ?? [] : []),
    ...lines.flatMap(line => [...bars(line, 1), ...bars(line, 3),
      trace(b => line.points[b]?.[1], { stroke: line.color, "stroke-width": 1.5, "stroke-dasharray": dashesOf(line) }),
      ...line.points.flatMap((p, b) => p ? [svg("circle", { cx: x(data.betas[b].value), cy: y(p[3]), r: 2.5, fill: line.color })] : [])]),
    cursor);
  const key = (color, dashes, label) => html("span", {}, svg("svg", { width: 34, height: 10 },
    svg("line", { x2: 30, y1: 5, y2: 5, stroke: color, "stroke-width": 2, "stroke-dasharray": dashes })), label);
  byId("legend").replaceChildren(...lines.map(line => key(line.color, dashesOf(line), line.label)), showsF() ? key("#000", "none", "f(β), re-derived") : "",
    "Lines are means and dots maxima. A bar is a range, where optima are unproved.",
    groups.length < all.length ? " The chart shows the typical families; choose a worst-case family to see it." : "");

  const tip = byId("tip");
  chart.onpointermove = chart.onpointerdown = event => {
    const at = event.clientX - chart.getBoundingClientRect().left, distance = b => Math.abs(x(data.betas[b].value) - at);
    const b = data.betas.reduce((best, _, other) => distance(other) < distance(best) ? other : best, 0), beta = data.betas[b];
    for (const end of ["x1", "x2"]) cursor.setAttribute(end, x(beta.value));
    cursor.setAttribute("visibility", "visible");
    tip.textContent = [`β = ${beta.label}${showsF() ? `, f = ${beta.f.toFixed(4)}` : ""}`, ...lines.filter(line => line.points[b]).map(({ label, points }) =>
      `${label}: mean ${ranged(points[b][1], points[b][2])}, max ${ranged(points[b][3], points[b][4])}`)].join("\n");
    Object.assign(tip.style, at < width / 2 ? { left: "", right: 0 } : { left: `${left}px`, right: "" });
    tip.hidden = false;
  };
  chart.onpointerleave = event => { tip.hidden = event.pointerType === "mouse"; };
  tip.hidden = true;
}

const showsF = () => byId("model").value === "";

const dashesOf = line => line.dashes ? line.dashes.map((dash, i) => 2 * dash + (i % 2 ? 2 : -1)).join(" ") : "none";

// Worst instances

const endOf = spans => Math.max(...spans.map(span => span.b));

function gantt(title, spans, end, count) {
  const machines = Array.from({ length: count }, () => html("div", { className: "machine" }));
  for (const span of spans) {
    const bar = html("div", { className: span.job ? "job" : "maintenance", title: `${span.job ?? "maintenance"}: ${span.a} to ${span.b}` }, span.job ?? "");
    Object.assign(bar.style, { left: `${100 * span.a / end}%`, width: `${100 * (span.b - span.a) / end}%` });
    machines[span.m].append(bar);
  }
  return html("div", {}, html("p", {}, title), ...machines);
}

function worstCase(w) {
  const details = html("details", {}, html("summary", {},
    `${w.proved ? "" : "at least "}${w.ratio.toFixed(4)}: ${labelOf(w.algorithm)} on ${w.family}, n = ${w.n}, instance ${w.instance}, β = ${w.beta}`));
  details.addEventListener("toggle", () => {
    const end = Math.max(...w.charts.map(endOf));
    details.append(
      html("div", { className: "pair" }, ...[labelOf(w.algorithm), w.proved ? "optimum" : "best found, unproved"]
        .map((title, i) => gantt(`${title}: ${w.values[i]}`, w.charts[i], end, w.machines))),
      html("p", { className: "note" }, `${w.facts}. Dark bars are maintenance. To reproduce it:`), html("pre", {}, w.command));
    // A number cut short would be a wrong number. Hovering still shows it.
    const cut = [...details.querySelectorAll(".job")].filter(bar => bar.scrollWidth > bar.clientWidth && /^[\d./]+$/.test(bar.textContent));
    for (const bar of cut) bar.textContent = "";
  }, { once: true });
  return details;
}

// whyEmpty names, for each choice, what the other choices would allow in its place.
function whyEmpty() {
  const chosen = ["model", ...filters].filter(key => key === "model" || byId(key).selectedIndex > 0);
  const reasons = chosen.flatMap(key => {
    const others = data.groups.filter(g => chosen.every(other => other === key || byId(other).value === g[other]));
    return others.length ? [`With the other choices, ${key} can be ${[...new Set(others.map(g => g[key] || "the paper's"))].join(", ")}.`] : [];
  });
  return ["The run has no row with these choices.", ...reasons].join(" ");
}

function refresh() {
  const groups = data.groups.filter(passes), worst = data.worst.filter(w => passes({ ...w, n: w.size }));
  byId("empty").textContent = whyEmpty();
  byId("empty").hidden = groups.length > 0;
  byId("plot").hidden = byId("legend").hidden = groups.length === 0;
  fillGroups(groups);
  drawChart(groups);
  byId("worst").replaceChildren(...(worst.length ? worst.map(worstCase) : ["None."]));
}

byId("model").onchange = refresh;
addEventListener("resize", () => drawChart(data.groups.filter(passes)));
refresh();
