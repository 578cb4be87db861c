// A frame as a timetable, for networks without positions: a row for each cell in use, and a column for each slot, as wide as it is long.

/** The busiest cell comes first. */
const timetableCells = [...cells.id.keys()].filter((cell) => cells.load[cell] > 0).sort((a, b) => cells.load[b] - cells.load[a]);
const timetableRowOf = new Map(timetableCells.map((cell, row) => [cell, row]));
const longestCellId = extent(timetableCells.map((cell) => cells.id[cell].length))[1];
const slotStarts = [0];
for (const slot of slots) slotStarts.push(slotStarts.at(-1) + slot.length / totalLength);

function timetableLayout(canvas) {
  const [top, tallestRow] = [26, 40];
  const { left, letters } = roomForIds(canvas, longestCellId, 10);
  const width = canvas.clientWidth - left - 14;
  const down = Math.min(tallestRow, (canvas.clientHeight - top - 10) / timetableCells.length);
  return { left, letters, top, width, down, height: down * timetableCells.length, across: (at) => left + slotStarts[at] * width };
}

function drawTurn(context, { top, down, across }, at, place) {
  const [wide, tall] = [across(at + 1) - across(at), down / data.channels];
  const y = top + timetableRowOf.get(slots[at].cell[place]) * down + ((slots[at].channel[place] ?? 1) - 1) * tall;
  context.fillRect(across(at), y, wide > 4 ? wide - 1 : wide, tall > 4 ? tall - 1 : tall);
}

function drawTimetable(canvas) {
  const context = freshContext(canvas);
  if (slots.length === 0) return;
  const layout = timetableLayout(canvas);
  const { left, letters, top, width, height, down, across } = layout;
  context.fillStyle = colour("chosen");
  context.fillRect(across(shown.slot), top - 6, Math.max(1, across(shown.slot + 1) - across(shown.slot)), height + 12);
  for (const state of ["served", "bottleneck"]) {
    context.fillStyle = colour(states[state].colour);
    for (const user of usersIn[state]) turnsOf[user].forEach(({ at, place }) => drawTurn(context, layout, at, place));
  }
  Object.assign(context, { fillStyle: colour("ink"), strokeStyle: colour("ink") });
  turnsOf[choice.user]?.forEach(({ at, place }) => drawTurn(context, layout, at, place));
  context.strokeRect(across(shown.slot) - 0.5, top - 6, across(shown.slot + 1) - across(shown.slot), height + 12);

  Object.assign(context, { fillStyle: colour("faint"), textAlign: "right", textBaseline: "middle" });
  for (let row = 0; row < timetableCells.length; row += Math.ceil(18 / down)) {
    const id = cells.id[timetableCells[row]];
    context.fillText(shortened(id, letters), left - 6, top + (row + 0.5) * down, left - 10);
  }
  context.textAlign = "center";
  context.fillText(isWhole ? `One frame: ${plural(totalLength, "slot")}` : "One frame", left + width / 2, 10);
}

function showTimetable() {
  const canvas = filled(byId("canvas"), { "aria-label": "Timetable of the cells, pattern by pattern." }, []);
  const turnAt = (x, y) => {
    const { left, top, width, down } = timetableLayout(canvas);
    const at = slotStarts.findLastIndex((start) => start <= (x - left) / width);
    const [row, within] = [Math.floor((y - top) / down), ((y - top) / down) % 1];
    const isHere = (cell, place) => cell === timetableCells[row] && (slots[at].channel[place] ?? 1) === 1 + Math.floor(within * data.channels);
    return slots[at] ? { at, place: slots[at].cell.findIndex(isHere) } : null;
  };
  addTooltip(canvas, (x, y) => {
    const turn = turnAt(x, y);
    if (!turn || turn.place < 0) return null;
    return [`Pattern ${count(turn.at + 1)}: `, idText(cells.id[slots[turn.at].cell[turn.place]]), " serves ", idText(users.id[slots[turn.at].user[turn.place]])];
  });
  canvas.addEventListener("click", (event) => {
    const turn = turnAt(event.offsetX, event.offsetY);
    if (turn) shown.set(turn.at);
    if (turn?.place >= 0) choice.set(slots[turn.at].user[turn.place]);
  });

  byId("picture-title").textContent = "Timetable";
  const keys = [["Serves a user", "served"], ["Serves a bottleneck user", "crowded"], ["Serves the chosen user", "ink"]];
  byId("legend").append(...keys.map(([label, name]) => keyed({ label, shape: "square", colour: name }, "li")));
  byId("picture-note").textContent = slots.length === 0 ? "Nobody is served."
    : "A row for each cell in use, the busiest first, and a column for each pattern. Click a tile to choose its pattern and its user.";
  choice.onChange(() => drawTimetable(canvas));
  shown.onChange(() => drawTimetable(canvas));
  keepDrawn(canvas, () => drawTimetable(canvas));
}
