// Solves an LP file with the npm package "highs" and prints status, value and seconds.
const [path, limit] = process.argv.slice(2);
require("highs")().then(highs => {
  const model = require("fs").readFileSync(path, "utf8"), start = performance.now();
  const result = highs.solve(model, { time_limit: Number(limit), mip_rel_gap: 0 });
  console.log(result.Status === "Optimal" ? "optimal" : "stopped", result.ObjectiveValue, (performance.now() - start) / 1000);
});
