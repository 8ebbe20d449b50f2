"use strict";
// This script filters, sorts and draws. It computes no statistic: every number comes from `data`,
// which is a pageData of data.go. Names are users' text, so they enter the page through text nodes only.

const byId = id => document.getElementById(id);

function html(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS(byId("chart").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

const distinct = values => [...new Set(values)];

const labelOf = name => data.algorithms.find(algorithm => algorithm.name === name).label;

// A statistic comes as its ends: one number, or two where an optimum is unproved.
const lowOf = ends => ends[0];
const highOf = ends => ends.at(-1);
const textOf = ends => ends.map(end => end.toFixed(4)).join("–");

// Sorting

// sortRows sorts a table by the heading that was chosen last, if any.
function sortRows(table) {
  const heading = table.querySelector("th[aria-sort]");
  if (!heading) return;

  const direction = heading.getAttribute("aria-sort") === "ascending" ? 1 : -1;
  const text = row => row.cells[heading.cellIndex].textContent;
  // A range sorts by its lower end, and an empty cell comes last in both directions.
  const number = row => text(row) === "" ? direction * Number.MAX_VALUE : parseFloat(text(row));
  const byNumber = (a, b) => number(a) - number(b);
  const byText = (a, b) => text(a).localeCompare(text(b));
  const compare = heading.classList.contains("number") ? byNumber : byText;

  const body = table.tBodies[0];
  body.append(...[...body.rows].sort((a, b) => direction * compare(a, b)));
}

function sortBy(heading) {
  const order = heading.getAttribute("aria-sort") === "ascending" ? "descending" : "ascending";
  for (const other of heading.parentNode.cells) {
    other.removeAttribute("aria-sort");
  }
  heading.setAttribute("aria-sort", order);
  sortRows(heading.closest("table"));
}

function makeTablesSortable() {
  for (const heading of document.querySelectorAll("th")) {
    heading.tabIndex = 0;
    heading.onclick = () => sortBy(heading);
    heading.onkeydown = event => {
      if (event.key === "Enter") sortBy(heading);
    };
  }
}

// Filters

// These filters can be set to "all". One model is always chosen, and the paper's has an empty value.
const optionalFilters = ["family", "n", "algorithm"];
const anyLevel = "";

const chosen = filter => byId(filter).value;

const activeFilters = () => ["model", ...optionalFilters.filter(filter => chosen(filter) !== anyLevel)];

// passing returns a test for whether an item has the level that each of the filters is set to.
function passing(filters) {
  const wanted = filters.map(filter => ({ filter, level: chosen(filter) }));
  return item => wanted.every(({ filter, level }) => item[filter] === level);
}

const chosenLines = () => data.lines.filter(passing(activeFilters()));

// f is a bound for H alone, on the paper's model.
const showsF = () => chosen("model") === "" && chosenLines().some(line => data.bounded_by_f.includes(line.algorithm));

function fillFilters() {
  for (const filter of optionalFilters) {
    const levels = distinct(data.lines.map(line => line[filter]));
    if (filter === "n") {
      levels.sort((a, b) => parseInt(a) - parseInt(b));
    }
    const options = levels.map(level => new Option(filter === "algorithm" ? labelOf(level) : level, level));
    byId(filter).append(new Option("all", anyLevel), ...options);
    byId(filter).onchange = refresh;
  }
  byId("model").onchange = refresh;
}

// whyEmpty names, for each choice, what the other choices would allow in its place.
function whyEmpty() {
  const sentences = ["The run has no row with these choices."];
  const filters = activeFilters();
  for (const filter of filters) {
    const allowed = data.lines.filter(passing(filters.filter(other => other !== filter)));
    if (allowed.length > 0) {
      const levels = distinct(allowed.map(line => line[filter] || "the paper's"));
      sentences.push(`With the other choices, ${filter} can be ${levels.join(", ")}.`);
    }
  }
  return sentences.join(" ");
}

// The table

function fillTable(lines) {
  const table = byId("groups");
  const headings = table.tHead.rows[0].cells;
  const rowOf = line => {
    const texts = [line.family, labelOf(line.algorithm), line.n, ...line.cells];
    return html("tr", {}, ...texts.map((text, column) => html("td", { className: headings[column].className }, text)));
  };
  table.tBodies[0].replaceChildren(...lines.map(rowOf));
  sortRows(table);
}

// The chart

// curveOf returns the curve for one algorithm's lines that pass the filters and are of one kind.
function curveOf(lines) {
  if (lines.length === 1) return lines[0];

  const { model, kind, algorithm } = lines[0];
  const choice = { model, kind, algorithm, family: chosen("family"), n: chosen("n") };
  return data.pools.find(pool => Object.keys(choice).every(key => pool[key] === choice[key]));
}

// seriesOf returns the appearance and the curve of each algorithm that has a ratio in the lines.
function seriesOf(lines) {
  const all = [];
  for (const algorithm of data.algorithms) {
    const own = lines.filter(line => line.algorithm === algorithm.name);
    if (own.length === 0) continue;

    const { means, maxima } = curveOf(own);
    if (means.some(ends => ends !== null)) {
      all.push({ label: algorithm.label, color: algorithm.color, dashes: dashesOf(algorithm), means, maxima });
    }
  }
  return all;
}

// dashesOf doubles a figure's pattern. It shortens the dashes and widens the gaps, to allow for round caps.
function dashesOf(algorithm) {
  if (!algorithm.dashes) return "none";

  const isGap = index => index % 2 === 1;
  return algorithm.dashes.map((length, index) => isGap(index) ? 2 * length + 2 : 2 * length - 1).join(" ");
}

// ticks returns about so many round numbers from low to high, in steps of 1, 2 or 5 times a power of ten.
function ticks(low, high, count) {
  const roundingError = 1e-9;
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * [1, 2, 5, 10].find(multiple => (high - low) / (power * multiple) <= count);

  const values = [];
  for (let i = Math.ceil(low / step - roundingError); i * step <= high + step * roundingError; i++) {
    values.push(Number((i * step).toPrecision(10)));
  }
  return values;
}

// frameOf returns the chart's size, and the edges of the area within its axes, in pixels.
function frameOf(chart) {
  const { width, height } = chart.getBoundingClientRect();
  return { width, height, left: 62, right: width - 20, top: 8, bottom: height - 40 };
}

// betaAxis has a function from a share of the axis to its pixel, and as many ticks as have room.
function betaAxis({ left, right }) {
  const inset = 8; // so that the first and the last dot show whole
  const pixel = share => left + inset + (right - left - 2 * inset) * share;

  const pixelsForATick = 52;
  const all = data.beta_axis.ticks;
  const stride = Math.ceil(all.length * pixelsForATick / (right - left));
  return { pixel, ticks: all.filter((_, i) => i % stride === 0) };
}

// ratioAxis lies between two pixels, and reaches just above the highest of some ratios.
function ratioAxis(top, bottom, ratios) {
  const ceiling = 1 + 1.05 * (ratios.reduce((a, b) => Math.max(a, b), 1.01) - 1);
  const pixel = ratio => bottom - (bottom - top) * (ratio - 1) / (ceiling - 1);
  return { top, bottom, ceiling, pixel, ticks: ticks(1, ceiling, 5) };
}

// ratioAxes gives the means a scale of their own above the maxima, which would flatten them.
function ratioAxes({ top, bottom }, allSeries) {
  const highest = statistic => allSeries.flatMap(series => measured(series[statistic])).map(({ ends }) => highOf(ends));
  const middle = (top + bottom) / 2;
  const halfGap = 14;
  const startOfF = showsF() ? [data.betas[0].f] : [];
  return {
    means: ratioAxis(top, middle - halfGap, highest("means")),
    maxima: ratioAxis(middle + halfGap, bottom, [...highest("maxima"), ...startOfF]),
  };
}

const centred = { "text-anchor": "middle" };

function drawBetaAxis({ height, left, right, bottom }, x) {
  const labels = x.ticks.map(tick => svg("text", { x: x.pixel(tick.share), y: bottom + 18, ...centred }, tick.label));
  return [...labels, svg("text", { x: (left + right) / 2, y: height - 4, ...centred }, data.beta_axis.label)];
}

function drawRatioAxis({ left, right }, y, label) {
  const elements = [];
  for (const ratio of y.ticks) {
    const level = y.pixel(ratio);
    elements.push(svg("line", { x1: left, x2: right, y1: level, y2: level, stroke: "#e4e4e4" }));
    elements.push(svg("text", { x: left - 6, y: level + 4, "text-anchor": "end" }, String(ratio)));
  }
  const upright = `translate(12,${(y.top + y.bottom) / 2}) rotate(-90)`;
  return [...elements, svg("text", { transform: upright, ...centred }, label)];
}

// drawLine joins points of the form [share, ratio].
function drawLine(x, y, points, { color, width, dashes }) {
  // With a single β there is nothing to join. A point repeated gives a dot, which is made thick enough to see.
  if (points.length === 1) {
    points = [...points, ...points];
    width *= 4;
    dashes = "none";
  }
  return svg("polyline", {
    points: points.map(([share, ratio]) => `${x.pixel(share)},${y.pixel(ratio)}`).join(" "),
    fill: "none",
    stroke: color,
    "stroke-width": width,
    "stroke-dasharray": dashes,
    "stroke-linecap": "round",
  });
}

const styleOfF = { color: "#000", width: 1, dashes: "none" };

// drawF draws as much of f, which rises, as lies within the axis.
function drawF(x, y) {
  const points = data.betas.flatMap(beta => [...beta.curve ?? [], [beta.value, beta.f, beta.share]]);
  const within = points.filter(([, f]) => f <= y.ceiling).map(([, f, share]) => [share, f]);
  return drawLine(x, y, within, styleOfF);
}

// measured pairs a statistic's ends with their place, and leaves out the classes without a ratio.
function measured(statistic) {
  return statistic.map((ends, b) => ({ share: data.betas[b].share, ends })).filter(({ ends }) => ends !== null);
}

// drawRanges draws a bar from each lower end to its upper end.
function drawRanges(x, y, points, color) {
  return points.filter(({ ends }) => highOf(ends) > lowOf(ends)).map(({ share, ends }) => svg("line", {
    x1: x.pixel(share),
    x2: x.pixel(share),
    y1: y.pixel(lowOf(ends)),
    y2: y.pixel(highOf(ends)),
    stroke: color,
    "stroke-width": 5,
    opacity: 0.45,
  }));
}

// drawSeries draws the lower ends: the means as a line and the maxima as dots.
function drawSeries(x, y, series) {
  const { color, dashes } = series;
  const means = measured(series.means);
  const maxima = measured(series.maxima);

  const points = means.map(({ share, ends }) => [share, lowOf(ends)]);
  const line = drawLine(x, y.means, points, { color, width: 1.5, dashes });
  const dots = maxima.map(({ share, ends }) =>
    svg("circle", { cx: x.pixel(share), cy: y.maxima.pixel(lowOf(ends)), r: 2.5, fill: color }));
  return [...drawRanges(x, y.means, means, color), ...drawRanges(x, y.maxima, maxima, color), line, ...dots];
}

function legendKey({ color, dashes }, label) {
  const sample = svg("line", { x2: 30, y1: 5, y2: 5, stroke: color, "stroke-width": 2, "stroke-dasharray": dashes });
  return html("span", {}, svg("svg", { width: 34, height: 10 }, sample), label);
}

function fillLegend(allSeries, hidesWorstCases) {
  const legend = byId("legend");
  legend.replaceChildren(...allSeries.map(series => legendKey(series, series.label)));
  if (showsF()) {
    legend.append(legendKey(styleOfF, "f(β), re-derived"));
  }
  legend.append("Lines are means and dots maxima. A bar is a range, where optima are unproved.");
  if (hidesWorstCases) {
    legend.append(" The chart shows the typical families; choose a worst-case family to see it.");
  }
}

// nearestClass returns the index of the class of β that is drawn closest to a pixel.
function nearestClass(x, pixel) {
  const distances = data.betas.map(beta => Math.abs(x.pixel(beta.share) - pixel));
  return distances.indexOf(Math.min(...distances));
}

function tipText(allSeries, b) {
  const beta = data.betas[b];
  const heading = showsF() ? `β = ${beta.label}, f = ${beta.f.toFixed(4)}` : `β = ${beta.label}`;
  const lines = allSeries
    .filter(series => series.means[b] !== null)
    .map(series => `${series.label}: mean ${textOf(series.means[b])}, max ${textOf(series.maxima[b])}`);
  return [heading, ...lines].join("\n");
}

// followPointer makes a cursor mark the β nearest to the pointer, and a tip show the numbers there.
function followPointer(chart, frame, x, allSeries) {
  const cursor = svg("line", { y1: frame.top, y2: frame.bottom, stroke: "#888", visibility: "hidden" });
  chart.append(cursor);
  const tip = byId("tip");
  tip.hidden = true;

  const showTip = event => {
    const pointer = event.clientX - chart.getBoundingClientRect().left;
    const b = nearestClass(x, pointer);
    cursor.setAttribute("x1", x.pixel(data.betas[b].share));
    cursor.setAttribute("x2", x.pixel(data.betas[b].share));
    cursor.setAttribute("visibility", "visible");

    // The tip keeps to the side that the pointer is not on.
    const isOnTheLeft = pointer < frame.width / 2;
    Object.assign(tip.style, isOnTheLeft ? { left: "", right: 0 } : { left: `${frame.left}px`, right: "" });
    tip.textContent = tipText(allSeries, b);
    tip.hidden = false;
  };
  chart.onpointermove = showTip;
  chart.onpointerdown = showTip;
  // A finger leaves as soon as it is lifted, so the tip stays for it.
  chart.onpointerleave = event => {
    tip.hidden = event.pointerType === "mouse";
  };
}

function drawChart(lines) {
  // A mean over both kinds of families would say more about their numbers than about an algorithm.
  const typical = lines.filter(line => line.kind === "typical");
  const shown = typical.length > 0 ? typical : lines;
  const allSeries = seriesOf(shown);

  const chart = byId("chart");
  const frame = frameOf(chart);
  const x = betaAxis(frame);
  const y = ratioAxes(frame, allSeries);
  chart.replaceChildren(
    ...drawBetaAxis(frame, x),
    ...drawRatioAxis(frame, y.means, "mean ratio"),
    ...drawRatioAxis(frame, y.maxima, "maximum ratio"),
  );
  if (showsF()) {
    chart.append(drawF(x, y.maxima));
  }
  for (const series of allSeries) {
    chart.append(...drawSeries(x, y, series));
  }

  fillLegend(allSeries, shown.length < lines.length);
  followPointer(chart, frame, x, allSeries);
}

// Worst instances

// gantt draws a timeline on a time axis from 0 to the horizon.
function gantt(title, timeline, machineCount, horizon) {
  const machines = Array.from({ length: machineCount }, () => html("div", { className: "machine" }));
  for (const { m: machine, a: start, b: end, job } of timeline.spans) {
    const className = job ? "job" : "maintenance";
    const bar = html("div", { className, title: `${job ?? "maintenance"}: ${start} to ${end}` }, job ?? "");
    bar.style.left = `${100 * start / horizon}%`;
    bar.style.width = `${100 * (end - start) / horizon}%`;
    machines[machine].append(bar);
  }
  return html("div", {}, html("p", {}, `${title}: ${timeline.value}`), ...machines);
}

// hideCutNumbers empties the bars that are too narrow for their job's time, since a number cut
// short would be a wrong number. Hovering still shows it.
function hideCutNumbers(details) {
  const isCutNumber = bar => bar.scrollWidth > bar.clientWidth && /^[\d./]+$/.test(bar.textContent);
  for (const bar of [...details.querySelectorAll(".job")].filter(isCutNumber)) {
    bar.textContent = "";
  }
}

function showSchedules(details, worst) {
  const horizon = Math.max(...[...worst.own.spans, ...worst.best.spans].map(span => span.b));
  const own = gantt(labelOf(worst.algorithm), worst.own, worst.machines, horizon);
  const best = gantt(worst.proved ? "optimum" : "best found, unproved", worst.best, worst.machines, horizon);
  details.append(
    html("div", { className: "pair" }, own, best),
    html("p", { className: "note" }, `${worst.facts}. Dark bars are maintenance. To reproduce it:`),
    html("pre", {}, worst.command),
  );
  hideCutNumbers(details);
}

// worstCase draws its schedules only when it is first opened.
function worstCase(worst) {
  const ratio = `${worst.proved ? "" : "at least "}${worst.ratio.toFixed(4)}`;
  const row = `${worst.family}, n = ${worst.n}, instance ${worst.instance}, β = ${worst.beta}`;
  const details = html("details", {}, html("summary", {}, `${ratio}: ${labelOf(worst.algorithm)} on ${row}`));
  details.addEventListener("toggle", () => showSchedules(details, worst), { once: true });
  return details;
}

function fillWorstCases() {
  const passes = passing(activeFilters());
  // The filter for n has classes of sizes as its levels.
  const cases = (data.worst ?? []).filter(worst => passes({ ...worst, n: worst.size }));
  byId("worst").replaceChildren(...cases.map(worstCase));
  if (cases.length === 0) {
    byId("worst").append("None.");
  }
}

// The whole page

function refresh() {
  const lines = chosenLines();
  const isEmpty = lines.length === 0;
  byId("empty").textContent = isEmpty ? whyEmpty() : "";
  byId("empty").hidden = !isEmpty;
  byId("plot").hidden = isEmpty;
  byId("legend").hidden = isEmpty;

  fillTable(lines);
  drawChart(lines);
  fillWorstCases();
}

makeTablesSortable();
fillFilters();
addEventListener("resize", () => drawChart(chosenLines()));
refresh();
