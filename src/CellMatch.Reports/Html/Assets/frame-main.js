// Builds a frame's page, and starts with the first user of the bottleneck, or else the worst served, in a slot that serves it.

function factsNow(user) {
  const turn = turnsOf[user].find(({ at }) => at === shown.slot);
  if (!turn) return [["Link", "none: it waits"]];
  const { cell, channel, power, sinr, rate } = slots[turn.at];
  return [
    ["Cell", idText(cells.id[cell[turn.place]])],
    data.channels > 1 && ["Channel", String(channel[turn.place])],
    data.powerControl && ["Transmit power", level(power[turn.place], "dBm")],
    ["SINR", level(sinr[turn.place], "dB")],
    hasRates && ["Rate", `${brief(rate[turn.place])} ${data.rateUnit}`.trim()],
  ];
}

const factList = (facts) => html("dl", {}, ...facts.filter(Boolean).flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));

function turnButtons(user) {
  const most = 40;
  const turns = turnsOf[user];
  const buttons = turns.slice(0, most).map(({ at }) => button(count(at + 1), () => shown.set(at), { "data-slot": at }));
  return html("div", { class: "turns" }, ...buttons, turns.length > most ? `and ${count(turns.length - most)} more` : "");
}

/** Only this part follows the slot, so that a button that was pressed keeps the focus. */
function showNow() {
  byId("now")?.replaceChildren(html("h3", {}, `In pattern ${count(shown.slot + 1)}`), factList(factsNow(choice.user)));
  for (const node of byId("detail").querySelectorAll("[data-slot]")) node.setAttribute("aria-pressed", Number(node.dataset.slot) === shown.slot);
}

function showFrameDetail(user) {
  const state = states[users.state[user]];
  const isServed = turnsOf[user].length > 0;
  const isProtected = users.state[user] === "protected";
  byId("detail").replaceChildren(
    html("p", { class: "name" }, idText(users.id[user])),
    keyed(state),
    html("p", { class: "note" }, state.meaning),
    factList([
      isServed && ["Throughput", `${rough(throughputOf(user))} ${throughputUnit}`],
      isServed && ["Baseline", `${rough(users.baseline[user])} ${throughputUnit}`],
      isServed && isWhole && ["Per frame", rough(users.throughput[user])],
      !isProtected && ["Demand", rough(users.demand[user])],
      isWeighted && ["Weight", brief(users.weight[user])],
      isServed && ["Longest wait", duration(users.wait[user]) + (isWhole ? "" : " of the frame")],
      isServed && ["Price", rough(users.price[user])],
      isProtected && ["Least SINR", level(users.sinr[user], "dB")],
      users.threshold[user] !== null && ["Threshold", level(users.threshold[user], "dB")],
    ]),
    ...(isServed ? [html("h3", {}, "Its patterns"), turnButtons(user), html("div", { id: "now" })] : []),
  );
  showNow();
}

const cellIdsOf = (user) => cellsOf(user).map((cell) => cells.id[cell]);

showStepper();
showSpread();
showLoads();
if (data.bottleneck.users.length > 0) showBottleneck();
else showWorstServed();
showOutcomes();
if (data.hasPositions) showFrameMap();
else showTimetable();
showTable([
  { title: "Cells", value: (user) => cellIdsOf(user)[0] ?? null, show: (user) => idText(cellIdsOf(user).join(", ") || "–") },
  numberColumn(withUnit("Throughput"), throughputOf, rough),
  numberColumn(withUnit("Baseline"), (user) => users.baseline[user], rough),
  isWhole && numberColumn("Per frame", (user) => users.throughput[user], rough),
  hasDemands && numberColumn("Demand", (user) => users.demand[user], rough),
  numberColumn("Longest wait", (user) => users.wait[user], duration),
  numberColumn("Price", (user) => users.price[user], rough),
  isWeighted && numberColumn("Weight", (user) => users.weight[user], brief),
], cellIdsOf);
choice.onChange(showFrameDetail);
shown.onChange(showNow);

const firstUser = data.bottleneck.users[0] ?? data.worstServed[0] ?? everyUser[0];
if (firstUser !== undefined) choice.set(firstUser);
if (slots.length > 0) shown.set(turnsOf[firstUser][0].at);
