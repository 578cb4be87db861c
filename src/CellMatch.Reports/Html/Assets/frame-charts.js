// How a frame shares out: the users' throughputs, the cells' loads, and the bottleneck.

const medianOf = (sorted) => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;

/** The corners of a staircase through values in rising order, with a step for each up to the width of a chart. */
function staircase(sorted, scaleX, scaleY) {
  const mostSteps = 600;
  const steps = Math.min(sorted.length, mostSteps);
  return Array.from({ length: steps }, (_, step) => {
    const height = scaleY(sorted[Math.round((step * (sorted.length - 1)) / Math.max(1, steps - 1))]).toFixed(1);
    return [step, step + 1].map((edge) => `${scaleX((edge * sorted.length) / steps).toFixed(1)},${height}`).join(" ");
  }).join(" ");
}

/** Draws values in rising order, and any others to compare them with as a dashed line. */
function plotSorted(holder, sorted, xLabel, y, summary, others = null) {
  plot(holder, summary, { low: 0, high: sorted.length, label: xLabel, whole: true }, { low: 0, ...y }, (scaleX, scaleY) => {
    const corners = staircase(sorted, scaleX, scaleY);
    return [
      svg("polygon", { class: "area", points: `${scaleX(0)},${scaleY(0)} ${corners} ${scaleX(sorted.length)},${scaleY(0)}` }),
      ...(others ? [svg("polyline", { class: "curve baseline", points: staircase(others, scaleX, scaleY) })] : []),
      svg("polyline", { class: "curve", points: corners }),
    ];
  });
}

function showSpread() {
  const sortedBy = (value) => servedUsers.map(value).sort((a, b) => a - b);
  const [values, baseline] = [sortedBy(throughputOf), sortedBy((user) => users.baseline[user])];
  if (values.length === 0) {
    byId("spread").append(html("p", { class: "note" }, "Nobody is served."));
    return;
  }

  const spread = (sorted) => `${rough(sorted[0])}, median ${rough(medianOf(sorted))}, greatest ${rough(sorted.at(-1))}`;

  // A few lucky users of the baseline would flatten everything else, so its line may stop at the top.
  const high = clamp(baseline.at(-1), values.at(-1), 2 * values.at(-1));
  const y = { high, label: withUnit("Throughput") };
  plotSorted(byId("spread"), values, "Users, from the worst served", y, `Least ${spread(values)}.`, baseline.map((value) => Math.min(value, high)));
  const faults = data.baselineFaults ? ` It ${data.baselineFaults}, which no frame may do.` : "";
  byId("spread").append(html("p", { id: "baseline-note", class: "note" }, `Dashed, the baseline (${data.baselineMethod}): least ${spread(baseline)}.${faults}`));
}

function showLoads() {
  const switchable = [...cells.id.keys()].filter((cell) => !cells.alwaysOn[cell]);
  const unused = switchable.filter((cell) => cells.load[cell] === 0).map((cell) => cells.id[cell]);
  const loads = switchable.map((cell) => 100 * cells.load[cell]).filter((load) => load > 0).sort((a, b) => a - b);
  byId("unused").append(...(unused.length === 0 ? [] : [`${plural(unused.length, "cell")} never needed: `, ...idList(unused, 12), "."]));
  if (loads.length === 0) return;

  const summary = `Of the cells in use, the median is on ${percent(medianOf(loads) / 100)} of the time, and the busiest ${percent(loads.at(-1) / 100)}.`;
  plotSorted(byId("loads"), loads, "Cells in use, from the least loaded", { high: 100, label: "Load (%)" }, summary);
}

const barRow = (name, share, text) => html("li", {}, name, track(share, "crowded"), html("span", {}, text));
const userRow = (user, share, text) => barRow(button(idText(users.id[user]), () => choice.set(user)), share, text);

function showWorstServed() {
  const perDemand = (user) => throughputOf(user) / users.demand[user];
  const [, most] = extent(servedUsers.map(perDemand));
  const others = data.tiedForWorst - data.worstServed.length;
  const alike = others > 0 ? `, and ${count(others)} more get the same` : "";
  byId("bottleneck").hidden = data.worstServed.length === 0;
  byId("bottleneck-title").textContent = "Worst served";
  byId("bottleneck").append(
    html("p", { class: "note" }, `The bound shows no bottleneck. These users get the least for their demand${alike}.`),
    html("h3", {}, withUnit("Throughput")),
    html("ul", { class: "levels" }, ...data.worstServed.map((user) => userRow(user, perDemand(user) / most, rough(throughputOf(user))))),
  );
}

function showBottleneck() {
  const most = 5;
  const { users: priced, cells: busiest } = data.bottleneck;
  const priceRow = (user) => userRow(user, users.price[user] / users.price[priced[0]], rough(users.price[user]));
  byId("bottleneck").append(
    html("p", { class: "note" }, `The bound rests on ${plural(priced.length, "user")}, served by ${plural(busiest.length, "cell")}.`),
    html("h3", {}, "Users with the highest prices"),
    html("ul", { class: "levels" }, ...priced.slice(0, most).map(priceRow)),
    html("h3", {}, "Cells that do most for them, with their loads"),
    html("ul", { class: "levels" }, ...busiest.slice(0, most).map((cell) => barRow(idText(cells.id[cell]), cells.load[cell], percent(cells.load[cell])))),
  );
}
