// The map of one slot's answer.

function drawInterferers(context, view, user, radius) {
  const others = interferersOf(user).map(({ cell }) => cell).filter((cell) => isPlaced(cells, cell));
  drawLines(context, view, others.map((cell) => [user, cell]), "interferer", 1.2, [5, 4]);
  if (users.cell[user] !== null) drawLines(context, view, [[user, users.cell[user]]], "ink", 2.5, isLinked(user) ? [] : [2, 3]);
  const labelled = [view.point(users, user)];
  for (const cell of others) {
    const [cellX, cellY] = view.point(cells, cell);
    if (labelled.some(([nearX, nearY]) => Math.hypot(nearX - cellX, nearY - cellY) < 30)) continue;
    labelled.push([cellX, cellY]);
    drawLabel(context, cells.id[cell], cellX + radius + 6, cellY - radius, "interferer");
  }
}

function showSlotMap() {
  const ofState = (state) => userLayer(states[state], usersIn[state]);
  const links = usersIn.served.map((user) => [user, users.cell[user]]);

  // What matters most lies on top.
  const layers = placedLayers([
    ...["outage", "noweight", "unreachable", "notallowed", "blocked", "crowded"].map(ofState),
    ...cellLayers(new Set(links.map(([, cell]) => cell))),
    ...["served", "protected"].map(ofState),
  ]);
  const markers = [...Object.values(states), ...Object.values(cellKinds)].filter((marker) => layers.some((layer) => layer.marker === marker));
  const note = "Solid lines are links; dashed ones lead to the chosen user's interferers.";
  showMap({ layers, links, markers, note, coverage: data.coverage, drawAround: drawInterferers });
}
