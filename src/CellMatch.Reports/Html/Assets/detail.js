// The panel of the chosen user: its link's figures, and its signal beside its strongest interferers and the noise.

/** An unserved user may have a fine margin on a cell that is taken, so the panel says what that cell does. */
function occupationOf(cell) {
  const served = usersIn.served.filter((user) => users.cell[user] === cell);
  return served.length === 1 ? idText(users.id[served[0]]) : served.length === 0 ? "nobody" : `${count(served.length)} users`;
}

/** Or the cell may be silent, because it would break other links. */
function brokenBy(user) {
  const [total, ...some] = users.breaks[`${users.cell[user]} ${users.channel[user] ?? 1}`] ?? [0];
  const named = some.flatMap((other, i) => [i > 0 ? ", " : "", idText(users.id[other])]);
  return total > 0 && html("span", {}, ...named, total > some.length ? ` and ${count(total - some.length)} more` : "");
}

function factsOf(user) {
  const broken = users.state[user] === "crowded" && brokenBy(user);
  const hasCell = users.cell[user] !== null;
  return [
    hasCell && [isLinked(user) ? "Cell" : "Strongest switchable cell", idText(cellIdOf(user))],
    hasCell && !isLinked(user) && ["That cell serves", occupationOf(users.cell[user])],
    broken && ["It would break", broken],
    hasCell && data.channels > 1
      && [users.state[user] === "served" ? "Channel" : isLinked(user) ? "Worst channel" : "Quietest channel", String(users.channel[user])],
    hasCell && data.powerControl && ["Transmit power", level(users.power[user], "dBm")],
    hasCell && [isLinked(user) ? "SINR" : "SINR it would get", level(users.sinr[user], "dB")],
    hasRates && users.rate[user] !== null && ["Rate", `${brief(users.rate[user])} ${data.rateUnit}`.trim()],
    users.threshold[user] !== null && ["Threshold", level(users.threshold[user], "dB")],
    hasCell && users.threshold[user] !== null && ["Margin", level(marginOf(user), "dB")],
    isLinked(user) && data.fading && ["Probability of holding", fixed(users.probability[user], 6)],
    hasCell && ["Interference in all", level(users.interference[user], "dBm")],
    isWeighted && ["Weight", brief(users.weight[user])],
  ].filter(Boolean);
}

function levelsOf(user) {
  const interferers = interferersOf(user);
  const [low, high] = extent([users.signal[user], users.noise[user], ...interferers.map(({ received }) => received)].filter((value) => value !== null));

  // The bars share a scale in dB that starts 10 dB below the weakest of them.
  const row = (name, value, colourName) =>
    html("li", {}, name, track(value === null ? 0 : (value - low + 10) / (high - low + 10), colourName), html("span", {}, level(value, "dBm")));
  const weaker = users.interfererCount[user] - interferers.length;
  return [
    html("h3", {}, "Signal and noise"),
    html(
      "ul", { class: "levels", id: "signal" },
      row(html("span", {}, "Signal"), users.signal[user], "served"),
      row(html("span", {}, "Noise"), users.noise[user], "silent"),
    ),
    html("h3", {}, "Strongest interferers"),
    html("ul", { class: "levels", id: "interferers" }, ...interferers.map(({ cell, received }) => row(idText(cells.id[cell]), received, "interferer"))),
    html("p", { class: "note" }, interferers.length === 0 ? "It hears no other cell that is on." : weaker > 0 ? `And ${count(weaker)} weaker.` : ""),
  ];
}

function showDetail(user) {
  const state = states[users.state[user]];
  byId("detail").replaceChildren(
    html("p", { class: "name" }, idText(users.id[user])),
    keyed(state),
    html("p", { class: "note" }, state.meaning),
    html("dl", {}, ...factsOf(user).flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)])),
    ...(users.cell[user] === null ? [html("p", { class: "note" }, "It hears no switchable cell that may serve it.")] : levelsOf(user)),
  );
}
