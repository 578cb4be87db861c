// A frame, as FrameData.cs writes it, and which of its slots is shown.

const { slots } = data;
const isWhole = data.goal === "shortest";
const totalLength = slots.reduce((sum, slot) => sum + slot.length, 0);
const servedUsers = usersIn.bottleneck.concat(usersIn.served);
const hasDemands = users.demand.some((demand) => demand !== 1);
const shown = followed("slot", 0);

states.served.meaning = "Has a link in some slots, and holds its threshold there.";

/** Each user's links: the slot, and the place in that slot's lists. */
const turnsOf = everyUser.map(() => []);
slots.forEach((slot, at) => slot.user.forEach((user, place) => turnsOf[user].push({ at, place })));

const cellsOf = (user) => (users.cell[user] === null ? [...new Set(turnsOf[user].map(({ at, place }) => slots[at].cell[place]))] : [users.cell[user]]);
const rough = (value) => (value === null ? "–" : Number.isInteger(value) ? count(value) : String(Number(value.toPrecision(4))));
const percent = (share) => `${Number((100 * share).toPrecision(3))}%`;
const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

/** A user's mean throughput over time, which is what the baseline's is. Whole slots give theirs for one frame. */
const throughputOf = (user) => (users.throughput[user] === null ? null : users.throughput[user] / (isWhole ? totalLength : 1));
const throughputUnit = hasRates ? data.rateUnit || "table's unit" : "share of time";
const withUnit = (title) => `${title} (${throughputUnit})`;

/** A stretch of the frame, in its own unit. */
const duration = (length) => (length === null ? "–" : isWhole ? plural(length, "slot") : percent(length));

/** Some ids as text, and how many more there are. */
function idList(ids, most) {
  const named = ids.slice(0, most).flatMap((id, i) => [i > 0 ? ", " : "", idText(id)]);
  return ids.length > most ? [...named, ` and ${count(ids.length - most)} more`] : named;
}
