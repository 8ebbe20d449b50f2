// Solves a makespan instance with whole times by CP-SAT, from the npm package "or-tools-wasm",
// and prints status, value and seconds. Its argument has the jobs, T, t, γT, the numbers of
// machines and of maintained ones, and a makespan that some schedule reaches.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const root = createRequire(import.meta.url).resolve.paths("or-tools-wasm").map(dir => dir + "/or-tools-wasm/package.json");
const manifest = root.find(path => existsSync(path));
const entry = createRequire(import.meta.url)(manifest).exports["./cp-sat"];
const { CpModel, CpSolver } = await import(new URL(entry.node, pathToFileURL(manifest)));

const { jobs, period, pause, earliest, machines, maintained, upper } = JSON.parse(process.argv[2]);
const sum = terms => terms.length == 1 ? terms[0] : sum(terms.slice(0, terms.length >> 1)).plus(sum(terms.slice(terms.length >> 1)));
const model = new CpModel(), total = jobs.reduce((a, b) => a + b);
const makespan = model.newIntVar(0, upper, "makespan"), places = jobs.map(() => []);
for (let m = 0; m < machines; m++) {
  // Of two neighbouring intervals, one is more than half full.
  const intervals = m < maintained ? Math.min(jobs.length, Math.floor(upper / (Math.max(earliest, period / 2) + pause)) + 2) : 1;
  const capacity = m < maintained ? period : total;
  const used = Array.from({ length: intervals }, () => model.newIntVar(0, 1, ""));
  const spans = used.map((isUsed, i) => {
    const here = jobs.map((_, j) => places[j][places[j].push(model.newIntVar(0, 1, "")) - 1]);
    const load = sum(here.map((x, j) => x.times(jobs[j]))), span = model.newIntVar(0, capacity, "");
    model.addLinearConstraint(load.plus(span.times(-1)), -capacity, 0);
    model.addLinearConstraint(span.plus(isUsed.times(-capacity)), -capacity, 0);
    if (i + 1 == intervals) return span.times(1);
    model.addLinearConstraint(isUsed.plus(used[i + 1].times(-1)), 0, 1);
    model.addLinearConstraint(span.plus(used[i + 1].times(-earliest)), 0, capacity);
    return span.plus(used[i + 1].times(pause));
  });
  model.addLinearConstraint(sum(spans).plus(makespan.times(-1)), -upper, 0);
}
for (const own of places) model.addLinearConstraint(sum(own), 1, 1);
model.minimize(makespan);
// The first call loads the solver, which is not timed.
const warmUp = new CpModel();
warmUp.minimize(warmUp.newIntVar(0, 1, ""));
await new CpSolver().solve(warmUp, { numSearchWorkers: 1 });
const solver = new CpSolver(), start = performance.now();
const status = solver.statusName(await solver.solve(model, { numSearchWorkers: 1, maxTimeInSeconds: Number(process.argv[3]) }));
console.log(status == "OPTIMAL" ? "optimal" : "stopped", status == "OPTIMAL" ? solver.objectiveValue() : 0, (performance.now() - start) / 1000);
process.exit();
