// Builds the page, and starts with the link that is closest to failing.

const isOffer = (user) => !isLinked(user);
const linkColumn = (...parts) => ({ ...numberColumn(...parts), isOffer });
const tableColumns = [
  { title: "Cell", value: cellIdOf, show: (user) => (cellIdOf(user) === null ? "–" : idText(cellIdOf(user))), isOffer },
  data.channels > 1 && linkColumn("Channel", (user) => users.channel[user], (value) => fixed(value, 0)),
  data.powerControl && linkColumn("Power (dBm)", (user) => users.power[user]),
  linkColumn("Signal (dBm)", (user) => users.signal[user]),
  linkColumn("Interference (dBm)", (user) => users.interference[user]),
  linkColumn("SINR (dB)", (user) => users.sinr[user]),
  hasThresholds && linkColumn("Margin (dB)", marginOf),
  hasRates && linkColumn(data.rateUnit ? `Rate (${data.rateUnit})` : "Rate", (user) => users.rate[user], (value) => (value === null ? "–" : brief(value))),
  data.fading && linkColumn("Probability", (user) => users.probability[user], (value) => fixed(value, 4)),
  isWeighted && numberColumn("Weight", (user) => users.weight[user], brief),
];

showConvergence();
showSinrDistribution();
showOutcomes();
if (data.heat) showHeatMap();
else showSlotMap();
showTable(tableColumns, (user) => [cellIdOf(user)]);
choice.onChange(showDetail);

const firstChoices = [linkedUsers, everyUser].find((list) => list.length > 0);
const strengthOf = (user) => marginOf(user) ?? users.sinr[user] ?? -Infinity;
if (firstChoices) choice.set(firstChoices.reduce((weakest, user) => (strengthOf(user) < strengthOf(weakest) ? user : weakest)));
